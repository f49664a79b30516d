# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # common.sh sets cache and debian
# Download from any of Debian's suites, through the mirror that this machine uses.
# The package lists are our own. That needs no root, and adds neither a suite nor
# an architecture to the machine.

# private_apt TOOL ARGUMENT...: run an apt tool on the suite in use.
private_apt() {
	local tool=$1
	shift
	"$tool" -qq -o Dir::State::Lists="$apt_state/lists" -o Dir::Cache="$apt_state" \
		-o Dir::State::status=/dev/null -o APT::Sandbox::User="$(id -un)" \
		-o Acquire::Retries=3 -o Acquire::Languages=none "${apt_options[@]}" "$@"
}

# find_archive LABEL: print where the machine gets the archive with this label.
find_archive() {
	local apt_state=$cache/apt-machine apt_options=()

	mkdir -p "$apt_state/lists/partial"
	(
		flock 9
		# Sources other than Debian's may be broken.
		is_fresh || { private_apt apt-get update >&2 || true; touch "$apt_state/updated"; }
	) 9>"$apt_state.lock"
	# shellcheck disable=SC2016 # for apt to expand
	private_apt apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p
}

# The archive drops superseded kernels, so old lists name files that are gone.
is_fresh() {
	[ -n "$(find "$apt_state" -name updated -mmin -60)" ]
}

debian_mirror() {
	local mirror=${SMARTLCD_MIRROR:-$(find_archive Debian)}

	if [ -z "$mirror" ]; then
		rm -f "$cache/apt-machine/updated"
		die "apt reaches no Debian mirror; set SMARTLCD_MIRROR to one"
	fi
	echo "$mirror"
}

# sources SUITE: print its sources.list.
sources() {
	local key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]' mirror security

	mirror=$(debian_mirror)
	echo "deb $key $mirror $1 main"
	case $1 in
	*-backports)
		echo "deb $key $mirror ${1%-*} main" ;;
	bookworm)
		# Its Linux 6.12 is only there.
		security=$(find_archive Debian-Security)
		echo "deb $key ${security:-${mirror%/}-security} $1-security main" ;;
	esac
	[ "$1" != "$debian" ] || echo "deb-src $key $mirror $1 main"
}

# use_suite SUITE: where the functions below get their packages.
use_suite() {
	local architectures=amd64

	[ "$1" != "$debian" ] || architectures+=,armhf
	apt_state=$cache/apt-$1
	apt_options=(-o Dir::Etc::SourceList="$apt_state/sources.list" -o Dir::Etc::SourceParts=-
		     -o Dir::Etc::Preferences=/dev/null -o Dir::Etc::PreferencesParts=/dev/null
		     -o APT::Architecture=amd64 -o APT::Architectures="$architectures")
	case $1 in
	*-backports) apt_options+=(-o APT::Default-Release="$1") ;;
	*)           apt_options+=(-o APT::Default-Release=) ;;
	esac
	mkdir -p "$apt_state/lists/partial"
	(
		flock 9
		! is_fresh || exit 0
		sources "$1" >"$apt_state/sources.list"
		private_apt apt-get update --error-on=any
		touch "$apt_state/updated"
	) 9>"$apt_state.lock"
}

# depends PACKAGE PATTERN: print the dependencies that match.
depends() {
	private_apt apt-cache depends "$1" | sed -n 's/^ *Depends: //p' | grep -E "$2"
}

# closure PACKAGE: print, as NAME=VERSION, all that installing it on an empty system would.
closure() {
	private_apt apt-get install --simulate --no-install-recommends "$1" |
		sed -n 's/^Inst \([^ ]*\) (\([^ ]*\) .*/\1=\2/p'
}

# unpack DIRECTORY PACKAGE...: download packages and extract, not install, them.
unpack() {
	local dir=$1 deb
	shift
	if [ $# -le 6 ]; then say "downloading $*"; else say "downloading $# packages"; fi
	private_apt apt-get download "$@"
	for deb in ./*.deb; do
		dpkg-deb -x "$deb" "$dir"
		rm "$deb"
	done
}
