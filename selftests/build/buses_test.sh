#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The modules for serdev and SPI are optional, for the build and for a user with a tty.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

unset MAKEFLAGS
kernel=$(bash -c '. tools/vm/common.sh; echo "$default_kernel"')
kernel_dir=$(tools/vm/fetch "$kernel")

kbuild() {
	[ -e "$TMP/Kbuild" ] || cp -R Kbuild dkms.conf ldisc uapi "$TMP"
	make -s -C "$kernel_dir/build" M="$TMP" "$@"
}

# The modules that Kbuild asks for, with these options set.
modules_with() {
	# shellcheck disable=SC2016 # for make to expand
	make -s -f Kbuild src="$PWD" smartlcd-compiling= --eval 'show: ; @echo $(obj-m)' "$@" show
}

# Likewise for DKMS.
dkms_modules_with() {
	printf '%s\n' "$@" >"$TMP/config"
	kernel_config=$TMP/config bash -c '. ./dkms.conf; echo "${BUILT_MODULE_NAME[@]/%/.o}"'
}

modules_follow_the_configuration() {
	for ask in modules_with dkms_modules_with; do
		expect_eq smartlcd.o "$($ask CONFIG_SPI_MASTER=y)"
		expect_eq 'smartlcd.o smartlcd-spi.o' "$($ask CONFIG_SPI=y)"
		expect_eq 'smartlcd.o smartlcd-serdev.o' "$($ask CONFIG_SERIAL_DEV_BUS=m)"
	done
}

the_line_discipline_needs_neither() {
	tools/vm/module "$kernel"
	for module in smartlcd smartlcd-spi smartlcd-serdev; do
		nm -u ".build/module/$kernel/$module.ko" |
			grep -cE '[ _](spi|serdev|of|gpiod|regulator)_' >"$TMP/$module" || true
	done
	expect_eq 0 "$(cat "$TMP/smartlcd")"
	[ "$(cat "$TMP/smartlcd-spi")" -gt 0 ] || fail "no bus is seen in smartlcd-spi"
	[ "$(cat "$TMP/smartlcd-serdev")" -gt 0 ] || fail "no bus is seen in smartlcd-serdev"
}

# With its guard defined, a header offers nothing at all.
one_that_does_not_compile_is_left_empty() {
	expect_status 0 kbuild KCFLAGS=-D__LINUX_SPI_H smartlcd-spi.o smartlcd-serdev.o
	expect_in 'ldisc/transport/spi.c does not compile' "$ERR"
	expect_in 'description=Empty' "$(strings "$TMP/smartlcd-spi.o")"
	expect_in smartlcd_serdev_probe "$(nm "$TMP/smartlcd-serdev.o")"
}

run_cases modules_follow_the_configuration the_line_discipline_needs_neither \
	one_that_does_not_compile_is_left_empty
