# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the host-side scripts that set up and boot guests.

set -euo pipefail

vm=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
top=${vm%/tools/vm}
cache=${SMARTLCD_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/smartlcd}
PATH=$PATH:/usr/sbin:/sbin
export top

say() {
	echo "smartlcd: $*" >&2
}

die() {
	say "$@"
	exit 1
}

# cached NAME COMMAND...: unless $cache/NAME is complete, run COMMAND in a new,
# empty directory of that name. Safe to call from several checkouts at once.
cached() {
	local dir=$cache/$1
	shift
	[ ! -e "$dir/.complete" ] || return 0
	mkdir -p "$cache"
	(
		if ! flock -n 9; then
			say "waiting for another process to prepare $dir"
			flock 9
		fi
		[ ! -e "$dir/.complete" ] || exit 0
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir"
		"$@" >&2
		touch .complete
	) 9>"$dir.lock"
}

# A short digest of some files, for naming what is made from them.
digest() {
	cat "$@" | sha256sum | cut -c1-8
}

# Run an apt tool on package lists of our own. That needs no root, and gives
# ARM packages without adding an architecture to the machine.
private_apt() {
	local tool=$1 state=$cache/apt
	shift
	"$tool" -qq -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state" \
		-o APT::Architecture=amd64 -o APT::Architectures=amd64,armhf \
		-o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3 \
		-o Acquire::Languages=none "$@"
}

# The archive drops superseded kernels, so old lists name files that are gone.
refresh_lists() {
	command -v apt-get >/dev/null ||
		die "filling $cache takes Debian 12's apt; copy it from such a machine, or use a container"
	mkdir -p "$cache/apt/lists/partial"
	(
		flock 9
		[ -z "$(find "$cache/apt" -name updated -mmin -60)" ] || exit 0
		private_apt apt-get update --error-on=any
		touch "$cache/apt/updated"
	) 9>"$cache/apt.lock"
}

# depends PACKAGE PATTERN: print the dependencies that match.
depends() {
	refresh_lists
	private_apt apt-cache depends "$1" | sed -n 's/^ *Depends: //p' | grep -E "$2"
}

# unpack DIRECTORY PACKAGE...: download packages and extract, not install, them.
unpack() {
	local dir=$1 deb
	shift
	say "downloading $*"
	refresh_lists
	private_apt apt-get download "$@"
	for deb in ./*.deb; do
		dpkg-deb -x "$deb" "$dir"
		rm "$deb"
	done
}
