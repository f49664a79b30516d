#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Maps as a spreadsheet saves them.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

TABLE=$(dirname "$0")/../data/table.csv
WANTED='temp 0x080000 decimals=1
count 0x080002 unsigned async volatile
0x080004
温度 0x020000 decimals=2
trend 0x060000 size=200'

# gives LINE...: from standard input, and without a word.
gives() {
	expect_status 0 smartlcdctl load --print -
	expect_eq "$(lines "$@")" "$OUT"
	expect_eq "" "$ERR"
}

# blames 'LINE...' [MESSAGE...]: exactly these lines are named.
blames() {
	exits 1 "" load --print -
	expect_eq "$1" "$(echo "$ERR" | sed -n 's/^smartlcdctl: -:\([0-9]*\):.*/\1/p' | xargs)"
	shift
	for part; do
		expect_in "$part" "$ERR"
	done
}

separators_encodings_and_cases() {
	gives "$WANTED" <"$TABLE"
	tr , ';' <"$TABLE" | sed 's/$/;;\r/' | gives "$WANTED"
	tr , '\t' <"$TABLE" | iconv -f UTF-8 -t UTF-16 | gives "$WANTED"
	sed 's/,/ , /g; 2s/.*/\U&/; s/yes/TRUE/; s/0x/0X/' "$TABLE" | tr '\n' '\r' | gives "$WANTED"
	printf 'name,address,unit\ntemp,0x080000,\260C\n' | gives 'temp 0x080000'
	printf 'name,address,note\na,0x080000,Zo\353 B\n温度,0x080002,\n' |
		gives 'a 0x080000' '温度 0x080002'
}

titles_gaps_and_comments() {
	lines 'sep=,' '"Boiler" panel,,' 'Address,Main Street 5' ',,' ',#,Name,VP address (hex),Notes' \
		'' ',1,a,0x080000,"two' 'lines"' ',,,,only a note' '# ,2,b,0x080002,"' ',3,c,524292,' |
		gives 'a 0x080000' 'c 0x080004'
	lines '# name,address,decimals' 'a,0x080000,1.0' | gives 'a 0x080000 decimals=1'
	lines 'decimals;address' '"2,0";0x080000' '-;0x080002' | gives '0x080000 decimals=2' 0x080002
	lines 'name,address,options' 'a,0x080000,unsigned,decimals=1 # tenths' |
		gives 'a 0x080000 unsigned decimals=1'
}

no_header_is_needed() {
	lines 'a,0x080000,decimals=1 unsigned' ',0x080002,' '0x080004,unsigned' \
		'"name","0x080006","async",# a remark, too' |
		gives 'a 0x080000 unsigned decimals=1' 0x080002 '0x080004 unsigned' 'name 0x080006 async'
	lines 'sep=;' 'address;0x080000' | gives 'address 0x080000'
}

fields_have_columns_too() {
	lines 'fg,name,address,x,y,font,layer' '#ffc000,t,Text,0,20,4,Icon' ',p,picture,1,0,0,' |
		gives 't text x=0 y=20 font=4 fg=ffc000 layer=icon' 'p picture x=1 y=0'
}

a_good_map_is_never_a_table() {
	printf '#name\taddress\tsize\na\t0x080000\tunsigned # b,0x080002; c;0x080004\n' |
		gives 'a 0x080000 unsigned'
}

nothing_is_dropped_in_silence() {
	lines 'name,address,Decimls' 'a,0x080000,1' | {
		expect_status 0 smartlcdctl load --print -
		expect_in "ignoring columns with unknown headings: 'Decimls'" "$ERR"
	}
	lines 'a,0x080000' 'b 0x080002' 'name,address' 'c,0x080004' | blames '1 2' "above the header"
	lines 'name,address,Variable' | blames 1 "columns 1 and 3 both give the name"
	lines 'name,address' 'a,8.00E+02' 'b,off' | blames '2 3'
	lines 'a,0x080000' '#REF!,0x080002' 'b,80000' | blames '2 3'
	printf 'PK\3\4\0' | exits 1 "save it as CSV" load --print -
}

every_bad_line_is_named() {
	lines 'name,address,decimals,float,note' 'a,0x080001' 'b,80000' 'ok,0x080000' 'c,' \
		'oil temp,0x080002' 'd,0x080004,#N/A' '#NAME?,0x080006' 'e,0x020000,,perhaps' \
		'f,0x080008,,,"5 inch' 'g,0x08000a,1.5,,"x"' 'ok,0x08000c' 'h,0x08000e,1 async' |
		blames '2 3 5 6 7 8 9 10 11 12 13' ":2: a: the address must be a multiple" \
			":3: b: address '80000': it could be decimal or hexadecimal" \
			":7: d: decimals '#N/A'" ":9: e: float 'perhaps': use yes or no" \
			":11: g: decimals '1.5': use a whole number" \
			":10: a quote is not closed" ":12: ok: already defined differently on line 4"
	lines 'a 0x080001 # x, 2' 'b 0x080002' 'c' 'd 0x080004 decimals=1,5' |
		blames '1 3 4' ":4: d: decimals=N is for"
	lines '<Project>' '<TNode name="0x080001"/>' '<TNode name="0x080002"/>' \
		'<TNode name="0x060000"/>' '</Project>' | blames '2 4'
}

limits_are_exact() {
	gap=$(printf %0254d 0 | tr 0 ,)
	lines "a$gap,0x080000,,," | gives 'a 0x080000'
	lines 'b,0x080002' "a$gap,,0x080000" | blames 2 "the limit is 256"
	lines "a,0x080000,async$(printf %1100s '')unsigned" | blames 1 "too long"
	seq -f 'v%g,0x080000' 4099 | blames 4097 "too many variables"
}

run_cases separators_encodings_and_cases titles_gaps_and_comments no_header_is_needed \
	fields_have_columns_too a_good_map_is_never_a_table nothing_is_dropped_in_silence \
	every_bad_line_is_named limits_are_exact
