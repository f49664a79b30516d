#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# DKMS on a clone of the last commit, for both kernels. It only compiles, so it
# runs in a throw-away chroot, which is many times faster than an emulator.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# Runs standard input in the chroot, beside a clone in /root/smartlcd.
in_system() {
	git clone -q --bare . "$TMP/smartlcd.git"
	{
		echo 'git clone -q file:///srv/smartlcd.git /root/smartlcd'
		cat
	} >"$TMP/steps"
	# shellcheck disable=SC2016 # for mmdebstrap's hooks to expand
	mmdebstrap --quiet --variant=custom --skip=check/empty,setup,update,cleanup \
		--setup-hook="tar-in $(tools/vm/fetch system)/root.tar /" \
		--customize-hook="copy-in $TMP/smartlcd.git $TMP/steps /srv" \
		--customize-hook='chroot "$1" chown -R root: /srv' \
		--customize-hook='chroot "$1" bash -ex -o pipefail /srv/steps' \
		bookworm /dev/null
}

add_build_install_remove() {
	in_system <<-'END'
	. /root/smartlcd/dkms.conf
	dkms add /root/smartlcd
	kernels=$(cd /lib/modules && echo 6.1.* 6.12.*)
	for kernel in $kernels; do
		dkms build "smartlcd/$PACKAGE_VERSION" -k "$kernel"
		log=$(cat "/var/lib/dkms/smartlcd/$PACKAGE_VERSION/$kernel"/*/log/make.log)
		[[ $log == *class/pwm.o* && $log != *"is left out"* ]]
		dkms install "smartlcd/$PACKAGE_VERSION" -k "$kernel"
		modinfo -k "$kernel" -F vermagic smartlcd | grep "^$kernel "
		modinfo -k "$kernel" -F version smartlcd | grep -x "$PACKAGE_VERSION"
		modinfo -k "$kernel" smartlcd-serdev smartlcd-spi
	done
	dkms remove "smartlcd/$PACKAGE_VERSION" --all
	test -z "$(dkms status; find /lib/modules -name 'smartlcd*.ko*')"
	END
}

# The chroot's kernel is not the one that is running, so dkms has to be told.
the_readme_installs() {
	in_system <<-'END'
	sudo() {
		[ "$1 $2" != 'dkms install' ] || set -- "$@" -k "$kernel"
		"$@"
	}
	kernel=$(cd /lib/modules && echo 6.1.*)
	cd /root/smartlcd
	eval "$(grep '^sudo ' README.md)"
	modinfo -k "$kernel" smartlcd
	/usr/local/bin/smartlcdctl --version
	getent group smartlcd
	systemctl enable smartlcd@ttyS1
	END
}

run_cases add_build_install_remove the_readme_installs
