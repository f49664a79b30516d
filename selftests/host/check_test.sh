#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# smartlcdctl check, against every kind of simulated panel. Each report is then replayed.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

REPORTS=$(dirname "$0")/../data/reports

# findings REPORT
findings() {
	sed -n '/^# SPDX/d; s/^# //p' "$1"
}

# check STATUS [OPTION...]: sets SAID to what is printed, which a replay must print too.
check() {
	check_status=$1
	shift
	expect_status "$check_status" smartlcdctl check "$TTY" --report "$TMP/report" "$@"
	SAID=$OUT
	expect_eq "" "$ERR"
	expect_eq "$SAID" "$(findings "$TMP/report")"
	expect_status "$check_status" smartlcdctl check --replay "$TMP/report"
	expect_eq "$SAID" "$OUT$ERR"
}

# Nothing but reads, 0x3d, 0x82, the page that is shown and the unused code was executed.
is_unharmed() {
	if [ "$(sim get protocol)" = mseries ]; then
		expect_eq 384000 "$(sim count-pixels 0 0 799 479 000000)"
		expect_eq "" "$(sim log | tr ' ' '\n' | grep -v '^0116020431\|^0108020400')"
		return
	fi
	expect_eq "$(printf %0124d0007 0)" "$(sim peek vp 0x08fdc0 64)"
	expect_eq "" "$(sim log | tr ' ' '\n' | grep -Ev '^aa(00..)?(00|31|32|3c|3d|3e|700000|82|83)')"
}

# finds 'SIMULATOR OPTIONS' DIFFERENCES TEXT...: the check passes, and says each TEXT.
finds() {
	panel=$1 differences=$2
	shift 2
	# shellcheck disable=SC2086 # a list
	sim_start --pace on $panel
	case $panel in
	*mseries* | *late-start*) ;;
	*) sim write 0x08fdfe 7 ;;
	esac
	check 0
	for text; do
		expect_in "$text" "$SAID"
	done
	# A busy machine makes any panel slow.
	[ "$(echo "$SAID" | grep -v 'That is slow' | grep -c '^  differs')" = "$differences" ] ||
		fail "not $differences differences: $SAID"
	case $panel in
	*late-start*) ;;
	*) is_unharmed ;;
	esac
}

run_job() {
	TMP=$TMP/$jobs job=$* ended=0
	trap 'ended=$?; sim quit; [ $ended = 0 ] || echo "in: $job"; exit $ended' EXIT
	"$@"
}

# A check mostly waits, so these run side by side: start COMMAND..., and then finish.
start() {
	jobs=$((${jobs:-0} + 1))
	mkdir "$TMP/$jobs"
	run_job "$@" >"$TMP/$jobs.log" 2>&1 &
	started="${started-} $!"
}

finish() {
	failures=0
	for job in $started; do
		wait "$job" || failures=$((failures + 1))
	done
	[ "$failures" = 0 ] || fail "$(cat "$TMP"/*.log)"
}

every_framing_and_ack_mode() {
	for framing in basic length crc; do
		for acks in on off; do
			start finds "--framing $framing --acks $acks" 0 \
				"TOPWAY panel at 115200 baud: firmware 1.06, $framing framing, acks $acks." \
				" --sentinel auto --codepage cp437 --background"
		done
	done
	start finds '--read-ack before' 0 'its ack before its reply'
	start finds '--read-ack none' 0 'acks on' 'A read gets no ack'
	finish
}

panels_that_lack_something() {
	for lack in 'ignore:--acks off' 'refuse:--framing crc'; do
		how=${lack%:*}
		start finds "${lack#*:} --quirk no-successive-read=$how" 1 "It ${how}s 0x83"
		start finds "${lack#*:} --quirk no-successive-write=$how" 1 "It ${how}s 0x82"
		start finds "${lack#*:} --quirk short-memory=$how --quirk no-country=$how" 2 \
			'no N16 at 0x08fffe' 'does not tell its country'
	done
	start finds '--acks off --quirk nak-without-acks' 1 'acks off' 'although acks are off'
	# None of these can show in what a check may do.
	start finds "--quirk short-memory=zero --quirk stale-page --quirk deaf-flash --quirk deaf-slow \
		--quirk deaf-calibration --quirk reset-after-upload --quirk eot-answer" 0
	finish
}

deaf_panels_and_echoing_lines() {
	for panel in '--framing basic' '--framing length --acks off' '--framing crc'; do
		start finds "$panel --quirk deaf-after-frame" 1 'one at a time' ' --pacing single '
		start finds "$panel --quirk deaf-while-sending" 1 'one at a time' ' --pacing single '
		start finds "$panel --quirk echo=collide" 1 'Our own bytes come back'
	done
	start finds '--acks off --quirk echo' 1 'acks off' 'Our own bytes come back'
	start finds '--quirk deaf-page=400 --quirk early-ack' 1 'hears nothing while it changes'
	start finds '--quirk deaf-page' 0 'It shows its page again'
	finish
}

other_rates_mseries_and_no_panel() {
	start finds '--baud 9600 --framing length --quirk garbage' 0 ' --baud 9600 '
	start finds '--baud 4800 --acks off' 0 ' --baud 4800 '
	start finds '--quirk late-start' 0 'at 115200 baud'
	start finds '--protocol mseries --quirk garbage' 0 'M-Series panel at 19200 baud' \
		'It refuses a damaged frame' ' --protocol mseries --background'
	start finds '--protocol mseries --quirk no-nak --quirk deaf-after-frame' 1 'sends no NAK'
	start finds '--protocol mseries --quirk echo --quirk deaf-while-sending' 1 'bytes come back'
	start finds '--protocol mseries --baud 9600' 0 ' --protocol mseries --baud 9600 '
	start advises '--power off' '' 'Not one byte has arrived'
	start advises '--power off --quirk echo' '--baud 19200' 'Only our own bytes come back'
	start advises '--baud 9600' '--baud 115200' 'leave out --baud'
	start advises_on_an_upload
	start advises_on_noise
	finish
}

# advises 'SIMULATOR OPTIONS' 'OPTIONS' TEXT
advises() {
	# shellcheck disable=SC2086 # lists
	sim_start $1 && check 1 $2
	expect_in "No panel answers" "$SAID"
	expect_in "$3" "$SAID"
}

advises_on_an_upload() {
	sim_start --ymodem-poll 200
	printf '\252\226\125\252\132\245\314\063\303\074' >"$TTY"
	sim_wait get state = ymodem
	check 1 --baud 115200
	expect_in "waiting for an upload" "$SAID"
}

advises_on_noise() {
	sim_start --baud 9600
	sim ticker 20 100000
	check 1 --baud 115200
	expect_in "Bytes arrive, but none is an answer" "$SAID"
}

events_do_not_disturb_it() {
	sim_start --pace on
	sim ticker 15 100000
	check 0
	expect_in "It takes 8 commands back to back" "$SAID"
}

a_panel_that_stores_nothing_fails() {
	sim_start
	sim fault frame lose code=3d count=1000
	check 1
	expect_in "FAILED   What is written to 0x08fdfc does not read back" "$SAID"
	expect_eq "$SAID" "${SAID%smartlcdctl attach*}"
}

an_interrupted_check_puts_everything_back() {
	sim_start --quirk no-successive-read
	sim write 0x08fdfe 7
	stty -F "$TTY" 2400 icrnl
	before=$(stty -F "$TTY" -g)
	spawn check "$TTY" --report "$TMP/report"
	sim_wait writes 0x08fdf8 '>' 0
	kill "$PID"
	reap 1
	expect_in Interrupted "$OUT"
	is_unharmed
	expect_eq "$before" "$(stty -F "$TTY" -g)"
	expect_eq "$OUT" "$(smartlcdctl check --replay "$TMP/report")"
}

kept_reports_say_what_they_said() {
	for report in "$REPORTS"/*.txt; do
		expect_eq "$(findings "$report")" "$(smartlcdctl check --replay "$report")"
	done
}

# replays_as SED-SCRIPT: the simulator's report, so changed.
replays_as() {
	sed "$1" "$REPORTS/simulated-slow-topway.txt" >"$TMP/changed"
	OUT=$(smartlcdctl check --replay "$TMP/changed" 2>&1) || true
}

a_replay_goes_by_the_bytes() {
	replays_as 's/$/\r/; /</s/31 2e 30 36/32 2e 30 36/'
	expect_in "firmware 2.06" "$OUT"
	replays_as '/>/s/ 3e / 3f /'
	expect_in "the check does something else here" "$OUT"
	replays_as 20q
	expect_in "the report ends before" "$OUT"
	replays_as '10s/$/ 1/'
	expect_in "changed:10: malformed line" "$OUT"
	replays_as /^smartlcdctl/d
	expect_in "not a report" "$OUT"
}

no_quirk_is_left_out() {
	table=$(dirname "$0")/../../tools/smartlcd-sim/core/quirks.c
	quirks=$(sed -n 's/^\t{ "\([a-z-]*\)", AT.*/\1/p' "$table")
	expect_in deaf-page "$quirks"
	for quirk in $quirks; do
		grep -q -e "--quirk $quirk\b" "$0" || fail "no panel here has $quirk"
	done
}

wrong_usage_and_files() {
	exits 2 "missing argument" check
	exits 2 "too many arguments" check /dev/null --replay x
	exits 1 "not a tty" check /dev/null
	sim_start
	exits 1 "$TMP/no/report" check "$TTY" --report "$TMP/no/report"
	nothing_was_sent
}

run_cases every_framing_and_ack_mode panels_that_lack_something deaf_panels_and_echoing_lines \
	other_rates_mseries_and_no_panel events_do_not_disturb_it a_panel_that_stores_nothing_fails \
	an_interrupted_check_puts_everything_back kept_reports_say_what_they_said \
	a_replay_goes_by_the_bytes no_quirk_is_left_out wrong_usage_and_files
