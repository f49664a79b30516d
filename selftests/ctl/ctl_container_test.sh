#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl where a container would put it: with a node of any name, and no sysfs.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# without 'DIRECTORY...' ARGUMENT...: run smartlcdctl with these empty, and the panel at /mnt/hmi.
without() {
	hidden=$1
	shift
	# shellcheck disable=SC2016 # for the inner shell to expand
	unshare -m sh -ec 'mount -t tmpfs none /mnt; mknod /mnt/hmi c "${0%:*}" "${0#*:}"
		for each in $1; do mount -t tmpfs none "$each"; done; shift; exec "$@"' \
		"$(cat "$SYS/dev")" "$hidden" "$(command -v smartlcdctl)" "$@"
}

a_node_of_any_name() {
	lcd_setup
	echo 'temp 0x080000 decimals=1' | without '/sys /dev' -d /mnt/hmi load -
	without /dev -d /mnt/hmi set temp=23.5
	expect_eq 235 "$(sim read 0x080000)"
	expect_eq 23.5 "$(without '/sys /dev /proc' -d /mnt/hmi get temp)"
	status=$(without /sys -d /mnt/hmi status | tr -s ' ')
	expect_in "device: /mnt/hmi" "$status"
	expect_in "framing: $(cat "$SYS/framing")" "$status"
	# A counter that cannot be read is not zero.
	expect_eq "$status" "${status#*tx_bytes}"
}

the_usual_names_without_sysfs() {
	lcd_setup
	sim write 0x080000 7
	for name in "$DEV" "${DEV#/dev/smartlcd}" "$TTY"; do
		expect_eq 7 "$(without /sys -d "$name" get 0x080000)"
	done
	expect_in "${DEV#/dev/} $TTY topway 115200 up" "$(without /sys list | tr -s ' ')"
	expect_status 1 without /sys -d /dev/null page
	expect_in "not a panel" "$ERR"
	without /sys detach /mnt/hmi
	! lcd_find || fail "it is still attached"
}

lcd_require unshare
run_cases a_node_of_any_name the_usual_names_without_sysfs
