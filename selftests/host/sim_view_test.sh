#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The simulator's live view, in a real terminal.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

export LC_ALL=C.UTF-8

terminal() {
	tmux -u -f /dev/null -S "$TMP/tmux" "$@"
}

# start OPTION...: the terminal's modes before and after are left in $TMP.
start() {
	SIM=$TMP/sim.ctl
	trap 'terminal capture-pane -p; terminal kill-server' EXIT
	SHELL=/bin/sh terminal new-session -d -x 80 -y 24 "stty -g >$TMP/before
		smartlcd-sim --control $SIM --link $TMP/tty --pace off $*
		echo status \$?; stty -g >$TMP/after; echo ended; exec cat" 9>&-
	shows 'q quit'
}

is_shown() {
	terminal capture-pane -p | grep -q -e "$1"
}

shows() {
	wait_for is_shown "$1"
}

keys() {
	terminal send-keys "$@"
}

start_with_map() {
	cat >"$TMP/map" <<-END
	name;address;options
	temp;0x080000;decimals=1
	count;0x080002;unsigned
	gain;0x020000;float
	温度;0x000080
	trend;0x060000;size=4
	END
	start --load "$TMP/map"
}

values_have_names_and_scales() {
	start_with_map
	sim write 0x080000 -5 -1
	sim write 0x020000 0x41bc0000
	sim write 0x000080 '25\xf8C\x1b'
	sim write 0x080010 7
	sim page 3
	shows 'temp  *-0\.5$'
	shows 'count  *65535$'
	shows 'gain  *23\.5$'
	shows '温度  *25°C\\x1b$'
	shows '0x080010 N16  *7$'
	shows 'page 3 .* brightness [0-9]'
}

the_operator_edits() {
	start_with_map
	keys -- Enter -21.5 Enter Down Enter 65535 Enter Down Enter 1.5 Enter
	keys Down Enter é BSpace ° Enter
	sim_wait read 0x000080 = '\xf8'
	expect_eq "-215 -1 $((0x3fc00000))" "$(sim read 0x080000 2) $(sim read 0x020000)"
	expect_eq 4 "$(sim get events)"
	keys Enter 温 Enter
	shows 'code page lacks'
	keys Down Enter
	shows 'select a number or a string'
	keys PageUp Enter 3276.8 Enter
	shows 'out of range'
	keys Enter 1.25 Enter
	shows 'too many decimals'
	keys Enter 1,5 Enter
	shows 'not a number'
	keys Enter 7 Escape
	keys p 1 Enter
	sim_wait get page = 1
	expect_eq 4 "$(sim get events)"
}

the_operator_presses_touches_and_reboots() {
	start_with_map
	keys p 2 Enter k 5 Enter
	shows 'key 5 down on page 2'
	shows 'key 5 up on page 2'
	keys t 150,180 Enter
	shows 'touch down at 150,180'
	keys c
	sim_wait get cable = out
	keys r
	sim_wait get boots page = 2 0
	keys : 'get boots cable' Enter
	shows '^ 2 out$'
}

a_long_list_scrolls() {
	for n in $(seq 40); do
		echo "v$n $((0x080000 + 2 * n))"
	done >"$TMP/map"
	start --load "$TMP/map"
	keys PageDown PageDown PageDown PageDown PageDown
	shows '^>.* v40 '
	shows '^ smartlcd-sim '
}

a_map_of_fields_gives_an_mseries_panel() {
	echo 'title text x=40 y=120' >"$TMP/map"
	start --load "$TMP/map"
	printf '\1\26\2\4\61\60\0\0\50\0\170\377\377\377\0\0\0Hi\12\326\15' >"$TMP/tty"
	shows '▀ title: Hi'
	keys s 2 Enter t '1 2' Enter
	shows 'switch 2 down'
	shows 'touch at 1,2'
}

quitting_restores_the_terminal() {
	start --load selftests/data/project.xml
	keys q
	shows ended
	shows 'status 0'
	cmp "$TMP/before" "$TMP/after"
}

a_bad_map_is_explained() {
	echo 'temp 0x080001' >"$TMP/map"
	expect_status 1 smartlcd-sim --load "$TMP/map"
	expect_in map:1 "$ERR"
	expect_status 1 smartlcd-sim --protocol topway --load tools/examples/mseries.map
	expect_in 'not for a panel of the family topway' "$ERR"
}

command -v tmux >/dev/null || skip_all "tmux is not on PATH"
run_cases values_have_names_and_scales the_operator_edits \
	the_operator_presses_touches_and_reboots a_long_list_scrolls \
	a_map_of_fields_gives_an_mseries_panel quitting_restores_the_terminal a_bad_map_is_explained
