#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The library's Debian packages are all that a program needs to be built and to run.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

unpack() {
	dpkg-deb -x .build/deb/"$1"_*.deb "$TMP/root"
}

# build OPTION...
build() {
	unpack libsmartlcd1
	unpack libsmartlcd-dev
	libdir=$(echo "$TMP"/root/usr/lib/*-linux-*)
	flags=$(PKG_CONFIG_SYSROOT_DIR=$TMP/root PKG_CONFIG_LIBDIR=$libdir/pkgconfig \
		PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 PKG_CONFIG_ALLOW_SYSTEM_LIBS=1 \
		pkg-config --cflags --libs smartlcd)
	# shellcheck disable=SC2086 # a list
	cc -Wall -Wextra -Werror "$@" -o "$TMP/thermostat" tools/examples/thermostat.c $flags
	rm -r "$TMP/root"
}

# With no such panel, it gets as far as the library's message.
runs() {
	expect_status 1 env LD_LIBRARY_PATH="$libdir" "$TMP/thermostat" /dev/null "$TMP/none"
	expect_in "thermostat: $TMP/none" "$ERR"
}

shared() {
	build
	expect_in '[libsmartlcd.so.1]' "$(readelf -d "$TMP/thermostat")"
	unpack libsmartlcd1
	runs
}

static() {
	build -static
	runs
}

the_library_s_version_is_known_to_dpkg() {
	expect_in 'libsmartlcd 1 libsmartlcd1' "$(dpkg-deb -I .build/deb/libsmartlcd1_*.deb shlibs)"
	expect_in 'libsmartlcd1 (= ' "$(dpkg-deb -f .build/deb/libsmartlcd-dev_*.deb Depends)"
}

run_cases shared static the_library_s_version_is_known_to_dpkg
