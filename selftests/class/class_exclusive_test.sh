#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The backlight, input, RTC, nvmem and PWM devices, with the programs that people use.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# needs DIRECTORY [PROGRAM]: the subsystem's directory in /sys.
needs() {
	[ -d "/sys/$1" ] || skip "the kernel has no /sys/$1"
	[ $# = 1 ] || command -v "$2" >/dev/null || skip "$2 is not on PATH"
}

# child PATTERN: the name of the one entry below the panel that matches.
child() {
	# shellcheck disable=SC2086 # it is a pattern
	set -- "$SYS"/$1
	[ $# = 1 ] && [ -e "$1" ] && echo "${1##*/}"
}

setup_with() {
	option=$1
	shift
	sim_start "$@"
	lcd_attach "$option"
	lcd_settle
}

# check_backlight PROTOCOL HIGHEST
check_backlight() {
	needs class/backlight brightnessctl
	lcd_setup --protocol "$1"
	light=${SYS##*/}
	expect_eq "$2" "$(brightnessctl -d "$light" max)"
	brightnessctl -q -d "$light" set 20
	expect_eq 20 "$(sim get brightness)"
	expect_eq 20 "$(brightnessctl -d "$light" get)"

	put panel/brightness 30
	expect_eq 30 "$(cat "$SYS/$light/actual_brightness")"
	put "$light/bl_power" 4
	expect_eq 0 "$(sim get brightness)"
	put "$light/bl_power" 0
	expect_eq 20 "$(sim get brightness)"
	put_fails "$light/brightness" $(($2 + 1)) "Invalid argument"
}

topway_backlight() {
	check_backlight topway 63
}

mseries_backlight() {
	check_backlight mseries 100
}

# read_attributes DIRECTORY: as udev does, in subdirectories too unless they are devices.
read_attributes() {
	for entry in "$1"/*; do
		if [ -L "$entry" ] || [ -e "$entry/uevent" ]; then
			continue
		elif [ -d "$entry" ]; then
			read_attributes "$entry"
		else
			cat "$entry" 2>/dev/null || true
		fi
	done
}

inspecting_sends_nothing() {
	needs class/backlight
	needs class/input
	lcd_setup
	for device in "$SYS/${SYS##*/}" "$SYS"/input* "$SYS"; do
		read_attributes "$device"
		! command -v udevadm >/dev/null || udevadm info -a -p "$(readlink -f "$device")"
	done >"$TMP/attributes"
	grep -qx raw "$TMP/attributes"
	grep -qx "${SYS##*/}/input0" "$TMP/attributes"
	expect_eq 0 "$(sim get rx_bytes)"
}

has_line() {
	grep -q "$1" "$TMP/events"
}

evtest_sees_touches_and_keys() {
	needs class/input evtest
	lcd_setup
	event=$(child 'input*/event*') || skip "the kernel has no evdev"
	evtest "/dev/input/$event" >"$TMP/events" 2>&1 9>&- &
	wait_for has_line "^Testing"
	sim touch down 150 180
	sim key up 3 2
	wait_for has_line "(BTN_TRIGGER_HAPPY3), value 0"
	wait_for has_line "(BTN_TOUCH), value 0"
	kill $!
	for line in "(ABS_X), value 150" "(ABS_Y), value 180" "(BTN_TOUCH), value 1" \
		"(MSC_SCAN), value 302" INPUT_PROP_DIRECT; do
		expect_in "$line" "$(cat "$TMP/events")"
	done
}

# libinput goes by udev's verdict on a device. Where no udevd runs, record it as udevd would.
classify() {
	[ ! -S /run/udev/control ] || { udevadm settle; return; }
	mkdir -p /run/udev/data
	record=/run/udev/data/c$(cat "/sys/class/input/$1/dev")
	trap 'rm -f "$record"' EXIT
	echo I:1 >"$record"
	udevadm test-builtin input_id "/sys/class/input/$1" 2>/dev/null |
		sed -n 's/^ *ID_INPUT/E:ID_INPUT/p' >>"$record"
	cat "$record"
}

libinput_takes_it_for_a_touchscreen() {
	needs class/input libinput
	needs class/input udevadm
	lcd_setup
	event=$(child 'input*/event*') || skip "the kernel has no evdev"
	classify "$event"
	stdbuf -oL libinput debug-events --device "/dev/input/$event" >"$TMP/events" 2>&1 9>&- &
	wait_for has_line .
	cat "$TMP/events"
	has_line "DEVICE_ADDED.* cap:t"
	sim touch down 200 360
	wait_for has_line TOUCH_UP
	kill $!
	cat "$TMP/events"
	has_line 'TOUCH_DOWN.* 25\.00/75\.00'
	! has_line 'bug\|error' || fail "libinput complains"
}

rtc_and_nvmem_are_opt_in() {
	lcd_setup
	! child 'rtc*' || fail "it has an RTC"
	! child 'smartlcd-flash*' || fail "it has an nvmem device"
}

hwclock_sets_and_reads() {
	needs class/rtc hwclock
	hwclock --version 2>&1 | grep -q util-linux || skip "hwclock is not util-linux's"
	setup_with --rtc --battery flat
	rtc=/dev/$(child 'rtc*')
	export TZ=UTC0
	hwclock -f "$rtc" -u --noadjfile --set --date "2032-02-29 12:30:00"
	expect_in 2032-02-29T12:30: "$(sim get clock)"
	expect_in "2032-02-29 12:30:" "$(hwclock -f "$rtc" -u --noadjfile --show)"
	expect_status 1 hwclock -f "$rtc" -u --noadjfile --set --date "2100-06-01"
}

# Where the machine has no RTC of its own, the kernel tries this one at once.
flat_battery_gives_no_time() {
	needs class/rtc
	before=$(date +%s)
	setup_with --rtc --battery flat
	expect_status 1 cat "/sys/class/rtc/$(child 'rtc*')/date"
	expect_in "Invalid argument" "$ERR"
	expect_eq 1 "$(sim frames 9b)"
	[ "$(date +%s)" -ge "$before" ] || fail "the system clock went back to $(date)"
}

dd_writes_and_reads_the_flash() {
	needs bus/nvmem
	setup_with --nvmem
	flash=/sys/bus/nvmem/devices/$(child 'smartlcd-flash*')/nvmem
	expect_eq "600 262144" "$(stat -c '%a %s' "$flash")"

	# It holds a tail, starts at an odd address and ends with the flash.
	{ printf '\314\063\303\074'; seq 2000; } | head -c 5243 >"$TMP/data"
	dd if="$TMP/data" of="$flash" bs=256901 seek=1 conv=notrunc
	sim save flash 256901 5243 "$TMP/stored"
	cmp "$TMP/data" "$TMP/stored"
	dd if="$flash" bs=4096 skip=62 | tail -c 5243 | cmp "$TMP/data" -

	sim fault frame nak code=91 count=100
	expect_status 1 dd if="$flash" bs=16 count=1
	expect_in "Remote I/O error" "$ERR"
}

backlight_and_nvmem_go_together() {
	needs class/backlight
	needs bus/nvmem
	setup_with --nvmem
	name=${SYS##*/} flash=$(child 'smartlcd-flash*')
	ls "/sys/class/backlight/$name/" "/sys/bus/nvmem/devices/$flash/"
	ctl detach
	[ ! -e "/sys/class/backlight/$name" ] || fail "the backlight is still there"
	[ ! -e "/sys/bus/nvmem/devices/$flash" ] || fail "the nvmem device is still there"
}

pwm_follows_its_files() {
	needs class/pwm
	lcd_setup --protocol mseries
	chip=$(child 'pwmchip*')
	put "$chip/export" 0
	pwm=$chip/pwm0
	put "$pwm/period" 33333
	put "$pwm/duty_cycle" 8333
	expect_eq 0 "$(sim get rx_bytes)"
	put "$pwm/enable" 1
	expect_eq "1 10 25" "$(sim get pwm pwm_frequency pwm_duty)"

	put "$pwm/duty_cycle" 3333
	put "$pwm/period" 3333
	expect_eq "1 100 100" "$(sim get pwm pwm_frequency pwm_duty)"
	put "$pwm/period" 333333
	expect_eq "1 1 1" "$(sim get pwm pwm_frequency pwm_duty)"

	put "$pwm/duty_cycle" 0
	put_fails "$pwm/period" 20000000 "out of range"
	put_fails "$pwm/period" 3000 "out of range"
	put_fails "$pwm/polarity" inversed "Invalid argument"
	put "$pwm/enable" 0
	expect_eq 0 "$(sim get pwm)"

	ctl detach
	[ ! -e "/sys/class/pwm/$chip" ] || fail "$chip is still there"
}

devices_follow_the_protocol() {
	needs class/backlight
	needs class/pwm
	lcd_setup
	lcd_noisy
	! child 'pwmchip*' || fail "a TOPWAY panel has a PWM chip"
	put protocol mseries
	child 'pwmchip*'
	expect_eq 100 "$(cat "/sys/class/backlight/${SYS##*/}/max_brightness")"
}

lcd_require
run_cases topway_backlight mseries_backlight inspecting_sends_nothing \
	evtest_sees_touches_and_keys libinput_takes_it_for_a_touchscreen \
	rtc_and_nvmem_are_opt_in hwclock_sets_and_reads \
	flat_battery_gives_no_time dd_writes_and_reads_the_flash backlight_and_nvmem_go_together \
	pwm_follows_its_files devices_follow_the_protocol
