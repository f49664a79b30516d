#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# System suspend, as far as the kernel's own test mode goes: tasks are frozen, and every
# device is suspended and resumed. The simulator is frozen too, and answers afterwards.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

awake=/run/virtio-awake.ko

# sleep_system SECONDS
sleep_system() {
	echo "$1" >/sys/module/suspend/parameters/pm_test_delay
	printf freeze | dd of=/sys/power/state status=none || fail "$(dmesg | tail -n 20)"
}

pwm_is_off_meanwhile_and_returns() {
	[ -d /sys/class/pwm ] || skip "the kernel has no PWM"
	lcd_setup uart --protocol mseries
	chip=$(cd "$SYS" && echo pwmchip*)
	put "$chip/export" 0
	put "$chip/pwm0/period" 33333
	put "$chip/pwm0/duty_cycle" 8333
	put "$chip/pwm0/enable" 1
	on=$(sim log 1)
	sim clear

	sleep_system 0
	sim_wait get frames = 2
	expect_eq "1 10 25" "$(sim get pwm pwm_frequency pwm_duty)"
	expect_eq "$on" "$(sim log 1)"
	[ "$(sim log 2)" != "$on $on" ] || fail "the output was never off"
	reads "$chip/pwm0/enable" 1

	put "$chip/pwm0/enable" 0
	sim clear
	sleep_system 0
	put sync 1
	expect_eq "0 0" "$(sim get pwm frames)"
}

# The panel does not answer before the resume, so neither call can end sooner.
blocked_calls_complete_after_resume() {
	lcd_setup
	put timeout_ms 60000
	random_file flash 3000
	put new_vp 'temp 0x080000'
	sent=$(cat "$SYS/stats/tx_bytes")
	sim set busy on
	spawn -d "$DEV" flash write 0 "$TMP/flash"
	wait_for has_sent
	(: >"$TMP/writing"; put vp/temp 75) &
	writer=$!
	wait_for test -e "$TMP/writing"
	wait_for grep -q '^State:.D' "/proc/$writer/status"

	sleep_system 0
	sim set busy off
	reap 0
	wait "$writer"
	expect_eq 75 "$(sim read 0x080000)"
	sim save flash 0 3000 "$TMP/stored"
	cmp "$TMP/flash" "$TMP/stored"
}

# The RTC core reads its clock while the port sleeps.
a_panel_with_every_class_wakes_up() {
	[ -d /sys/class/rtc ] || skip "the kernel has no RTCs"
	sim_start uart
	lcd_attach --rtc --nvmem
	lcd_settle
	sleep_system 0
	sets page 2 page 2
	cat "$SYS"/rtc*/date
}

# An adapter that lost its power is unbound as it resumes, before any task is thawed.
# The quirk makes this one look so.
an_adapter_is_lost_under_a_frozen_caller() {
	[ -n "${SMARTLCD_USB_CTL-}" ] || skip "no USB adapter"
	"$SMARTLCD_USB_CTL" plug >/dev/null
	"$SMARTLCD_USB_CTL" unplug
	trap 'echo >/sys/module/usbcore/parameters/quirks; "$SMARTLCD_USB_CTL" unplug' EXIT
	echo 0403:6001:b >/sys/module/usbcore/parameters/quirks
	lcd_setup usb
	lcd_noisy
	put timeout_ms 60000
	put new_vp 'temp 0x080000'
	sent=$(cat "$SYS/stats/tx_bytes")
	sim stall 600000
	put_fails vp/temp 75 'No such device' &
	wait_for has_sent

	sleep_system 0
	wait $!
	wait_for test ! -e "$SYS"
}

has_sent() {
	! reads stats/tx_bytes "$sent"
}

lcd_require uart
if [ ! -e /sys/power/pm_test ] || [ ! -e $awake ]; then
	skip_all "this is not a guest that can suspend"
fi
insmod $awake || exit
trap 'echo none >/sys/power/pm_test; rmmod virtio-awake' EXIT
echo platform >/sys/power/pm_test || exit
run_cases pwm_is_off_meanwhile_and_returns blocked_calls_complete_after_resume \
	a_panel_with_every_class_wakes_up an_adapter_is_lost_under_a_frozen_caller
