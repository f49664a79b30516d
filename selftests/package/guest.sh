#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Install the packages under real systemd and udev, and use them. Runs in a guest.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/lib.sh"

WAIT_S=90
examples=/usr/share/doc/smartlcd-tools/examples

as() {
	runuser -u "$1" -- sh -ec "$2"
}

denied() {
	! refusal=$(as "$@" 2>&1) || fail "$1 may do: $2"
	case $refusal in
	*"Permission denied"*|*"not permitted"*|*CAP_SYS_ADMIN*) ;;
	*) fail "$2: $refusal" ;;
	esac
}

is_active() {
	systemctl -q is-active "$unit"
}

was_restarted() {
	[ "$(systemctl show -P NRestarts "$unit")" != 0 ] && is_active
}

is_gone() {
	! lcd_find && ! is_active
}

# start_service uart|usb PROTOCOL
start_service() {
	sim_start "$1" --protocol "$2"
	unit=smartlcd@${TTY##*/}.service
	trap 'journalctl -n 20 -u "$unit"; systemctl disable --now "$unit"' EXIT
	printf '%s\n' "PROTOCOL=$2" "MAP=$examples/$2.map" >"/etc/smartlcd/${TTY##*/}.conf"
	systemctl enable --now "$unit"
	lcd_find || fail "the service is ready, but there is no panel"
}

packages_install() {
	# dkms_test.sh builds for the other kernel; here that would take minutes.
	rm -r /lib/modules/6.12.*
	dpkg -i /mnt/*.deb
	expect_in installed "$(dkms status smartlcd)"
	systemd-analyze verify --man=no smartlcd@ttyS1.service
	useradd -G smartlcd member
	useradd outsider
}

service_is_usable_once_ready() {
	start_service uart topway
	reads state up
	expect_eq "$DEV" "$(readlink -f /dev/smartlcd/by-tty/ttyS1)"
	as member "echo 23.5 >$SYS/vp/temp; echo 3 >$SYS/panel/page; echo 1 >$SYS/sync"
	expect_eq '235 3' "$(sim read 0x080000) $(sim get page)"
	as member "$examples/dashboard.sh ${DEV##*/} 1"
	expect_eq "$(uname -n)" "$(sim read 0x000080)"

	as member 'smartlcdctl monitor --banner --count 1 --timeout 60' >"$TMP/events" 2>&1 &
	wait_for test -s "$TMP/events"
	sim key down 0 2
	wait $!
	expect_in 'key down page=0 key=2' "$(cat "$TMP/events")"

	systemctl stop "$unit"
	is_gone
	expect_eq success "$(systemctl show -P Result "$unit")"
}

group_gets_later_variables_and_no_more() {
	start_service uart topway
	put new_vp 'later 0x080010'
	udevadm settle
	as member "echo 7 >$SYS/vp/later"
	expect_eq 7 "$(sim read 0x080010)"

	for file in new_vp delete_vp baud framing acks protocol timeout_ms window vp/uevent; do
		denied member "echo 1 >$SYS/$file"
	done
	echo 'mine 0x080020' >/run/mine.map
	denied member 'smartlcdctl load /run/mine.map'
	denied member 'smartlcdctl format --yes'
	denied member 'smartlcdctl upload /run/mine.map'
	for file in "$DEV" "$SYS/vp/later" "$SYS/panel/page" "$SYS/sync"; do
		denied outsider "echo 1 >$file"
	done
}

udev_sends_nothing_down_the_wire() {
	start_service uart topway
	lcd_settle
	set -- "$SYS" "$SYS/${DEV##*/}" "$SYS"/input[0-9]*
	for device; do
		expect_in 'SUBSYSTEM' "$(udevadm info -a "$device")"
	done
	udevadm trigger --action=add --settle "$@"
	expect_eq 0 "$(sim get rx_bytes)"
	expect_eq '' "$(systemctl list-units --no-legend 'systemd-backlight@*')"
}

usb_adapter_returns() {
	start_service usb mseries
	link=$(echo /dev/smartlcd/by-id/usb-*)
	expect_eq "$DEV" "$(readlink -f "$link")"
	"$SMARTLCD_USB_CTL" unplug
	wait_for is_gone
	wait_for test ! -L "$link"

	expect_eq "$TTY" "$("$SMARTLCD_USB_CTL" plug)"
	wait_for is_active
	as member "smartlcdctl -d $link set temp=19.5"
	expect_in 19.5 "$(sim text 40 120)"
}

adapter_is_named_by_its_link() {
	sim_start usb --protocol mseries
	udevadm settle
	port=$(cd /dev && echo serial/by-id/usb-*)
	unit=smartlcd@$(systemd-escape "$port")
	trap 'journalctl -n 20 -u "$unit"; systemctl disable --now "$unit"' EXIT
	echo PROTOCOL=mseries >"/etc/smartlcd/${port##*/}.conf"
	systemctl enable --now "$unit"
	lcd_find
	reads state up
}

# The old tty is kept open, so that the adapter returns under another name.
persistent_panel_outlasts_adapter_and_service() {
	sim_start usb --boot-time 0
	udevadm settle
	port=$(cd /dev && echo serial/by-id/usb-*)
	unit=smartlcd@$(systemd-escape "$port")
	link=/dev/smartlcd/by-name/front
	trap 'journalctl -n 20 -u "$unit"; systemctl disable --now "$unit"
		smartlcdctl detach front || true' EXIT
	printf '%s\n' PERSIST=front "MAP=$examples/topway.map" >"/etc/smartlcd/${port##*/}.conf"
	systemctl enable --now "$unit"
	lcd_find
	expect_eq "$DEV" "$(readlink -f "$link")"
	as member 'smartlcdctl -d front set temp=23.5; smartlcdctl -d front page 3'
	denied member 'smartlcdctl detach front'
	exec 7>"$SYS/vp/temp" 8<"$TTY"

	"$SMARTLCD_USB_CTL" unplug
	wait_for reads state down
	wait_for test ! -L "/dev/smartlcd/by-tty/${TTY##*/}"
	expect_eq "$DEV" "$(readlink -f "$link")"
	sim reboot
	new=$("$SMARTLCD_USB_CTL" plug)
	[ "$new" != "$TTY" ]
	sim_wait read 0x080000 = 235
	sim_wait get page = 3
	wait_for test -L "/dev/smartlcd/by-tty/${new##*/}"

	wait_for is_active
	systemctl kill -s KILL "$unit"
	wait_for was_restarted
	systemctl restart "$unit"
	wait_for reads state up
	echo 19.5 >&7
	expect_eq 195 "$(sim read 0x080000)"

	smartlcdctl detach front
	wait_for eval '! is_active'
	expect_eq success "$(systemctl show -P Result "$unit")"
	wait_for test ! -L "$link"
	exec 8<&-
	"$SMARTLCD_USB_CTL" unplug
}

bad_map_fails_the_start() {
	sim_start uart
	echo 'temp 0x080001' >"$TMP/bad.map"
	echo "MAP=$TMP/bad.map" >/etc/smartlcd/ttyS1.conf
	trap 'systemctl stop smartlcd@ttyS1' EXIT
	expect_status 1 systemctl start smartlcd@ttyS1
	journalctl --sync
	expect_in bad.map:1 "$(journalctl -t smartlcd)"
	expect_eq failed "$(systemctl show -P SubState smartlcd@ttyS1)"
}

busybox_init_respawns() {
	sim_start uart
	# As Notepad saves it.
	printf '\357\273\277\r\nMAP=%s\r\nCODEPAGE=gbk\r\n' "$examples/topway.map" >/etc/smartlcd/ttyS1.conf
	echo '::respawn:/usr/libexec/smartlcd/attach ttyS1' >/etc/inittab
	unshare --pid --fork --kill-child busybox init 9>&- &
	trap 'kill -KILL $!' EXIT
	wait_for test -e /sys/class/smartlcd/smartlcd0/vp/temp
	lcd_find
	put new_vp 'first 0x080010'
	read -r init _ </proc/$!/task/$!/children || true
	read -r helper _ <"/proc/$init/task/$init/children" || true
	kill "$helper"
	wait_for test ! -e "$SYS/vp/first" -a -e "$SYS/vp/temp"
	put vp/temp 23.5
	expect_eq 235 "$(sim read 0x080000)"
	reads panel/codepage gbk
}

service_is_enabled_for_the_next_boot() {
	echo "MAP=$examples/topway.map" >/etc/smartlcd/ttyS1.conf
	systemctl enable smartlcd@ttyS1
}

# The panel is switched on only now, long after the service has started.
service_came_up_at_boot() {
	unit=smartlcd@ttyS1.service
	trap 'journalctl -n 20 -u "$unit"; systemctl disable --now "$unit"' EXIT
	wait_for is_active
	sim_start uart
	lcd_find
	wait_for reads state up
	as member "echo 23.5 >$SYS/vp/temp"
	expect_eq 235 "$(sim read 0x080000)"
}

packages_purge() {
	wait_for rmmod smartlcd
	dpkg -P smartlcd-dkms smartlcd-tools
	expect_eq '' "$(dkms status; find /lib/modules/ /usr/src -name 'smartlcd*')"
}

[ "$BOOT" = first ] || run_cases service_came_up_at_boot packages_purge
run_cases packages_install service_is_usable_once_ready group_gets_later_variables_and_no_more \
	udev_sends_nothing_down_the_wire usb_adapter_returns adapter_is_named_by_its_link \
	persistent_panel_outlasts_adapter_and_service bad_map_fails_the_start \
	busybox_init_respawns service_is_enabled_for_the_next_boot
