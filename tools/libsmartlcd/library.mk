# SPDX-License-Identifier: MIT
# libsmartlcd. SHARED=0 leaves out the shared one, and so does linking with -static.

# The library parses definitions and values with the very code that the module uses.
library_sources := tools/libsmartlcd/*.c ldisc/parse/*.c ldisc/proto/region.c
library_objects := $(call objects,$(library_sources))

SHARED ?= $(if $(filter -static,$(compiler) $(CFLAGS) $(LDFLAGS)),0,1)
SONAME := libsmartlcd.so.1
static_library := $(OUT)/lib/libsmartlcd.a
shared_library := $(if $(filter 1,$(SHARED)),$(OUT)/lib/libsmartlcd.so.$(VERSION_STRING))

ifeq ($(origin AR),default)
AR = $(shell $(compiler) -print-prog-name=ar)
endif

$(library_objects): own_flags += -fPIC

$(static_library): $(library_objects)
	@$(call announce,AR) && mkdir -p $(@D) && rm -f $@
	@$(AR) rcs $@ $^

$(OUT)/lib/libsmartlcd.so.$(VERSION_STRING): $(library_objects) tools/libsmartlcd/libsmartlcd.sym
	@$(call announce,LD) && mkdir -p $(@D)
	@$(compiler) $(CFLAGS) $(flavor_flags) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) \
		-Wl,--version-script,$(filter %.sym,$^) -Wl,-z,defs -o $@ $(library_objects) $(LDLIBS)

.PHONY: library
library: $(static_library) $(shared_library)
	@:
