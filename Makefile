# SPDX-License-Identifier: GPL-2.0-only
# "make help" lists the targets. The kernel's build system reads Kbuild instead.

VERSION_STRING := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
KDIR ?= /lib/modules/$(shell uname -r)/build
MODULE_DIR ?= .build/module/default

MAKEFLAGS += --no-print-directory --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.SECONDARY:
.PHONY: all module kbuild clean help

all: tools module

include tools/tools.mk
include selftests/selftests.mk
include tools/vm/vm.mk
include tools/packaging/packaging.mk

module: kbuild
	cp $(MODULE_DIR)/smartlcd.ko .

# Most kernels put a module's objects beside its sources, so each build gets a
# tree of links to them.
kbuild:
	@test -e $(KDIR)/Makefile || { echo "No kernel headers in $(KDIR):" \
		"install them, set KDIR, or use 'make tools' or 'make demo'." >&2; exit 1; }
	@mkdir -p $(MODULE_DIR)
	@find $(MODULE_DIR) -type l -delete
	@find Kbuild dkms.conf ldisc uapi ! -type d ! -name '.*' ! -name '*.o' | \
		while read -r file; do \
			mkdir -p "$(MODULE_DIR)/$$(dirname $$file)" && \
			ln -s "$(CURDIR)/$$file" "$(MODULE_DIR)/$$file" || exit; \
		done
	$(MAKE) -C $(KDIR) M=$(abspath $(MODULE_DIR)) $(or $(MODULE_GOAL),modules)

clean:
	rm -rf .build smartlcd.ko $(foreach tool,$(TOOLS),tools/$(tool)/$(tool))

define HELP
make [KDIR=...] [ARCH=... CROSS_COMPILE=...]
                     build smartlcd.ko and the tools (or: make module, make tools)
make install         install both (or: install-tools, uninstall); DESTDIR, PREFIX
make deb             build the Debian packages

These install what they need and boot QEMU. KERNEL is 6.1, 6.12, debug or arm.
make demo [PANEL=mseries]
make run [KERNEL=...] [CMD='...']
make test [KERNEL=...] [T=program [CASE=name]] [V=1]
make test-host, test-debug, test-arm, test-package, soak, bench
make lint
make fuzz [FUZZ_SECONDS=600] [T=fuzzer]
endef

help:
	@:$(info $(HELP))
