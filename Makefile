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
	@rm -f smartlcd*.ko
	cp $$(sed 's|.*/||; s|\.k*o$$|.ko|; s|^|$(MODULE_DIR)/|' $(MODULE_DIR)/modules.order) .

kbuild:
	@test -e $(KDIR)/Makefile || { echo "No kernel headers in $(KDIR):" \
		"install them, set KDIR, or use 'make tools' or 'make demo'." >&2; exit 1; }
	@dir=$$(tools/link-tree $(MODULE_DIR)) && \
		$(MAKE) -C $(KDIR) M="$$dir" $(or $(MODULE_GOAL),modules)

clean:
	for dir in .build/module/*/; do [ ! -L "$${dir%/}" ] || [ ! -O "$$dir" ] || \
		rm -rf "$$(readlink "$${dir%/}")"; done
	rm -rf .build smartlcd*.ko $(foreach tool,$(TOOLS),tools/$(tool)/$(tool))

define HELP
make [KDIR=...] [ARCH=... CROSS_COMPILE=...]
                     build the modules, and the tools with libsmartlcd
                     (or: make module, make tools, make library)
make install         install both (or: install-tools, install-library, uninstall);
                     DESTDIR, PREFIX, LIBDIR
make deb             build the Debian packages

These install what they need and boot QEMU.
KERNEL is 5.10, 6.1, 6.12, newest, debug or arm. WERROR=1 makes warnings fatal.
make demo [PANEL=mseries]
make run [KERNEL=...] [CMD='...']
make test [KERNEL=...] [T=program [CASE=name]] [V=1]
make test-host, test-kernels, test-debug, test-arm, test-musl, test-build, test-package
make soak, soak-model [HOURS=1000] [SEED=1], bench
make lint
make fuzz [FUZZ_SECONDS=600] [T=fuzzer]
endef

help:
	@:$(info $(HELP))
