#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Text in the panel's code page, through smartlcdctl and through sysfs.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

setup() {
	need_iconv
	lcd_setup
	define 'label 0x000080'
}

# holds HEX
holds() {
	expect_eq "${1}00" "$(sim peek vp 0x000080 $((${#1} / 2 + 1)))"
}

the_helper_knows_every_code_page() {
	setup
	for sample in cp437:25°C:3235f843 cp737:Ωα:9798 cp852:Łč:9d9f cp860:ã:84 cp863:Â:84 \
		cp865:ø:9b cp866:Да:84a0 cp874:ก:a1 cp932:あ:82a0 cp1250:Ł:a3 cp1251:Да:c4e0 \
		cp1252:€:80 cp1253:Ω:d9 cp1254:ğ:f0 cp1255:א:e0 cp1256:ع:da cp1257:ą:e0 \
		cp1258:ơ:f5 gb2312:温度:cec2b6c8 gbk:溫:9cd8 euc-kr:한:c7d1 big5:中:a4a4; do
		text=${sample#*:} text=${text%:*}
		put panel/codepage "${sample%%:*}"
		ctl set label="$text"
		holds "${sample##*:}"
		expect_eq "$text" "$(ctl get label)"
	done
}

sysfs_agrees_with_the_helper() {
	setup
	for sample in cp437:25°C:3235f843 cp1251:Привет:cff0e8e2e5f2 cp737:Ωα:9798 \
		gbk:温度:cec2b6c8; do
		text=${sample#*:} text=${text%:*}
		ctl codepage "${sample%%:*}"
		put vp/label "$text"
		holds "${sample##*:}"
		expect_eq "$text $text" "$(cat "$SYS/vp/label") $(ctl get label)"
	done
}

sysfs_has_a_code_page_that_the_kernel_lacks() {
	setup
	ctl codepage cp1258
	put vp/label ơ
	expect_eq f500 "$(sim peek vp 0x80 2)"
}

the_limit_counts_converted_bytes() {
	setup
	ctl codepage cp1251
	longest=$(printf %0127d 0 | sed s/0/Ж/g)
	ctl set label="$longest"
	expect_eq "$longest" "$(ctl get label)"
	sim clear
	exits 1 "128 bytes, and the limit is 127" set label="${longest}Ж"
	exits 1 "label: U+6E29 is not in the panel's code page, cp1251" set label=a温
	exits 1 "not UTF-8" set label="$(printf '\377')"
	nothing_was_sent
}

bytes_pass_until_a_code_page_is_set() {
	setup
	ctl set label="$(printf '\316\302')"
	holds cec2
	expect_eq "$(printf '\316\302')" "$(ctl get label)"
	watch_events --count 1
	ctl codepage gbk
	sim edit 0x000080 '\xce\xc2\x07\xce'
	reap 0
	expect_eq 'vp label="温\x07\xce"' "$OUT"
}

the_projects_code_page_is_never_sent_or_forgotten() {
	need_iconv
	sim_start --power off
	echo 'label 0x000080 async' >"$TMP/map"
	lcd_attach --codepage cp1251 --load "$TMP/map"
	ctl set --async label=Да
	sim set power on
	sim_wait peek vp 0x000080 3 = c4e000
	expect_eq 0 "$(sim frames e7)"

	ctl codepage cp866
	ctl set label=Да
	holds 84a0
	ctl project 1
	reads panel/codepage cp1251
	put vp/label Ж
	put sync 1
	holds c6
}

lcd_require
run_cases the_helper_knows_every_code_page sysfs_agrees_with_the_helper \
	sysfs_has_a_code_page_that_the_kernel_lacks the_limit_counts_converted_bytes \
	bytes_pass_until_a_code_page_is_set the_projects_code_page_is_never_sent_or_forgotten
