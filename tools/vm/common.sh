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

# The codename of this machine's Debian, or nothing on another distribution.
debian=$(! grep -qsx ID=debian /etc/os-release || sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)

# shellcheck disable=SC2034 # for the callers
default_kernel=$([ "$debian" = trixie ] && echo 6.12 || echo 6.1)

# The guests are made of Debian's packages, and run this machine's programs.
require_debian() {
	case $debian-$(uname -m) in
	bookworm-x86_64|trixie-x86_64) return ;;
	esac
	die "this needs Debian 12 or 13 on x86-64. From the checkout, start a container:

    docker run --rm -it --platform linux/amd64 -v \"\$PWD\":/src -w /src debian:13
    apt-get update && apt-get install -y make && make demo

To build and install for this machine instead, see docs/install.md."
}

# cached NAME COMMAND...: unless $cache/NAME is complete, run COMMAND in a new,
# empty directory of that name. Safe to call from several checkouts at once.
cached() {
	local dir=$cache/$1
	shift
	[ ! -e "$dir/.complete" ] || return 0
	require_debian
	[[ $cache != *[!-+./@_[:alnum:]]* ]] ||
		die "kernels cannot be built in '$cache'; set SMARTLCD_CACHE to a path without spaces or punctuation"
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
