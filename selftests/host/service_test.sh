#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# How the service's script reads its file. The helper checks the options, but attaches nothing.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

# serve STATUS LINE...: OUT is then the options that the helper would be left with.
serve() {
	serve_status=$1 CONF=$TMP/smartlcd/ttyX.conf
	shift
	mkdir -p "$TMP/smartlcd" "$TMP/bin"
	lines "$@" >"$CONF"
	sed "s|@SYSCONFDIR@|$TMP|; s|@BINDIR@|$TMP/bin|" \
		"$(dirname "$0")/../../tools/packaging/attach.in" >"$TMP/attach"
	cat >"$TMP/bin/smartlcdctl" <<-END
	#!/bin/sh
	case "\$*" in
	*--dry-run) exec "$(command -v smartlcdctl)" "\$@" ;;
	esac
	shift 2
	echo "\$*"
	END
	echo '#!/bin/sh' >"$TMP/bin/modprobe"
	chmod +x "$TMP/bin"/*
	expect_status "$serve_status" env PATH="$TMP/bin:$PATH" sh "$TMP/attach" ttyX
}

every_key_gives_its_option() {
	echo 'temp 0x080000' >"$TMP/map"
	serve 0 PROTOCOL=topway BAUD=auto PARITY=even RS485=yes CODEPAGE=gbk SENTINEL=auto \
		PACING=single PERSIST=front "MAP=$TMP/map" 'OPTIONS="--rtc --nvmem"'
	expect_eq "--protocol topway --baud auto --parity even --rs485 --codepage gbk \
--sentinel auto --pacing single --persist front --load $TMP/map --rtc --nvmem" "$OUT$ERR"
	serve 0 RS485=no
	expect_eq "" "$OUT$ERR"
}

the_example_s_keys_are_known() {
	serve 0 "$(sed 's/^#\([A-Z0-9]*=\)/\1/' "$(dirname "$0")/../../tools/packaging/example.conf")"
	expect_eq "" "$ERR"
	expect_in "--sentinel auto" "$OUT"
}

# shellcheck disable=SC2016 # for the script to expand
shell_that_worked_still_does() {
	serve 0 'rate=9600' 'export TZ=UTC' 'LANG=C' 'export LANG' 'BAUD=${rate} # slow' \
		'if [ "$tty" = ttyX ]; then' '	OPTIONS=--rtc CODEPAGE=gbk' 'fi' "echo once >>$TMP/runs"
	expect_eq "--baud 9600 --codepage gbk --rtc" "$OUT$ERR"
	expect_eq once "$(cat "$TMP/runs")"
}

an_unknown_key_is_only_a_warning() {
	serve 0 '# the rate' BUAD=9600 codepage=gbk
	expect_in "$CONF:2: BUAD is ignored; the keys are PROTOCOL BAUD" "$ERR"
	expect_in "$CONF:3: codepage is ignored" "$ERR"
}

mistakes_are_explained_and_final() {
	for mistake in 'BAUD = 9600' 'BAUD= 9600' 'BAUD =9600'; do
		serve 2 PROTOCOL=topway "$mistake"
		expect_in "$CONF:2: write BAUD=VALUE, with no space" "$ERR"
	done
	serve 2 'OPTIONS=--rtc --nvmem'
	expect_in "$CONF:1: a value with spaces needs quotes" "$ERR"
	for mistake in 'OPTIONS="--rtc' '[panel]' 'BAUD: 9600'; do
		serve 2 "$mistake"
		expect_in "$CONF: cannot be read as shell assignments" "$ERR"
	done
	for mistake in BAUD=9601 PARITY=9601 SENTINEL=9601 PACING=9601 PERSIST=9601 RS485=9601; do
		serve 2 "$mistake"
		expect_in "'9601'" "$ERR"
		expect_in "$CONF: " "$ERR"
	done
}

a_malformed_map_is_final() {
	lines 'a 0x080000' 'b 0x080001' >"$TMP/map"
	for setting in "MAP=$TMP/map" "OPTIONS=--load=$TMP/map"; do
		serve 2 "$setting"
		expect_in "$TMP/map:2: " "$ERR"
		expect_eq "" "$OUT"
	done
	echo 'a 0x080000' >"$TMP/map"
	serve 2 "MAP=$TMP/map" PROTOCOL=mseries
	serve 2 "MAP=$TMP/map" SENTINEL=0x080000
	expect_in "map:1: a: the address is the sentinel's" "$ERR"
}

what_may_pass_is_left_to_be_retried() {
	serve 0 "MAP=$TMP/not-mounted"
	expect_eq "--load $TMP/not-mounted" "$OUT"
	serve 1 "test -e $TMP/not-mounted"
}

run_cases every_key_gives_its_option the_example_s_keys_are_known shell_that_worked_still_does \
	an_unknown_key_is_only_a_warning mistakes_are_explained_and_final a_malformed_map_is_final \
	what_may_pass_is_left_to_be_retried
