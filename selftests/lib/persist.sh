# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For tests of persistent panels. Source lib.sh and ctl.sh first.

NAME=test-$$

# hold PATH [OPTION...]: spawn a holder of the panel NAME, which ends with the case.
# shellcheck disable=SC2034 # for lib.sh
hold() {
	trap 'smartlcdctl detach "$NAME" 2>/dev/null || true' EXIT
	spawn attach "$@" --persist "$NAME"
	wait_for test -s "$TMP/out"
	read -r DEV <"$TMP/out"
	SYS=/sys/class/smartlcd/${DEV##*/}
	wait_for reads state up
}

is_ended() {
	! reads name "$NAME"
}
