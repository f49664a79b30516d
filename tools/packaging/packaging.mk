# SPDX-License-Identifier: GPL-2.0-only
# Installing, and the Debian packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
LIBEXECDIR ?= $(PREFIX)/libexec/smartlcd
SYSCONFDIR ?= /etc
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system

.PHONY: install install-module install-tools install-dkms uninstall deb
.PHONY: install-programs install-library install-shared install-dev

# MODE:SOURCE:DESTINATION. Sources other than programs and libraries have their @NAMES@ filled in.
installed := \
	$(foreach tool,$(TOOLS),program:$(OUT)/bin/$(tool):$(BINDIR)/$(tool)) \
	644:uapi/linux/smartlcd.h:$(INCLUDEDIR)/linux/smartlcd.h \
	644:tools/smartlcdctl/smartlcdctl.8:$(DATADIR)/man/man8/smartlcdctl.8 \
	644:tools/smartlcd-sim/smartlcd-sim.1:$(DATADIR)/man/man1/smartlcd-sim.1 \
	644:tools/smartlcdctl/smartlcdctl.bash:$(DATADIR)/bash-completion/completions/smartlcdctl \
	644:tools/packaging/example.conf:$(DATADIR)/smartlcd/example.conf \
	$(foreach file,$(wildcard tools/devicetree/*),644:$(file):$(DATADIR)/smartlcd/$(file:tools/%=%)) \
	644:tools/packaging/60-smartlcd.rules.in:$(UDEVDIR)/rules.d/60-smartlcd.rules \
	644:tools/packaging/smartlcd@.service.in:$(UNITDIR)/smartlcd@.service \
	644:tools/packaging/sysusers.conf:$(PREFIX)/lib/sysusers.d/smartlcd.conf \
	755:tools/packaging/attach.in:$(LIBEXECDIR)/attach \
	755:tools/packaging/udev:$(LIBEXECDIR)/udev

installed_shared := $(foreach file,$(shared_library),library:$(file):$(LIBDIR)/$(notdir $(file)) \
	link:$(notdir $(file)):$(LIBDIR)/$(SONAME))
installed_dev := library:$(static_library):$(LIBDIR)/libsmartlcd.a \
	$(if $(shared_library),link:$(SONAME):$(LIBDIR)/libsmartlcd.so) \
	644:tools/libsmartlcd/libsmartlcd.h:$(INCLUDEDIR)/libsmartlcd.h \
	644:tools/libsmartlcd/smartlcd.pc.in:$(LIBDIR)/pkgconfig/smartlcd.pc \
	644:tools/libsmartlcd/libsmartlcd.3:$(DATADIR)/man/man3/libsmartlcd.3

fill_in := sed -e 's|@VERSION@|$(VERSION_STRING)|g' \
	$(foreach name,PREFIX BINDIR LIBDIR INCLUDEDIR LIBEXECDIR SYSCONFDIR,\
		-e 's|@$(name)@|$($(name))|g')
release = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' \
	$(KDIR)/include/generated/utsrelease.h 2>/dev/null)
installed_modules = $(DESTDIR)/lib/modules/$(release)/updates

mode_of_program := 755
mode_of_library := 644

# $(call install_file,MODE SOURCE DESTINATION)
define install_file
	@echo '  INSTALL $(DESTDIR)$(word 3,$(1))'
	@$(if $(filter link,$(1)),ln -sf,install -D -m $(or $(mode_of_$(word 1,$(1))),$(word 1,$(1)))) \
		$(word 2,$(1)) '$(DESTDIR)$(word 3,$(1))'
	$(if $(filter program library link,$(1)),,@$(fill_in) -i '$(DESTDIR)$(word 3,$(1))')

endef

install: install-module install-tools

install-module: module
	install -D -m 644 -t '$(installed_modules)' smartlcd*.ko
	$(if $(DESTDIR),,depmod $(release))

install-tools: install-programs install-library

install-library: install-shared install-dev

install-shared: library
	$(foreach file,$(installed_shared),$(call install_file,$(subst :, ,$(file))))
	$(if $(DESTDIR),,@ldconfig 2>/dev/null || true)

install-dev: library
	$(foreach file,$(installed_dev),$(call install_file,$(subst :, ,$(file))))

install-programs: programs
	$(foreach file,$(installed),$(call install_file,$(subst :, ,$(file))))
	install -d '$(DESTDIR)$(SYSCONFDIR)/smartlcd'
ifeq ($(DESTDIR),)
	@getent group smartlcd >/dev/null || groupadd --system smartlcd || \
		echo 'The udev rules need a group called smartlcd: please add it.'
	@udevadm control --reload 2>/dev/null || true
endif

install-dkms:
	find Kbuild dkms.conf ldisc uapi -type f \
		\( -name '*.[ch]' -o -name '*.sh' -o -name Kbuild -o -name dkms.conf \) \
		-exec install -D -m 644 {} '$(DESTDIR)/usr/src/smartlcd-$(VERSION_STRING)/{}' \;

uninstall:
	rm -f $(foreach file,$(installed) $(installed_shared) $(installed_dev),\
		'$(DESTDIR)$(lastword $(subst :, ,$(file)))')
	rmdir $(foreach dir,$(LIBEXECDIR) $(DATADIR)/smartlcd/devicetree $(DATADIR)/smartlcd \
		$(SYSCONFDIR)/smartlcd,\
		'$(DESTDIR)$(dir)') 2>/dev/null || true
	$(if $(release),if [ -e '$(installed_modules)/smartlcd.ko' ]; then \
		rm -f $(foreach name,smartlcd smartlcd-serdev smartlcd-spi,\
			'$(installed_modules)/$(name).ko') $(if $(DESTDIR),,&& depmod $(release)); fi)

deb:
	@tools/vm/packages deb
	@MAKEFLAGS= tools/packaging/build-deb $(VERSION_STRING)
