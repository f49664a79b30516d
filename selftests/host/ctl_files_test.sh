#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Map files, projects and images, as smartlcdctl reads them.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=../lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=../lib/ctl.sh
. "$(dirname "$0")/../lib/ctl.sh"

PROJECT=$(dirname "$0")/../data/project.xml
MAP=${PROJECT%.xml}.map
WANTED=$(grep -v '^#' "$MAP")

# Both take the file on standard input.
gives() {
	expect_status 0 smartlcdctl load --print - ${2:+--encoding "$2"}
	expect_eq "$1" "$OUT"
}

refused() {
	exits 1 "$1" load --print -
}

# project NAME...: with an N16's type, on one line.
project() {
	printf '<Project>'
	printf '<TNode name="%s" type="1299"/>' "$@"
	printf '</Project>'
}

files_as_people_save_them() {
	for file in "$MAP" "$PROJECT"; do
		gives "$WANTED" <"$file"
		{ printf '\357\273\277\n\n'; cat "$file"; } | gives "$WANTED"
		sed 's/$/\r/' "$file" | gives "$WANTED"
		tr '\n' '\r' <"$file" | gives "$WANTED"
		sed 's/^/\t/; s/ \(0x\|type\)/\t\t\1/; G' "$file" | gives "$WANTED"
		sed 's/0x0[0-9a-f]\{5\}\|size\|array\|TNode\|name=/\U&/g' "$file" | gives "$WANTED"
		for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32 GBK; do
			sed 's/$/\r/' "$file" | iconv -f UTF-8 -t "$encoding" | gives "$WANTED"
		done
	done
	printf 'a\302\2400x080000 # 25\260\nb 0x080002#\377' | gives "$(lines 'a 0x080000' 'b 0x080002')"
}

other_encodings_are_named_or_mentioned() {
	printf '\316\302 0x080000' | { gives '温 0x080000' && expect_in "read as GBK" "$ERR"; }
	printf '\n\351 0x080000' | refused ":2: not text in the file's encoding; name that with"
	printf 'temp\351rature 0x080000' | refused ":1: not text in the file's encoding"
	printf 'caf\351 0x080000' | gives 'café 0x080000' cp1252
	{ echo '<?xml version="1.0" encoding="windows-1251"?>'; project 0x080000-Да; } |
		iconv -f UTF-8 -t CP1251 | gives 'Да 0x080000'
	exits 1 "cannot read klingon" load --print --encoding klingon "$PROJECT"
}

a_bad_map_names_its_line() {
	lines 'a 0x080000' '' 'b 0x080002 decimals=19' | refused ":3: b: decimals=N is for"
	lines 'a 0x080000' 'a 0x080000' | gives 'a 0x080000'
	lines '#' 'a 0x080000' 'a 0x080002' | refused ":3: a: already defined differently on line 2"
	printf '\033[2J 0x080000' | refused ':1: \x1b[2J: '
	printf 'a 0x080000\nb 0x08\0000002' | refused ":2: not text"
	printf '\377\376#\0\n\0\0\330a\0' | refused ":2: not text"
	exits 1 "Is a directory" load --print "$TMP"
}

a_bad_project_names_its_node() {
	project 0x080001-odd | refused ":1: 0x080001-odd: the address must be"
	project Level | refused "Level: a variable's name must start with its address"
	project 0x060000-trend | refused "a graph needs size"
	project '0x040000_(65536x65536)' | refused "1 to 98304 bytes"
	head -n 8 "$PROJECT" | refused ":9: bad XML"
	echo '<html/>' | refused "not a TOPWAY editor project"
	echo '<!DOCTYPE Project [<!ENTITY a "b">]><Project/>' | refused "DOCTYPE"
}

names_do_not_depend_on_order() {
	project 0x080002-a 0x080000-a 0x080004-a_080000 0x080002-a |
		gives "$(lines 'a_080002 0x080002' 0x080000 'a_080000 0x080004')"
	project 0x080004-a_080000 0x080000-a 0x080002-a |
		gives "$(lines 'a_080000 0x080004' 0x080000 'a_080002 0x080002')"
	long=$(printf %018d 0 | sed s/0/温/g)
	project "0x080000-${long}一二三四" "0x080002-${long}一二三五" "0x080004-x${long}一二三" |
		gives "$(lines "${long}_080000 0x080000" "${long}_080002 0x080002" \
			"x${long}一二 0x080004")"
}

nested() {
	printf '<Project>'
	printf '<TNode>%.0s' $(seq 2 "$1")
	printf '</TNode>%.0s' $(seq 2 "$1")
	printf '</Project>'
}

limits_are_exact() {
	seq -f 'v%g 0x080000' 4096 | gives "$(seq -f 'v%g 0x080000' 4096)"
	seq -f 'v%g 0x080000' 4097 | refused ":4097: too many variables"
	# shellcheck disable=SC2046 # one node a word
	project $(seq -f 0x080000-v%g 4097) | refused "too many variables"
	nested 64 | gives ""
	nested 65 | refused "the limit is 64"
	{ echo 0x080000; yes '# filling' | head -c $((16 * 1024 * 1024 - 9)); } >"$TMP/big"
	gives 0x080000 <"$TMP/big"
	echo >>"$TMP/big"
	refused "the limit is 16 MiB" <"$TMP/big"
	yes | refused "the limit is 16 MiB"
}

bad_images_are_refused() {
	printf 'P4 8 2\n\377' | exits 1 "fewer pixels" bitmap logo -
	printf 'P4 8 1\n\377\377' | exits 1 "more data" bitmap logo -
	printf 'P1 2 1 0 2' | exits 1 "must be 0 or 1" bitmap logo -
	printf 'P1 0 1 ' | exits 1 "at least 1" bitmap logo -
	printf 'P4 4294967297 1 ' | exits 1 "too large" bitmap logo -
	printf 'P5 1 1 255 x' | exits 1 "not a PBM" bitmap logo -
	printf '\211PNG\r\n' | exits 1 "not a PBM" bitmap logo -
	printf '\377\330\377\340' | exits 1 "not a PBM" bitmap logo -
	printf '\357\273\277P1 2 1 0 2' | exits 1 "must be 0 or 1" bitmap logo -
}

run_cases files_as_people_save_them other_encodings_are_named_or_mentioned \
	a_bad_map_names_its_line a_bad_project_names_its_node names_do_not_depend_on_order \
	limits_are_exact bad_images_are_refused
