# SPDX-License-Identifier: GPL-2.0-only
# Test programs, found by name. T narrows them down.

# KSELFTEST may name tools/testing/selftests in a kernel tree instead.
KSELFTEST ?= $(eval KSELFTEST := $(shell tools/vm/fetch devtools))$(KSELFTEST)

chosen = $(if $(T),$(foreach file,$(1),$(if $(filter $(foreach name,$(basename $(notdir $(T))),\
	$(name) $(name)_test $(name)_fuzz),$(basename $(notdir $(file)))),$(file))),$(1))
all_tests := $(sort $(wildcard selftests/*/*_test.c selftests/*/*_test.sh))
on_host := selftests/host/% selftests/model/% selftests/release/%_host_test.sh
own_target := selftests/build/% selftests/package/%
guest_tests := $(strip $(call chosen,$(filter-out $(on_host) $(own_target),$(all_tests))))
host_tests := $(strip $(call chosen,$(filter $(on_host),$(all_tests))))
fuzzers := $(call chosen,$(sort $(wildcard selftests/fuzz/*_fuzz.c)))

# $(call runnable,FLAVOR,SOURCES)
runnable = $(patsubst %.c,.build/$(1)/%,$(2))
built = $(patsubst %.c,$(OUT)/%,$(filter %.c,$(1)))

# NAME.mk sets NAME-srcs and NAME-libs for a host test or a fuzzer.
include $(wildcard selftests/host/*.mk selftests/model/*.mk selftests/fuzz/*.mk)

$(OUT)/obj/selftests/%.o: includes = -isystem $(KSELFTEST) -Iselftests
# Optimised, the harness loses a variable across longjmp() and skips the teardown.
$(OUT)/obj/selftests/%_test.o: flavor_flags += -O0
ifneq ($(filter host fuzz musl,$(FLAVOR)),)
kernel_includes := -Ildisc -Iselftests/host/include
$(OUT)/obj/selftests/%.o: includes += $(kernel_includes)
$(OUT)/obj/ldisc/%.o: includes = $(kernel_includes)
endif

$(call built,$(guest_tests)): $(OUT)/%: $(OUT)/obj/%.o $(call objects,selftests/lib/*.c)
	$(link)

$(OUT)/obj/selftests/library/%.o: includes += -Itools/libsmartlcd
$(call built,$(filter selftests/library/%,$(guest_tests))): $(library_objects)

# As a user builds it: with pkg-config, against the installed files.
$(OUT)/bin/thermostat: tools/examples/thermostat.c $(static_library) $(shared_library) \
		tools/libsmartlcd/smartlcd.pc.in
	@$(call announce,CC) && mkdir -p $(@D) && rm -rf $(OUT)/stage
	@$(MAKE) install-library DESTDIR=$(OUT)/stage PREFIX=/opt/lcd >/dev/null
	@$(compiler) -Wall -Wextra -Werror $(CFLAGS) $(flavor_flags) $(LDFLAGS) -o $@ $< \
		-Wl,-rpath,'$$ORIGIN/../stage/opt/lcd/lib' $$(PKG_CONFIG_SYSROOT_DIR=$(OUT)/stage \
		PKG_CONFIG_LIBDIR=$(OUT)/stage/opt/lcd/lib/pkgconfig pkg-config --cflags --libs smartlcd)

$(call built,$(fuzzers)): libs = -fsanitize=fuzzer
$(call built,$(host_tests) $(fuzzers)): $(OUT)/%: $(OUT)/obj/%.o $$(call objects,$$($$(@F)-srcs))
	$(link)

$(OUT)/bin/smartlcd-bench: $(call objects,selftests/bench/*.c selftests/lib/*.c)
	$(link)

.PHONY: guest-tests host-tests fuzzers install-tests
guest-tests: $(call built,$(guest_tests)) $(if $(filter %/thermostat_test.sh,$(guest_tests)),\
	$(OUT)/bin/thermostat)
host-tests: programs library $(call built,$(host_tests))
fuzzers: $(call built,$(fuzzers))

# A directory to copy to a board, where ./run runs everything in it.
INSTALL_PATH ?= .build/selftests
install-tests: programs guest-tests
	mkdir -p '$(INSTALL_PATH)'
	cp -R selftests/run selftests/config selftests/data $(OUT)/bin '$(INSTALL_PATH)'
	for file in selftests/lib/*.sh selftests/release/transcript.sh selftests/release/*/* \
		$(filter %.sh,$(guest_tests)) $(call built,$(guest_tests)); do \
		install -D "$$file" "$(INSTALL_PATH)/$${file#*selftests/}" || exit; \
	done
