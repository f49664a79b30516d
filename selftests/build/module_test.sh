#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A plain "make -C KDIR M=", for a kernel that has changed under the optional classes.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

unset MAKEFLAGS
kernel=$(bash -c '. tools/vm/common.sh; echo "$default_kernel"')
kernel_dir=$(tools/vm/fetch "$kernel")

# With its guard defined, a subsystem's header offers nothing at all. Only the backlight's is left.
kbuild() {
	[ -e "$TMP/Kbuild" ] || cp -R Kbuild dkms.conf ldisc uapi "$TMP"
	PATH=$kernel_dir/bin:$PATH make -s -j"$(nproc)" -C "$kernel_dir/build" M="$TMP" \
		CONFIG_DEBUG_INFO_BTF_MODULES= \
		KCFLAGS='-D_INPUT_H -D_LINUX_NVMEM_PROVIDER_H -D__LINUX_PWM_H -D_LINUX_RTC_H_' "$@"
}

broken_classes_are_left_out() {
	expect_status 0 kbuild modules
	expect_eq 'input nvmem pwm rtc' "$(echo "$ERR" |
		sed -n 's,^smartlcd: warning: ldisc/class/\(.*\)\.c .* is left out$,\1,p' | xargs)"

	# shellcheck disable=SC2016 # for the guest to expand
	tools/vm/run -k "$kernel" -m "$TMP/smartlcd.ko" sh -exc '
		smartlcd-sim --link /run/panel --control /run/ctl --background
		said=$(smartlcdctl attach /run/panel --rtc --background 2>&1) && exit 1
		echo "$said" | grep "this kernel lacks"
		smartlcdctl attach /run/panel --background
		cd /sys/class/smartlcd/smartlcd0
		smartlcd-sim --control /run/ctl ctl touch down 1 2
		echo temp 0x080000 >new_vp
		echo 75 >vp/temp
		echo 20 >smartlcd0/brightness
		test "$(smartlcd-sim --control /run/ctl ctl read 0x080000)" = 75
		test "$(smartlcd-sim --control /run/ctl ctl get brightness)" = 20
		test "$(echo input*)" = "input*"'
}

strict_makes_that_an_error() {
	expect_status 2 kbuild SMARTLCD_STRICT=1 ldisc/class/pwm.o
	expect_in 'class/pwm.c' "$ERR"
}

# As a vendor might, give 6.1 what 6.7 and 6.8 did to PWM. Its own header is then skipped.
a_backport_is_detected() {
	kernel_dir=$(tools/vm/fetch 6.1)
	sed '/^\tint base;/d; /^\tstruct module \*owner;/d' \
		"$kernel_dir"/usr/src/*-common/include/linux/pwm.h >"$TMP/pwm.h"
	kbuild SMARTLCD_STRICT=1 KCFLAGS= ldisc/class/pwm.o
	expect_eq 2 "$(grep -c 'PWM_OPS_OWNER\|PWM_CHIP_BASE' "$TMP/detect.cache")"
	kbuild SMARTLCD_STRICT=1 KCFLAGS="-include $TMP/pwm.h" ldisc/class/pwm.o
	expect_eq 0 "$(grep -c 'PWM_OPS_OWNER\|PWM_CHIP_BASE' "$TMP/detect.cache")"
}

run_cases broken_classes_are_left_out strict_makes_that_an_error a_backport_is_detected
