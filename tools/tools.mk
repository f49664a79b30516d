# SPDX-License-Identifier: GPL-2.0-only
# User-space programs. FLAVOR picks a compiler for the tests; without it, CC,
# CROSS_COMPILE, CFLAGS and LDFLAGS do. Each flavor has a directory in .build.

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
CFLAGS ?= -O2 -g
SANITIZE := -O1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

ifeq ($(FLAVOR),arm)
ARM_ROOT := $(shell tools/vm/fetch armhf)
compiler := arm-linux-gnueabihf-gcc -static -idirafter $(ARM_ROOT)/usr/include \
	-idirafter $(ARM_ROOT)/usr/include/arm-linux-gnueabihf \
	-L$(ARM_ROOT)/usr/lib/arm-linux-gnueabihf
else ifeq ($(FLAVOR),i386)
compiler := i686-linux-gnu-gcc -static
else ifeq ($(FLAVOR),musl)
MUSL_ROOT := $(shell tools/vm/fetch musl)
compiler := musl-gcc -idirafter $(MUSL_ROOT)/include -L$(MUSL_ROOT)/lib
else ifeq ($(FLAVOR),fuzz)
compiler := clang
flavor_flags := $(SANITIZE) -fsanitize=fuzzer-no-link
else
compiler := $(CC)
flavor_flags := $(if $(filter host,$(FLAVOR)),$(SANITIZE))
endif

OUT := .build/$(or $(FLAVOR),$(shell $(CC) -dumpmachine 2>/dev/null))
own_flags := -std=gnu11 -Wall -Wextra $(if $(WERROR),-Werror) -pthread -Iuapi \
	-D_GNU_SOURCE= -D_FILE_OFFSET_BITS=64 -DSMARTLCD_VERSION='"$(VERSION_STRING)"'

objects = $(patsubst %.c,$(OUT)/obj/%.o,$(wildcard $(1)))
announce = $(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,echo '  $(1) $@')

define link
	@$(call announce,LD) && mkdir -p $(@D)
	@$(compiler) $(CFLAGS) $(flavor_flags) -pthread $(LDFLAGS) -o $@ $(filter %.o,$^) \
		$(libs) $($(@F)-libs) -lm $(LDLIBS)
endef

# Rewritten only when the compiler or its flags change, and then everything is rebuilt.
quote = '$(subst ','\'',$(1))'
settings := $(compiler) $(own_flags) $(CPPFLAGS) $(CFLAGS) $(flavor_flags) $(LDFLAGS) $(LDLIBS)
$(OUT)/settings: FORCE
	@new=$$(printf '%s\n' $(call quote,$(settings)); $(compiler) --version) && mkdir -p $(@D) && \
		{ [ "$$new" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$new" >$@; }
.PHONY: FORCE

$(OUT)/obj/%.o: %.c $(OUT)/settings tools/tools.mk
	@$(call announce,CC) && mkdir -p $(@D)
	@$(compiler) $(own_flags) $(includes) $(CPPFLAGS) $(CFLAGS) $(flavor_flags) \
		-MMD -MP -c -o $@ $<

-include $(shell find $(OUT)/obj -name '*.d' 2>/dev/null)

TOOLS := $(foreach tool,smartlcdctl smartlcd-sim,$(if $(wildcard tools/$(tool)/*.c),$(tool)))
# The thermostat is built against the installed library, by the tests.
EXAMPLES := $(filter-out thermostat,$(basename $(notdir $(wildcard tools/examples/*.c))))
smartlcdctl-libs := -lexpat

include tools/libsmartlcd/library.mk

# Linked in, so that the helper stays one file.
$(OUT)/bin/smartlcdctl: $(library_objects)
# The kernel is not written for these two warnings.
$(OUT)/obj/ldisc/%.o: own_flags += -Wno-unused-parameter -Wno-sign-compare

$(TOOLS:%=$(OUT)/bin/%): $(OUT)/bin/%: $$(call objects,tools/$$*/*.c tools/$$*/*/*.c)
	$(link)

$(EXAMPLES:%=$(OUT)/bin/%): $(OUT)/bin/%: $(OUT)/obj/tools/examples/%.o
	$(link)

.PHONY: programs tools
programs: $(addprefix $(OUT)/bin/,$(TOOLS) $(EXAMPLES))
	@:

tools: programs library
	@for tool in $(TOOLS); do cp -f $(OUT)/bin/$$tool tools/$$tool/ || exit; done
