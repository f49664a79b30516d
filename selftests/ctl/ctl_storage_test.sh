#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The verbs of smartlcdctl for the flash, usr.bin and the drive.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

flash_takes_any_length() {
	lcd_setup
	random_file data 9001
	printf '\314\063\303\074' >>"$TMP/data"
	expect_status 0 ctl flash write $((0x40000 - 9005)) "$TMP/data"
	expect_eq "" "$ERR"
	sim save flash $((0x40000 - 9005)) 9005 "$TMP/held"
	cmp "$TMP/data" "$TMP/held"
	ctl flash read $((0x40000 - 9005)) 9005 | cmp - "$TMP/data"
	sim load usrbin 3 "$TMP/data"
	ctl usrbin read 3 9005 | cmp - "$TMP/data"
}

a_failure_names_the_offset() {
	lcd_setup
	random_file data 100
	exits 1 "the limit is 99 bytes" flash write $((0x40000 - 99)) "$TMP/data"
	nothing_was_sent
	sim fault frame nak code=90 count=100
	exits 1 "stopped at 0x00100, after 0 of 100 bytes" flash write 0x100 "$TMP/data"
}

a_terminal_gets_a_progress_bar() {
	lcd_setup
	shows_progress "flash read 0 9000 >$TMP/data"
}

variables_are_copied() {
	lcd_setup
	ctl set 0x080000=1 0x080002=2
	ctl backup 0x080000 2 0x1000
	expect_eq 00010002 "$(sim peek flash 0x1000 4)"
	ctl restore 0x080010 2 0x1000
	expect_eq "1 2" "$(sim read 0x080010 2)"
	sim poke usrbin 0x200 00000009
	ctl preload 0x020000 1 0x200
	expect_eq 9 "$(ctl get 0x020000)"
	exits 1 "a register cannot be copied" backup 0xffff00 1 0
}

files_are_summed_and_erased() {
	lcd_setup
	lcd_noisy
	sim file-add PAGES.BIN 313233343536373839
	expect_eq cbf43926 "$(ctl checksum THMT/PAGES.BIN)"
	exits 1 "the file is missing" checksum OTHER.BIN
	exits 2 "add --yes" format
	expect_eq PAGES.BIN "$(sim files)"
	sets formats 1 format --yes
	expect_eq "" "$(sim files)"
}

the_password_stays_out_of_sight() {
	lcd_setup
	sim set password Open-Sesame
	echo wrong | exits 1 "the password is wrong" unlock
	exits 1 "1 to 127 bytes" unlock </dev/null
	printf %0128d 0 | exits 1 "1 to 127 bytes" unlock
	expect_eq 1 "$(sim get locked)"

	sim set busy on
	frames=$(cat "$SYS/stats/tx_frames")
	printf 'Open-Sesame\r\n' | smartlcdctl -d "$DEV" unlock >"$TMP/out" 2>&1 9>&- &
	wait_for eval "! reads stats/tx_frames $frames"
	cat /proc/$!/cmdline /proc/$!/environ >"$TMP/seen"
	sim set busy off
	wait $!
	expect_eq 0 "$(sim get locked)"
	grep -q unlock "$TMP/seen"
	expect_eq 0 "$(dmesg | cat - "$TMP/seen" "$TMP/out" | grep -c Sesame)"
}

lcd_require
run_cases flash_takes_any_length a_failure_names_the_offset a_terminal_gets_a_progress_bar \
	variables_are_copied files_are_summed_and_erased the_password_stays_out_of_sight
