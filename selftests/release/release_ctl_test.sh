#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What the released helper and service do with a panel, and print.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"
# shellcheck source=transcript.sh
. "$(dirname "$0")/transcript.sh"

# serve FILE: run the service's script with FILE as the settings for TTY.
serve() {
	script=$RELEASES/../../tools/packaging/attach.in
	[ -e "$script" ] || skip "the service's script is not here"
	sed "s|@SYSCONFDIR@|$TMP|; s|@BINDIR@|$(dirname "$(command -v smartlcdctl)")|" \
		"$script" >"$TMP/attach"
	mkdir -p "$TMP/smartlcd"
	cp "$1" "$TMP/smartlcd/${TTY##*/}.conf"
	: >"$TMP/out"
	DATA=$DATA sh "$TMP/attach" "${TTY#/dev/}" >"$TMP/out" 2>"$TMP/err" 9>&- &
	PID=$!
	wait_for eval "[ -s '$TMP/out' ] || ! kill -0 $PID"
	lcd_find || fail "$(cat "$TMP/err")"
}

topway_verbs() {
	play 1.0.0/ctl-topway
}

mseries_verbs() {
	play 1.0.0/ctl-mseries
}

verbs_of_1_1_0() {
	play 1.1.0/ctl
}

service_files() {
	play 1.0.0/service
}

service_keys_of_1_1_0() {
	play 1.1.0/service
}

lcd_require
run_cases topway_verbs mseries_verbs verbs_of_1_1_0 service_files service_keys_of_1_1_0
