#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl attach --persist on real ports, and unloading the module afterwards.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"
# shellcheck source=../lib/persist.sh
. "$(dirname "$0")/../lib/persist.sh"

an_adapter_returns_under_another_name() {
	sim_start usb --boot-time 0
	ln -s "$TTY" "$TMP/port"
	hold "$TMP/port"
	put new_vp 'temp 0x080000 decimals=1'
	put vp/temp 23.5
	put panel/page 3
	# As long as anybody has the old tty open, its number is taken.
	exec 7>"$SYS/vp/temp" 8<"$TTY"

	"$SMARTLCD_USB_CTL" unplug
	wait_for reads state down
	sim reboot
	new=$("$SMARTLCD_USB_CTL" plug)
	[ "$new" != "$TTY" ]
	ln -sf "$new" "$TMP/port"

	sim_wait read 0x080000 = 235
	sim_wait get page = 3
	reads tty "${new#/dev/}"
	echo 19.5 >&7
	expect_eq 195 "$(sim read 0x080000)"
	smartlcdctl detach "$NAME"
	reap 0
	"$SMARTLCD_USB_CTL" unplug
}

# A UART is there again at once, and keeps its settings.
a_uart_is_taken_again_and_put_back() {
	sim_start uart
	stty -F "$TTY" 9600 icrnl
	before=$(stty -F "$TTY" -g)
	hold "${TTY#/dev/}"
	# TIOCVHANGUP
	perl -e 'ioctl STDIN, 0x5437, 0 or die' <"$TTY"
	wait_for grep -q 'is back' "$TMP/err"
	wait_for reads state up
	ctl set 0x080000=7
	smartlcdctl detach "$NAME"
	reap 0
	expect_eq "$before" "$(stty -F "$TTY" -g)"
}

unloads_after_detach() {
	! rmmod smartlcd 2>/dev/null || fail 'the module was unloaded under a panel'
	smartlcdctl detach "$NAME"
	rmmod smartlcd
	insmod "$SMARTLCD_KO"
}

the_module_can_be_unloaded_as_soon_as_detach_returns() {
	[ -n "${SMARTLCD_KO-}" ] || skip "SMARTLCD_KO does not name the module to load again"
	sim_start
	hold "$TTY"
	unloads_after_detach

	hold "$TTY"
	kill -KILL "$PID"
	reap 137
	unloads_after_detach

	hold "$TTY"
	sim quit
	wait_for reads tty ''
	unloads_after_detach
}

lcd_require uart usb perl
run_cases an_adapter_returns_under_another_name a_uart_is_taken_again_and_put_back \
	the_module_can_be_unloaded_as_soon_as_detach_returns
