# SPDX-License-Identifier: GPL-2.0-only
# Targets that install what they need, and those that boot a guest.

.PHONY: run demo lint fuzz soak bench
.PHONY: test test-host test-guest test-debug test-arm test-i386 test-cross test-package
.PHONY: test-kernels test-short test-musl test-build

default_kernel = $(shell bash -c '. tools/vm/common.sh; echo $$default_kernel')
kernel = $(or $(KERNEL),$(default_kernel))
flavor = $(if $(filter arm,$(kernel)),arm,x86)
build = $(MAKE) -s -j$$(nproc)
in_guest = tools/vm/run -k $(kernel)

# Programs at once in a guest, and the seconds allowed for one and for all.
JOBS ?= $(if $(filter debug,$(kernel)),4,8)
PROGRAM_LIMIT ?= $(if $(filter debug,$(kernel)),900,400)
GUEST_LIMIT ?= $(if $(filter debug,$(kernel)),3600,1800)
runner = selftests/run -j $(JOBS) -t $(PROGRAM_LIMIT) $(if $(V)$(if $(QUIET),,$(T)),-v) \
	$(if $(CASE),-c $(CASE))

run:
	@$(in_guest) $(if $(value CMD),sh -c $(call quote,$(value CMD)))
unexport CMD

# The tests that run alone leave a processor idle, which the host tests then use.
exclusive_tests := $(filter %_exclusive_test.c %_exclusive_test.sh,$(guest_tests))
shared_tests := $(filter-out $(exclusive_tests),$(guest_tests))
with_host := $(if $(if $(T),,$(KERNEL)),,$(host_tests))
part = $(if $(PART),$($(PART)_tests),$(guest_tests))
guest_step = $(foreach each,$(kernel),'$(MAKE) test-guest KERNEL=$(each)$(if $(1), PART=$(1))')
side_by_side = $(if $(shared_tests),$(call guest_step,shared)) $(call guest_step,exclusive) \
	'&$(MAKE) test-host'
in_turn = $(if $(with_host),'$(MAKE) test-host') $(if $(guest_tests),$(call guest_step))

test:
	$(if $(host_tests)$(guest_tests),,$(error No test is called $(T)))
	@tools/vm/packages guest
	@tools/vm/tally $(if $(and $(with_host),$(exclusive_tests)),$(side_by_side),$(in_turn))

test-host:
	@tools/vm/packages guest
	@$(build) FLAVOR=host host-tests
	@PATH="$(CURDIR)/.build/host/bin:$$PATH" $(runner) $(call runnable,host,$(host_tests))

test-musl:
	@tools/vm/packages musl
	@$(build) FLAVOR=musl host-tests
	@PATH="$(CURDIR)/.build/musl/bin:$$PATH" $(runner) $(call runnable,musl,$(host_tests))

test-build:
	@tools/vm/packages guest fuzz
	@$(runner) -j 2 -t 900 $(call chosen,$(wildcard selftests/build/*_test.sh))

# Started last, these would keep the guest running when all others have ended.
slow := %/soak_test.c %/teardown_cycles_test.c %/ctl_baud_test.sh %/ctl_upload_dead_test.sh \
	%/ctl_upload_cut_test.sh %/reboot_test.c %/restore_test.c %/release_ctl_test.sh
slow_first = $(filter $(slow),$(1)) $(filter-out $(slow),$(1))

test-guest:
	@tools/vm/packages $(if $(filter arm,$(kernel)),cross,guest)
	@$(build) FLAVOR=$(flavor) guest-tests
	@$(in_guest) -t $(GUEST_LIMIT) $(runner) $(call runnable,$(flavor),$(call slow_first,$(part)))

# What differs most between kernels: the main job, attaching, sysfs and the device classes.
short_tests := $(wildcard $(addprefix selftests/,class/*_test.* examples/docs_exclusive_test.sh \
	link/detect_test.c transport/attach_test.c transport/uart_exclusive_test.c \
	abi/ioctl_test.c abi/variables_test.c topway/bitmap_test.c \
	transport/suspend* transport/*serdev*_test.* transport/*spi*_test.*))
# What else may differ with 32 bits, with BusyBox and without the optional subsystems.
arm_tests := $(wildcard $(addprefix selftests/,abi/events_test.c abi/ranges_test.c abi/text_test.c \
	abi/nls_test.sh queue/batch_test.c topway/commands_test.c mseries/mseries_draw_test.c \
	recovery/restore_test.c ctl/ctl_attach_test.sh ctl/ctl_variables_test.sh \
	library/*_test.* examples/*_test.*))

test-short:
	@$(MAKE) test-guest T='$(short_tests) $(if $(filter arm,$(kernel)),$(arm_tests))' QUIET=1

test-kernels:
	@tools/vm/tally $(foreach each,$(filter-out $(default_kernel),5.10 6.1 6.12 newest),\
		'$(MAKE) test-short KERNEL=$(each)')

# These test programs in user space, which the kernel's sanitizers only slow down.
user_space_tests = $(filter-out $(addprefix selftests/ctl/ctl_,drain% persist% stuck%),\
	$(filter $(addprefix selftests/,ctl/% examples/% library/% release/%),$(guest_tests)))
# These test only the core's logic, which the model runs under the sanitizers too.
core_tests = $(filter $(addprefix selftests/,link/quirk% link/pacing% link/fault_command% \
	link/fault_join% link/fault_probe% link/fault_read% mseries/mseries_quirk%),$(guest_tests))
driver_tests = $(filter-out $(user_space_tests) $(core_tests),$(guest_tests))

test-debug:
	@tools/vm/tally '$(MAKE) test-guest KERNEL=debug$(if $(SHORT), PART=driver)'

test-arm:
	@tools/vm/packages cross
	@tools/vm/tally 'tools/vm/tally -1 "$(MAKE) test-cross"' '$(MAKE) test-i386' \
		'$(MAKE) $(if $(SHORT),test-short,test-guest) KERNEL=arm'

# These kernels are not built, so they have no symbol table to link against.
# What a 32-bit kernel lacks is the compiler's 64-bit division and floating point.
cross_objects := smartlcd.o smartlcd-serdev.o smartlcd-spi.o
test-cross:
	tools/vm/module arm64 MODULE_GOAL='$(cross_objects)'
	tools/vm/module arm-full MODULE_GOAL='$(cross_objects)'
	cd .build/module/arm-full && arm-linux-gnueabihf-nm -u $(cross_objects) >undefined
	! grep -E '__aeabi_(u?ldivmod|[df]|u?[il]2[df])|__u?(div|mod)di3' .build/module/arm-full/undefined

compat_tests := $(wildcard selftests/abi/ioctl_test.c selftests/topway/commands_test.c)
test-i386:
	@$(build) FLAVOR=i386 $(call runnable,i386,$(compat_tests))
	@$(in_guest) $(runner) $(call runnable,i386,$(compat_tests))

soak:
	@SMARTLCD_SOAK_OPS=$${SMARTLCD_SOAK_OPS:-100000} \
		$(MAKE) test T=soak_test PROGRAM_LIMIT=14000 GUEST_LIMIT=14400

bench:
	@tools/vm/packages guest
	@$(build) FLAVOR=$(flavor) .build/$(flavor)/bin/smartlcd-bench
	@$(in_guest) -t 3600 smartlcd-bench $(ARGS)

fuzz:
	@tools/vm/packages fuzz
	@$(build) FLAVOR=fuzz fuzzers
	@tools/vm/tally -1 $(foreach fuzzer,$(call runnable,fuzz,$(fuzzers)),'selftests/run-fuzzer $(fuzzer)')

lint:
	@tools/vm/packages lint
	@tools/vm/tally -1 '.ci/lint checkpatch' '.ci/lint shellcheck' '.ci/lint sparse' \
		'.ci/lint circles' '.ci/lint flake8' '.ci/lint mypy'

demo:
	@$(in_guest) $$([ -t 0 ] && echo -i) tools/vm/guest/demo $(or $(PANEL),topway)

test-package:
	@tools/vm/packages system
	@$(MAKE) deb
	@selftests/package/build-release
	@tools/vm/fetch system >/dev/null
	@tools/vm/tally 'selftests/run -v -j 1 -t 1800 $(wildcard selftests/package/*_test.sh)' \
		selftests/package/boot
