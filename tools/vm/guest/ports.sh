# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Find the guest's links to QEMU, and tell the tests about them.

# Print the device of the virtio port with this name. Names arrive one by one.
port() {
	until name_file=$(grep -lsx "$1" /sys/class/virtio-ports/*/name); do
		sleep 0.1
	done
	name_file=${name_file%/name}
	echo "/dev/${name_file##*/}"
}

export_cables() {
	SMARTLCD_UART=/dev/ttyS1
	SMARTLCD_UART_PEER=$(port uart-peer)
	SMARTLCD_USB_PEER=$(port usb-peer)
	SMARTLCD_USB_CTL=${0%/*}/usb
	SMARTLCD_QEMU_MONITOR=$(port control)
	export SMARTLCD_UART SMARTLCD_UART_PEER SMARTLCD_USB_PEER SMARTLCD_USB_CTL
	export SMARTLCD_QEMU_MONITOR
}

# export_firmware_panels FLAVOR: those of tools/vm/firmware.sh.
export_firmware_panels() {
	SMARTLCD_SERDEV_PEER=$(port serdev-peer)
	[ "$1" = arm ] || SMARTLCD_SERDEV_MSERIES_PEER=$(port serdev-mseries-peer)
	export SMARTLCD_SERDEV_PEER SMARTLCD_SERDEV_MSERIES_PEER SMARTLCD_QEMU_TRACE=/mnt/job/trace
}
