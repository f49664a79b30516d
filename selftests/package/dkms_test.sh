#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# DKMS on a clone of the last commit, for both kernels. It only compiles, so it
# runs in a throw-away chroot, which is many times faster than an emulator.
# shellcheck disable=SC2317 # run_cases calls the functions

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# in_system [FILE...]: runs standard input in the chroot. It has a clone in /root/smartlcd,
# and the files in /srv.
in_system() {
	git clone -q --bare . "$TMP/smartlcd.git"
	{
		echo 'git clone -q file:///srv/smartlcd.git /root/smartlcd'
		cat
	} >"$TMP/steps"
	# Not tar-in, which sometimes ends with SIGPIPE.
	# shellcheck disable=SC2016 # for mmdebstrap's hooks to expand
	mmdebstrap --quiet --variant=custom --skip=check/empty,setup,update,cleanup \
		--setup-hook="upload $(tools/vm/fetch system)/root.tar /root.tar" \
		--setup-hook='tar --numeric-owner -C "$1" -xf "$1/root.tar" && rm "$1/root.tar"' \
		--customize-hook="copy-in $TMP/smartlcd.git $TMP/steps $* /srv" \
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

# The service is stopped where it would load the module, by when it has checked its
# file and its map. release_ctl_test.sh attaches with the same two.
packages_upgrade_the_release() {
	[ -d .build/release ] || skip "the release is not in the git history"
	mkdir "$TMP/new"
	cp .build/deb/smartlcd-*.deb "$TMP/new"
	in_system .build/release "$TMP/new" <<-'END'
	. /root/smartlcd/dkms.conf
	rm -r /lib/modules/6.12.*
	kernel=$(cd /lib/modules && echo 6.1.*)
	dpkg -i /srv/release/*.deb
	test "$(modinfo -k "$kernel" -F version smartlcd)" = 1.0.0
	cd /root/smartlcd/selftests/release/1.0.0
	cp topway.map /etc/smartlcd
	{ echo DATA=/etc/smartlcd && cat topway.conf; } >/etc/smartlcd/ttyX.conf
	systemctl enable smartlcd@ttyX
	settings() {
		cksum /etc/smartlcd/tty* /etc/smartlcd/*.map
		smartlcdctl load --print /etc/smartlcd/topway.map
		systemctl is-enabled smartlcd@ttyX
	}
	settings >/srv/before

	dpkg -i /srv/new/*.deb
	test "$(modinfo -k "$kernel" -F version smartlcd)" = "$PACKAGE_VERSION"
	test "$(dkms status | cut -d, -f1)" = "smartlcd/$PACKAGE_VERSION"
	test ! -e /usr/src/smartlcd-1.0.0
	settings | diff /srv/before -
	printf '#!/bin/sh\necho accepted; exit 1\n' >/srv/modprobe
	chmod +x /srv/modprobe
	PATH=/srv:$PATH /usr/libexec/smartlcd/attach ttyX >/srv/said 2>&1 || true
	test "$(grep -v /proc/tty /srv/said)" = accepted
	END
}

run_cases add_build_install_remove the_readme_installs packages_upgrade_the_release
