# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# TAP, a private simulator and an attached panel, for tests in POSIX sh.
#
#	. "$(dirname "$0")/../lib/lib.sh"
#	page_is_shown() {
#		lcd_setup --framing crc
#		put panel/page 3
#		expect_eq 3 "$(sim get page)"
#	}
#	lcd_require
#	run_cases page_is_shown

WAIT_S=20

skip_all() {
	echo "1..0 # SKIP $*"
	exit 4
}

# lcd_require [uart|usb|PROGRAM]...: skip the program unless it can run here.
# shellcheck disable=SC2120 # the arguments are optional
lcd_require() {
	grep -qs '^smartlcd ' /proc/tty/ldiscs || skip_all "the smartlcd module is not loaded"
	[ "$(id -u)" = 0 ] || skip_all "must be run as root"
	for need in smartlcd-sim smartlcdctl "$@"; do
		case $need in
		uart) [ -n "${SMARTLCD_UART_PEER-}" ] || skip_all "no UART with a peer" ;;
		usb) [ -n "${SMARTLCD_USB_PEER-}" ] || skip_all "no USB adapter with a peer" ;;
		*) command -v "$need" >/dev/null || skip_all "$need is not on PATH" ;;
		esac
	done
}

# These two end the case, unless they are called within $(...) or a pipeline.
fail() {
	echo "$*" >&2
	exit 1
}

skip() {
	echo "$*" >"$TMP/skipped"
	exit 0
}

# expect_eq EXPECTED SEEN
expect_eq() {
	[ "$1" = "$2" ] || fail "expected '$1', got '$2'"
}

# expect_in PART TEXT
expect_in() {
	case $2 in
	*"$1"*) ;;
	*) fail "expected '$1' in '$2'" ;;
	esac
}

# expect_status STATUS COMMAND...: its output is left in OUT and its errors in ERR.
expect_status() {
	wanted=$1 status=0
	shift
	OUT=$("$@" 2>"$TMP/stderr") || status=$?
	ERR=$(cat "$TMP/stderr")
	[ "$status" = "$wanted" ] || fail "$*: status $status, not $wanted: $OUT $ERR"
}

# wait_for COMMAND...: until it succeeds.
wait_for() {
	for_tenths=$((WAIT_S * 10))
	until "$@"; do
		for_tenths=$((for_tenths - 1))
		[ "$for_tenths" -gt 0 ] || fail "gave up waiting for: $*"
		sleep 0.1
	done
}

# sim REQUEST...: ask the simulator started last, or the one whose socket is in SIM.
sim() {
	smartlcd-sim --control "$SIM" ctl "$@"
}

# sim_wait QUERY OP VALUE
sim_wait() {
	sim wait "${WAIT_S}000" "$@" >/dev/null || fail "gave up waiting for: $*"
}

# sim_start [uart|usb] [OPTION...]: unpaced, unless told otherwise. Sets SIM and TTY.
sim_start() {
	peer='' sims=$((${sims:-0} + 1))
	SIM=$TMP/sim$sims.ctl
	case ${1-} in
	uart) peer=$SMARTLCD_UART_PEER TTY=$SMARTLCD_UART ;;
	usb) peer=$SMARTLCD_USB_PEER TTY=$("$SMARTLCD_USB_CTL" plug) ;;
	esac
	if [ -n "$peer" ]; then
		shift
		echo "$TTY" >>"$TMP/ports"
		dd if="$peer" iflag=nonblock of=/dev/null 2>/dev/null || true
		set -- --device "$peer" "$@"
	fi
	smartlcd-sim --background --control "$SIM" --pace off "$@" >"$TMP/ready" 9>&- ||
		fail "the simulator did not start"
	[ -n "$peer" ] || read -r _ TTY <"$TMP/ready"
}

# Set SYS and DEV to the panel on TTY. Fails if there is none.
lcd_find() {
	for SYS in /sys/class/smartlcd/smartlcd*; do
		DEV=/dev/${SYS##*/}
		{ read -r its_tty <"$SYS/tty"; } 2>/dev/null || continue
		[ "/dev/$its_tty" != "$TTY" ] || return 0
	done
	SYS='' DEV=''
	return 1
}

# lcd_attach [OPTION...]: attach TTY with these options of smartlcdctl's.
# shellcheck disable=SC2120 # the arguments are optional
lcd_attach() {
	smartlcdctl attach "$TTY" --background "$@" >"$TMP/attach.log" 2>&1 9>&- || true
	lcd_find || fail "cannot attach $TTY: $(cat "$TMP/attach.log")"
}

# Wait for the link, quieten the driver and clear the simulator's counters.
lcd_settle() {
	wait_for reads state up
	put heartbeat_ms 0
	put timeout_ms 10000
	reads protocol mseries || read -r _ <"$SYS/panel/page"
	sim clear
	settled="${settled-} $SIM"
}

# lcd_setup [uart|usb] [SIMULATOR OPTION...]: all of the above.
lcd_setup() {
	sim_start "$@"
	case " $* " in
	*" mseries "*) lcd_attach --protocol mseries ;;
	*) lcd_attach ;;
	esac
	lcd_settle
}

# Excuse malformed frames and stray bytes in this case.
lcd_noisy() {
	noisy=1
}

ctl() {
	smartlcdctl -d "$DEV" "$@"
}

# Files are relative to SYS. reads FILE TEXT is a condition; the others end the case.
reads() {
	{ IFS= read -r first_line <"$SYS/$1"; } 2>/dev/null && [ "$first_line" = "$2" ]
}

# put FILE TEXT
put() {
	printf '%s\n' "$2" >"$SYS/$1" || fail "cannot write '$2' to $1"
}

# put_fails FILE TEXT MESSAGE. A shell's own printf would not name the error.
put_fails() {
	! refusal=$(printf '%s\n' "$2" | dd of="$SYS/$1" bs=8192 conv=notrunc 2>&1) ||
		fail "$1 took '$2'"
	expect_in "$3" "$refusal"
}

check_wires() {
	[ -z "${noisy-}" ] || return 0
	for SIM in ${settled-}; do
		counts=$(sim get malformed stray)
		[ "$counts" = "0 0" ] || fail "malformed frames and stray bytes: $counts"
	done
}

# clean_up DIRECTORY: detach from its simulators and stop them.
clean_up() {
	# A pty hangs up when its simulator goes; a real port does not.
	[ ! -e "$1/ports" ] || while read -r TTY; do
		! lcd_find || ctl detach
	done <"$1/ports"
	for SIM in "$1"/*.ctl; do
		[ ! -S "$SIM" ] || sim quit
	done
	rm -rf "$1"
} >/dev/null 2>&1

# run_cases FUNCTION...: each in a subshell with "set -e" and its own TMP. Then exit.
run_cases() {
	top=$(mktemp -d) && mkfifo "$top/lifeline" || exit
	# Reads to the end of the pipe, which comes however this shell dies.
	{
		read -r _ <"$top/lifeline"
		clean_up "$top/case"
		rm -rf "$top"
	} >/dev/null 2>&1 &
	exec 9>"$top/lifeline"

	printf 'TAP version 13\n1..%d\n' $#
	TMP=$top/case number=0 failed=0
	for name; do
		number=$((number + 1))
		mkdir "$TMP"
		(set -e; $name; check_wires) >"$top/log" 2>&1
		status=$?
		if [ $status != 0 ]; then
			sed 's/^/# /' "$top/log"
			echo "not ok $number $name"
			failed=1
		elif [ -e "$TMP/skipped" ]; then
			echo "ok $number $name # SKIP $(cat "$TMP/skipped")"
		else
			echo "ok $number $name"
		fi
		clean_up "$TMP"
	done
	exit $failed
}
