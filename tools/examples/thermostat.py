#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Show a sensor's temperature, and heat while it is below the setpoint.

    smartlcdctl attach /dev/ttyS1 --load thermostat.map --background
    ./thermostat.py /sys/class/thermal/thermal_zone0/temp [smartlcdN]

The driver's files do the scaling and the code page.
"""
import os
import select
import struct
import sys
from pathlib import Path

# struct smartlcd_event: the time, seq, type, flags, and a variable's address.
EVENT = struct.Struct("=QIHHI156x")
EVENT_VP = 3
SETPOINT = 0x080002


def setpoint_was_edited(device: int, timeout: float) -> bool:
    """Wait for one event. Your own sockets go in the same select()."""
    if not select.select([device], [], [], timeout)[0]:
        return False
    _, _, kind, _, address = EVENT.unpack(os.read(device, EVENT.size))
    return bool(kind == EVENT_VP and address == SETPOINT)


def run(sensor: Path, panel: str) -> None:
    vp = Path("/sys/class/smartlcd", panel, "vp")
    device = os.open(Path("/dev", panel), os.O_RDONLY)
    setpoint, edited = 20.5, False
    (vp / "setpoint").write_text(str(setpoint))

    while True:
        temp = int(sensor.read_text()) / 1000
        try:
            if edited:
                setpoint, edited = float((vp / "setpoint").read_text()), False
            status = "Heating" if temp < setpoint else "Idle"
            (vp / "temp").write_text(str(temp))
            (vp / "status").write_text(status, encoding="utf-8")
        except OSError as error:
            # A panel that is unplugged is no reason to stop heating.
            print(f"thermostat: {error}", file=sys.stderr)
        edited |= setpoint_was_edited(device, 1)


def main(sensor: str, panel: str = "smartlcd0") -> None:
    try:
        run(Path(sensor), panel)
    except (OSError, ValueError) as error:
        sys.exit(f"thermostat: {error}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit("usage: thermostat.py SENSOR [smartlcdN]")
    main(*sys.argv[1:])
