#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The udev rules, under the real udevd, on panels that nobody attaches.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

modules=${SMARTLCD_KO%/*}

stop_udev() {
	cat "$TMP/udev.log"
	udevadm control --exit
	[ -z "${SIM-}" ] || sim quit
	for module in smartlcd_serdev smartlcd_spi spi_sim; do
		[ ! -d /sys/module/"$module" ] || wait_for rmmod "$module"
	done
	rm -rf /run/udev /dev/smartlcd
	sed -i '/^smartlcd:/d' /etc/group
}

# Maps go in $TMP/smartlcd.
start_udev() {
	mkdir -p /run/udev/rules.d "$TMP/smartlcd"
	fill_in="s|@LIBEXECDIR@|$TMP|g; s|@SYSCONFDIR@|$TMP|g"
	fill_in="$fill_in; s|@BINDIR@|$(dirname "$(command -v smartlcdctl)")|g"
	sed "$fill_in" tools/packaging/60-smartlcd.rules.in >/run/udev/rules.d/60-smartlcd.rules
	sed "$fill_in" tools/packaging/udev >"$TMP/udev"
	chmod +x "$TMP/udev"
	echo smartlcd:x:900: >>/etc/group
	ln -s "$(command -v udevadm)" "$TMP/systemd-udevd"
	"$TMP/systemd-udevd" --children-max=2 >"$TMP/udev.log" 2>&1 9>&- &
	trap stop_udev EXIT
	wait_for udevadm control --ping
}

# udev has finished with the panel of this link, which is then SYS and DEV.
wait_for_link() {
	wait_for test -c "/dev/smartlcd/$1"
	udevadm settle
	DEV=$(readlink -f "/dev/smartlcd/$1")
	SYS=/sys/class/smartlcd/${DEV##*/}
}

# loads_for MODULE DEVICE: one of the module's aliases matches, so modprobe would choose it.
loads_for() {
	modinfo -F alias "$modules/$1.ko" | while read -r pattern; do
		# shellcheck disable=SC2254 # a pattern
		case $(cat "$2/modalias") in
		$pattern) echo yes ;;
		esac
	done | grep -q yes
}

serdev_panel_gets_the_map_of_its_label() {
	echo 'temp 0x080000 decimals=1' >"$TMP/smartlcd/front.map"
	sim_start --device "$SMARTLCD_SERDEV_PEER"
	insmod "$modules/smartlcd-serdev.ko"
	wait_for_link by-name/front
	loads_for smartlcd-serdev "$SYS/device"
	expect_eq smartlcd "$(stat -c %G "$SYS/vp/temp")"
	wait_for reads state up
	smartlcdctl -d front set temp=23.5
	expect_eq 235 "$(sim read 0x080000)"

	# Booting may announce a device twice.
	expect_status 0 "$TMP/udev" load "$SYS"
	expect_eq 23.5 "$(cat "$SYS/vp/temp")"

	echo 'level nowhere' >"$TMP/smartlcd/front.map"
	expect_status 1 "$TMP/udev" load "$SYS"
	expect_in front.map:1 "$(dmesg | grep "smartlcd ${SYS##*/}: ")"
}

# That is spi0.0, but newer kernels name a device with a software node after the node.
spi_panel_gets_the_map_of_its_bus_name() {
	insmod "$modules/spi-sim.ko"
	sim_start --device /dev/spi-sim --protocol mseries-spi
	name=$(ls /sys/bus/spi/devices)
	echo 'temp text x=40 y=120' >"$TMP/smartlcd/$name.map"
	insmod "$modules/smartlcd-spi.ko"
	wait_for_link "by-tty/$name"
	loads_for smartlcd-spi "$SYS/device"
	wait_for reads state up
	put vp/temp 23.5
	expect_eq 23.5 "$(sim text 40 120)"
}

# udevd is slow to start.
panels_get_their_maps_and_links() {
	start_udev
	serdev_panel_gets_the_map_of_its_label
	sim quit
	spi_panel_gets_the_map_of_its_bus_name
}

lcd_require udevadm modinfo
[ -d /proc/sys/fs/inotify ] || skip_all "udevd needs inotify"
[ -n "${SMARTLCD_SERDEV_MSERIES_PEER-}" ] || skip_all "only for the project's own PC guest"
run_cases panels_get_their_maps_and_links
