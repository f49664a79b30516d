#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What smartlcdctl does to a real UART, and puts back.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

an_ack_is_not_held_in_the_fifo() {
	trigger=/sys/class/tty/${SMARTLCD_UART##*/}/rx_trig_bytes
	[ -e "$trigger" ] || skip "the UART has no trigger level"
	usual=$(cat "$trigger")
	[ "$usual" != 1 ] || skip "the trigger level is 1 already"

	lcd_setup uart --protocol mseries
	expect_eq 1 "$(cat "$trigger")"
	ctl brightness 40
	expect_eq 40 "$(sim get brightness)"
	ctl detach
	expect_eq "$usual" "$(cat "$trigger")"
}

flow_control_is_switched_on() {
	sim_start uart
	stty -F "$TTY" -crtscts
	lcd_attach --crtscts
	expect_eq "$DEV" "$(cat "$TMP/attach.log")"
	expect_in ' crtscts' "$(stty -a -F "$TTY")"
	ctl set 0x080000=7
	expect_eq 7 "$(sim read 0x080000)"
	ctl detach
	expect_in ' -crtscts' "$(stty -a -F "$TTY")"
}

parity_is_set_and_put_back() {
	for parity in 'even:parenb -parodd' 'odd:parenb parodd'; do
		sim_start uart
		lcd_attach --parity "${parity%:*}"
		expect_in "$(printf '\n%s' "${parity#*:}")" "$(stty -a -F "$TTY")"
		ctl set 0x080000=7
		ctl detach
		expect_in '-parenb -parodd' "$(stty -a -F "$TTY")"
		sim quit
	done
}

# The option is refused after the warning, so no probe ends up in the guest's log.
the_console_is_named() {
	grep -q '^ttyS0 ' /proc/consoles || skip "ttyS0 is not a console"
	expect_status 1 smartlcdctl attach ttyS0 --rs485
	expect_in "the kernel's console; take console=ttyS0" "$ERR"
}

lcd_require uart
run_cases an_ack_is_not_held_in_the_fifo flow_control_is_switched_on parity_is_set_and_put_back \
	the_console_is_named
