# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Plays what a release was seen to do. Source lib.sh first.
#
# In a transcript, "$ " starts a command, which must succeed, and the lines up to the
# next are shell patterns for its output. They must match all of it, unless the last
# is "...", which lets a later release put other lines among them.

RELEASES=$(cd "$(dirname "$0")" && pwd)

# matches EXPECTED SEEN: two files.
matches() {
	open='' missing=''
	while IFS= read -r pattern; do
		[ "$pattern" != ... ] || open=1
	done <"$1"
	{
		while IFS= read -r pattern && [ "$pattern" != ... ]; do
			missing=1
			while IFS= read -r seen <&3; do
				# shellcheck disable=SC2254 # it is a pattern
				case $seen in
				$pattern) missing='' && break ;;
				esac
				[ -n "$open" ] || break
			done
			[ -z "$missing" ] || return 1
		done
		[ -n "$open" ] || { ! IFS= read -r seen <&3 && [ -z "$seen" ]; }
	} <"$1" 3<"$2"
}

play_command() {
	eval "$command" </dev/null >"$TMP/seen" 4<&- || fail "$command: status $?"
	matches "$TMP/expected" "$TMP/seen" ||
		fail "$(echo "$command: expected"; cat "$TMP/expected"; echo "but saw"; cat "$TMP/seen")"
}

# play RELEASE/NAME. The commands run in this shell, with the release's folder in DATA.
play() {
	command='' DATA=$RELEASES/${1%/*}
	while IFS= read -r entry <&4; do
		case $entry in
		'' | '#'*) ;;
		'$ '*)
			[ -z "$command" ] || play_command
			command=${entry#??}
			: >"$TMP/expected"
			;;
		*) printf '%s\n' "$entry" >>"$TMP/expected" ;;
		esac
	done 4<"$DATA/${1#*/}.txt"
	[ -n "$command" ] || fail "$1 is empty"
	play_command
}

# status COMMAND...: print its output and then its exit status. Messages are not held.
status() {
	"$@" 2>/dev/null && echo "status 0" || echo "status $?"
}

# modes DIRECTORY
modes() {
	(export LC_ALL=C && cd "$1" && find . -maxdepth 1 -type f | sort | xargs stat -c '%a %n') |
		sed 's| \./| |'
}

# show FILE...: each file in SYS, which must hold one whole line.
show() {
	for file; do
		IFS= read -r value <"$SYS/$file" || return
		echo "$file: $value"
	done
}
