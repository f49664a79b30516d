#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make install, install-tools and uninstall, into a DESTDIR.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

kdir=$(tools/vm/fetch 6.1)/build
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

staged_make() {
	MAKEFLAGS='' make -s -j"$(nproc)" DESTDIR="$TMP/root" PREFIX=/opt/lcd KDIR="$kdir" "$@"
}

tools_honour_prefix() {
	staged_make install-tools
	cc -I"$TMP/root/opt/lcd/include" -o "$TMP/example" tools/examples/poll-events.c
	cd "$TMP/root"
	expect_eq '' "$(find . ! -type d ! -path './opt/lcd/*')"
	expect_eq '' "$(grep -rlIE '@[A-Z]+@' .)"
	cd opt/lcd
	grep -qx 'ExecStart=/opt/lcd/libexec/smartlcd/attach %I' lib/systemd/system/smartlcd@.service
	expect_in "$version" "$(bin/smartlcdctl --version)"
	expect_in "$version" "$(bin/smartlcd-sim --version)"
	expect_eq "$version" "$(pkg-config --modversion lib/pkgconfig/smartlcd.pc)"
	cmp lib/libsmartlcd.so "lib/libsmartlcd.so.$version"
	grep -qF "$version" share/man/man8/smartlcdctl.8
	grep -qF "$version" share/man/man1/smartlcd-sim.1
}

uninstall_removes_what_install_put() {
	staged_make install
	expect_eq "$version" "$(/sbin/modinfo -F version "$TMP"/root/lib/modules/6.1*/updates/smartlcd.ko)"
	for bus in serdev spi; do
		expect_eq smartlcd \
			"$(/sbin/modinfo -F depends "$TMP"/root/lib/modules/6.1*/updates/smartlcd-"$bus".ko)"
	done
	echo BAUD=9600 >"$TMP/root/etc/smartlcd/ttyS1.conf"
	staged_make uninstall
	expect_eq "$TMP/root/etc/smartlcd/ttyS1.conf" "$(find "$TMP/root" ! -type d)"
}

run_cases tools_honour_prefix uninstall_removes_what_install_put
