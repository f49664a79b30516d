#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The binding and the example overlays.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

dir=tools/devicetree

# apply NAME EXAMPLE [SED SCRIPT]: make NAME.dtb, the board with that overlay. dtc must not warn.
apply() {
	sed "${3-}" "$dir/smartlcd-$2.dtso" >"$TMP/$1.dts"
	expect_status 0 dtc -@ -o "$TMP/$1.dtbo" "$TMP/$1.dts"
	expect_eq '' "$ERR"
	dtc -q -@ -o "$TMP/board" selftests/data/board.dts
	fdtoverlay -i "$TMP/board" -o "$TMP/$1.dtb" "$TMP/$1.dtbo"
}

the_binding_is_a_valid_schema() {
	expect_status 0 dt-doc-validate -u "$dir" "$dir/smartlcd.yaml"
	expect_eq '' "$OUT$ERR"
}

# dt-validate takes seconds to start, and its status says nothing: one run judges all the trees.
good_nodes_pass_and_bad_ones_do_not() {
	apply good-serdev serdev
	expect_eq topway,smart-lcd "$(fdtget "$TMP/good-serdev.dtb" /serial/display compatible)"
	apply good-mseries serdev 's/"topway,smart-lcd";/"winstar,m-series";/'
	apply good-spi spi
	expect_eq winstar,m-series "$(fdtget "$TMP/good-spi.dtb" /spi/display@0 compatible)"
	apply good-interrupt spi 's|// interrupt|interrupt|'
	dt-extract-example "$dir/smartlcd.yaml" | dtc -q -o "$TMP/good-examples.dtb"
	dtc -q -o "$TMP/good-1.1.0.dtb" selftests/release/1.1.0/board.dts

	apply bad-rate serdev 's/115200/115201/'
	apply bad-label serdev 's|"front"|"../front"|'
	apply bad-property serdev 's/hw-flow-control/flow-control/'
	apply bad-polling-uart serdev 's/hw-flow-control/poll-interval = <5>/'
	apply bad-clock spi 's/2000000/2000001/'
	apply bad-family spi 's/winstar,m-series/topway,smart-lcd/'
	apply bad-baud-on-spi spi 's/spi-cpha/current-speed = <9600>/'

	expect_status 0 dt-validate -s "$dir" "$TMP"/*.dtb
	lines=$(printf '%s\n' "$OUT" "$ERR" | grep -E '\.dtb: display|smartlcd.yaml: ')
	expect_eq '' "$(echo "$lines" | grep -v '/bad-[a-z-]*\.dtb: ' || true)"
	for tree in "$TMP"/bad-*.dtb; do
		expect_in "$tree" "$lines"
	done
}

for program in dtc fdtoverlay dt-validate; do
	command -v $program >/dev/null || skip_all "$program is not on PATH"
done
run_cases the_binding_is_a_valid_schema good_nodes_pass_and_bad_ones_do_not
