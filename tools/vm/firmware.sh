# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # common.sh and qemu.sh set vm, job and qemu
# Panels that the guest's firmware describes. They lie idle until smartlcd-serdev is loaded.

pc_panels() {
	iasl -p "$job/ssdt" "$vm/firmware/pc.asl" >"$job/iasl.log" || die "$(cat "$job/iasl.log")"
	cable serdev
	cable serdev-mseries
	qemu+=(-acpitable "file=$job/ssdt.aml" -device 'isa-serial,index=2,irq=5,chardev=serdev'
	       -device 'isa-serial,index=3,irq=7,chardev=serdev-mseries'
	       -trace serial_update_parameters)
}

arm_panel() {
	cable serdev
	qemu+=(-serial chardev:serdev)
	"${qemu[@]}" -machine "dumpdtb=$job/virt.dtb" 3>/dev/null 2>"$job/dump.log" ||
		die "$(cat "$job/dump.log")"
	dtc -q -I dtb -O dts "$job/virt.dtb" | cat - "$vm/firmware/arm.dtsi" |
		dtc -q -o "$job/panel.dtb"
	qemu+=(-dtb "$job/panel.dtb" -trace pl011_baudrate_change -trace pl061_set_output)
}

# add_firmware_panels KERNEL. QEMU's trace shows the tests the UARTs' rates and the GPIOs' levels.
add_firmware_panels() {
	if [ "$1" = arm ]; then arm_panel; else pc_panels; fi
	qemu+=(-D "$job/trace")
}
