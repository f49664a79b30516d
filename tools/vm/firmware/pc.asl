/* SPDX-License-Identifier: GPL-2.0-only */
/* The PC has no device tree, but PRP0001 lets ACPI describe a panel by the same binding. */
DefinitionBlock ("", "SSDT", 2, "SMLCD", "PANELS", 1)
{
	Device (\_SB.LCD0)
	{
		Name (_HID, "PRP0001")
		Name (_UID, 0)
		Name (_CRS, ResourceTemplate () {
			UartSerialBusV2 (57600, , , 0, , , , 16, 16, "\\_SB.PCI0.SF8.COM3")
		})
		Name (_DSD, Package () {
			ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
			Package () {
				Package () { "compatible", "topway,smart-lcd" },
				Package () { "label", "front" },
				Package () { "current-speed", 57600 },
				Package () { "hw-flow-control", 1 },
			}
		})
	}

	Device (\_SB.LCD1)
	{
		Name (_HID, "PRP0001")
		Name (_UID, 1)
		Name (_CRS, ResourceTemplate () {
			UartSerialBusV2 (19200, , , 0, , , , 16, 16, "\\_SB.PCI0.SF8.COM4")
		})
		Name (_DSD, Package () {
			ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
			Package () {
				Package () { "compatible", "winstar,m-series" },
			}
		})
	}
}
