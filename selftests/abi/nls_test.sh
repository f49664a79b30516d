#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Text where the kernel's NLS tables, taken as they are, would give the wrong bytes.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# use CODEPAGE TABLE
use() {
	modprobe -q "nls_$2" 2>/dev/null || [ -d "/sys/module/nls_$2" ] || builtin_table=maybe
	lcd_setup --protocol topway
	put new_vp "label 0x000080"
	put panel/codepage "$1"
	[ -z "${builtin_table-}" ] || (put vp/label "°") 2>/dev/null ||
		skip "the kernel has no $2 table"
}

# stores TEXT HEX: and reads back the same.
stores() {
	put vp/label "$1"
	expect_eq "${2}00" "$(sim peek vp 0x80 $((${#2} / 2 + 1)))"
	expect_eq "$1" "$(cat "$SYS/vp/label")"
}

refuses() {
	sim clear
	put_fails vp/label "$1" "$2"
	expect_eq 0 "$(sim get rx_bytes)"
}

# glibc's words for EILSEQ, and part of musl's.
EILSEQ="byte"

gb2312_is_less_than_gbk() {
	use gb2312 cp936
	stores "温度" cec2b6c8
	refuses "溫" "$EILSEQ"
	refuses "ⅰ" "$EILSEQ"
	refuses "€" "$EILSEQ"
	put panel/codepage gbk
	stores "溫ⅰ€" 9cd8a2a180
}

big5_has_no_latin1() {
	use big5 cp950
	stores "25°C" 3235a25843
	refuses "é" "$EILSEQ"
}

bad_utf8_is_refused() {
	use gbk cp936
	# Latin-1, cut short, overlong, and U+100B0, which is not U+00B0.
	for bytes in '\0260' 'a\0302' '\0300\0257' '\0360\0220\0202\0260'; do
		refuses "$(printf %b "$bytes")" "$EILSEQ"
	done
}

the_limit_counts_converted_bytes() {
	use gbk cp936
	text=$(printf '%063d' 0 | sed 's/0/温/g')
	put vp/label "${text}a"
	expect_eq "${text}a" "$(cat "$SYS/vp/label")"
	refuses "${text}温" "too l"
}

without_a_table_the_log_points_to_the_helper() {
	lcd_setup --protocol topway
	put new_vp "label 0x000080"
	put panel/codepage euc-kr
	put vp/label plain
	! (put vp/label 한) 2>/dev/null || skip "the kernel has the cp949 table"
	refuses 한 "$EILSEQ"
	dmesg | grep "${DEV#/dev/}.*euc-kr.*smartlcdctl"
	expect_eq plain "$(sim read 0x000080)"
}

lcd_require
run_cases gb2312_is_less_than_gbk big5_has_no_latin1 bad_utf8_is_refused \
	the_limit_counts_converted_bytes without_a_table_the_log_points_to_the_helper
