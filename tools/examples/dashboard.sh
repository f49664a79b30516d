#!/bin/sh
# SPDX-License-Identifier: MIT
# Show this machine's name, load and uptime on a panel of either family.
#
#   smartlcdctl attach /dev/ttyS1 --load topway.map --background
#   dashboard.sh [DEVICE [UPDATES]]

set -eu
cd "/sys/class/smartlcd/${1:-smartlcd0}/vp"
updates=${2:--1}

uname -n >host
while [ "$updates" != 0 ]; do
	read -r load _ </proc/loadavg
	read -r uptime _ </proc/uptime

	# These two are async: the driver keeps the newest value while the
	# panel is away, and sends it when the panel is back.
	echo "$load" >load
	echo "${uptime%.*}" >uptime

	[ "$updates" -lt 0 ] || updates=$((updates - 1))
	sleep 1
done

# Wait for the panel to confirm everything.
echo 1 >../sync
