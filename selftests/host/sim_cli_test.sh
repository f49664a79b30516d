#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The simulator's command line, transports, uploads and screenshots.

dir=$(mktemp -d) || exit
tests=0
trap 'stop; rm -rf "$dir"' EXIT

start() {
	smartlcd-sim --control "$dir/ctl" --background --pace off "$@" >"$dir/log"
}

ctl() {
	smartlcd-sim --control "$dir/ctl" ctl "$@"
}

await() {
	ctl wait 20000 "$@" >/dev/null
}

eventually() {
	for _ in $(seq 400); do
		"$@" && return
		sleep 0.05
	done
	return 1
}

stop() {
	[ ! -S "$dir/ctl" ] || { ctl quit && [ ! -e "$dir/ctl" ]; }
}

check() {
	tests=$((tests + 1))
	if "$1" && stop; then echo "ok $tests $1"; else echo "not ok $tests $1"; fi
	stop
}

exits() {
	wanted=$1
	shift
	"$@" >/dev/null 2>"$dir/error"
	[ $? = "$wanted" ] && [ -s "$dir/error" ]
}

show_page() {
	printf '\252\160\0%b\314\063\303\074' "\\0$1"
}

wrong_usage_is_refused() {
	exits 2 smartlcd-sim --nonsense 1 && exits 2 smartlcd-sim --baud &&
		exits 2 smartlcd-sim --framing=x && grep -q 'basic|length|crc' "$dir/error" &&
		exits 2 smartlcd-sim --quirk nonsense && exits 2 smartlcd-sim --quirk echo=2 &&
		exits 2 smartlcd-sim ctl get page && exits 1 ctl get page &&
		smartlcd-sim --version | grep -q '^smartlcd-sim [0-9]'
}

other_files_are_not_replaced() {
	echo kept >"$dir/file"
	for option in --link --socket --device --control; do
		exits 1 smartlcd-sim $option "$dir/file" || return
	done
	[ "$(cat "$dir/file")" = kept ] && start --link "$dir/tty" &&
		exits 1 start --link "$dir/tty" && [ "$(readlink "$dir/tty")" = "$(ctl get tty)" ]
}

every_option_is_documented() {
	for name in $(smartlcd-sim --help | sed -n 's/^  --\([a-z-]*\).*/\1/p'); do
		grep -qE "\`(--)?${name}[\` ]" docs/simulator.md || return
		sed 's/\\-/-/g' tools/smartlcd-sim/smartlcd-sim.1 | grep -q -e "--$name" || return
	done
	[ "$name" = quirk ]
}

every_quirk_is_documented_and_tested() {
	for name in $(smartlcd-sim --help | sed -n 's/^  --quirk \([a-z-]*\).*/\1/p'); do
		grep -q "\`$name\`" docs/simulator.md &&
			grep -q "quirk $name" selftests/host/sim_cases/quirks.txt &&
			sed 's/\\-/-/g' tools/smartlcd-sim/smartlcd-sim.1 | grep -q "^$name" || return
	done
	[ "$name" = no-nak ]
}

a_pty_survives_reopening_and_hangup() {
	start --link "$dir/tty" --view log &&
		show_page 1 >"$dir/tty" && await get page = 1 &&
		show_page 2 >"$dir/tty" && await get page = 2 &&
		[ "$(ctl hangup)" = "$(readlink "$dir/tty")" ] &&
		show_page 3 >"$dir/tty" && await get page = 3 &&
		exits 1 ctl page 1000 && kill "$(ctl get pid)" &&
		eventually test ! -L "$dir/tty" && grep -q 'host  > disp_page 00 03' "$dir/log"
}

a_socket_serves_one_host_after_another() {
	start --socket "$dir/line" || return
	# A second simulator stands in for the host.
	for page in 1 2; do
		smartlcd-sim --connect "$dir/line" --control "$dir/host$page" --background \
			>/dev/null || return
		smartlcd-sim --control "$dir/host$page" ctl send "aa70000${page}cc33c33c"
		smartlcd-sim --control "$dir/host$page" ctl wait 20000 get stray = 2 >/dev/null
		acked=$?
		smartlcd-sim --control "$dir/host$page" ctl quit
		[ $acked = 0 ] && [ "$(ctl get page)" = $page ] || return
	done
}

a_device_is_a_line() {
	start --link "$dir/tty" &&
		smartlcd-sim --device "$dir/tty" --control "$dir/far" --background >/dev/null ||
		return
	ctl send aa700004cc33c33c && await get stray = 2
	acked=$?
	page=$(smartlcd-sim --control "$dir/far" ctl get page)
	smartlcd-sim --control "$dir/far" ctl quit && [ $acked = 0 ] && [ "$page" = 4 ]
}

a_wait_holds_up_nobody_else() {
	start || return
	await get page = 9 &
	ctl page 9 && wait $!
}

whole_spaces_go_through_files() {
	head -c 262144 /dev/urandom >"$dir/in"
	start && ctl load flash 0 "$dir/in" && ctl save flash 0 262144 "$dir/out" &&
		cmp "$dir/in" "$dir/out" &&
		[ "$(ctl peek flash 0 262144)" = "$(od -An -v -tx1 "$dir/in" | tr -d ' \n')" ]
}

# shellcheck disable=SC2094 # it is a tty
lrzsz_uploads_a_batch() {
	head -c 300001 /dev/urandom >"$dir/a.bin"
	echo short >"$dir/b.bin"
	start --link "$dir/tty" --ymodem-poll 300 --acks off && ctl fault data corrupt nth=5 offset=9 &&
		printf '\252\226\125\252\132\245\314\063\303\074' >"$dir/tty" &&
		timeout 60 sb -k -q "$dir/a.bin" "$dir/b.bin" <"$dir/tty" >"$dir/tty" 2>/dev/null &&
		await get uploads boots malformed = 2 2 1 &&
		ctl file-save A.BIN "$dir/out" && cmp "$dir/a.bin" "$dir/out" &&
		ctl file-save b.bin "$dir/out" && cmp "$dir/b.bin" "$dir/out"
}

# gzip checks the deflate stream, once given a header of its own in place of zlib's.
a_screenshot_holds_the_pixels() {
	start --protocol mseries --link "$dir/tty" &&
		printf '\1\20\2\4\63\60\0\0\0\0\1\2\3\12\212\15' >"$dir/tty" &&
		await pixel 0 0 = 010203 && ctl screenshot "$dir/s.png" || return
	{ printf '\37\213\10\0\0\0\0\0\0\0'; tail -c +44 "$dir/s.png"; } |
		gzip -dc >"$dir/rows" 2>/dev/null
	[ "$(wc -c <"$dir/rows")" = $((480 * 2401)) ] &&
		[ "$(od -An -N5 -tx1 "$dir/rows")" = ' 00 01 02 03 00' ]
}

random_bytes_do_no_harm() {
	for options in '--parse scan' '--parse implied' '--framing crc' '--protocol mseries' \
		'--quirk garbage --host-baud 1200' '--quirk deaf-after-frame --protocol mseries'; do
		# shellcheck disable=SC2086 # two words
		start --link "$dir/tty" --view log $options &&
			head -c 500000 /dev/urandom >"$dir/tty" &&
			await get rx_bytes = 500000 && stop || return
	done
}

# A script may start the next one at the same paths at once.
quit_answers_once_the_paths_are_free() {
	for _ in $(seq 30); do
		smartlcd-sim --background --control "$dir/quit" --link "$dir/link" >/dev/null &&
			smartlcd-sim --control "$dir/quit" ctl quit &&
			[ ! -e "$dir/quit" ] && [ ! -L "$dir/link" ] || return
	done
}

check wrong_usage_is_refused
check quit_answers_once_the_paths_are_free
check other_files_are_not_replaced
check every_option_is_documented
check every_quirk_is_documented_and_tested
check a_pty_survives_reopening_and_hangup
check a_socket_serves_one_host_after_another
check a_device_is_a_line
check a_wait_holds_up_nobody_else
check whole_spaces_go_through_files
check lrzsz_uploads_a_batch
check a_screenshot_holds_the_pixels
check random_bytes_do_no_harm
echo "1..$tests"
