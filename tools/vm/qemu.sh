# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # common.sh sets vm, top and cache
# Build a QEMU command line in the array "qemu", run it and judge the outcome.

KERNEL_REPORT='WARNING:|BUG[: ]|Oops|KASAN:|UBSAN:|ODEBUG:|INFO: |Call [Tt]race|Backtrace:'
KERNEL_REPORT+='|cut here|Kernel panic|Division by zero|suspected memory leak'

# Nested virtual machines may offer a /dev/kvm on which no kernel gets anywhere.
probe_kvm() {
	timeout 5 qemu-system-x86_64 -accel kvm -cpu host -smp 2 -m 256 -nodefaults \
		-display none -no-reboot -serial file:console -kernel "$kernel_dir/vmlinuz" \
		-append 'console=ttyS0 quiet panic=-1' 2>/dev/null </dev/null || true
}

kvm_works() {
	local probe

	[ -w /dev/kvm ] || return 1
	probe=kvm-$(digest /proc/sys/kernel/random/boot_id)
	cached "$probe" probe_kvm
	grep -qs 'Unable to mount root' "$cache/$probe/console"
}

# share TAG DIRECTORY [OPTION]
share() {
	qemu+=(-fsdev "local,id=$1,path=${2//,/,,},security_model=none,multidevs=remap${3:+,$3}"
	       -device "virtio-9p-$bus,fsdev=$1,mount_tag=$1")
}

# port NAME: a character device in the guest, for the QEMU chardev NAME.
port() {
	qemu+=(-device "virtserialport,chardev=$1,name=$1")
}

# cable NAME: a chardev whose far end comes back into the guest as NAME-peer.
# Pipes, because a socket fills up after a few hundred one-byte writes.
cable() {
	mkfifo "$job/$1.in" "$job/$1.out"
	ln -s "$1.in" "$job/$1-peer.out"
	ln -s "$1.out" "$job/$1-peer.in"
	qemu+=(-chardev "pipe,id=$1,path=$job/$1" -chardev "pipe,id=$1-peer,path=$job/$1-peer")
	port "$1-peer"
}

pc_machine() {
	bus=pci console=ttyS0 guest_files=$("$vm/fetch" amd64)
	# The older PC routes its interrupts with ACPI code that takes minutes under KASAN.
	qemu=(qemu-system-x86_64 -M 'q35,sata=off,smbus=off' -m 1024 -device piix3-usb-uhci
	      -device virtio-serial-pci -serial "file:$job/console")
	if kvm_works; then
		qemu+=(-accel kvm -cpu host)
	else
		qemu+=(-accel tcg)
	fi
	cable uart
	cable usb
	mkfifo "$job/monitor.in"
	touch "$job/monitor.out"
	qemu+=(-serial chardev:uart -chardev "pipe,id=monitor,path=$job/monitor" -mon monitor)
	# Commands only go in: the guest sees their effect.
	qemu+=(-chardev "file,id=control,path=$job/monitor.in")
	port control
}

arm_machine() {
	bus=device console=hvc0 guest_files=$("$vm/fetch" armhf)
	qemu=(qemu-system-arm -M 'virt,highmem=off' -cpu cortex-a15 -m 512
	      -device virtio-serial-device)
	# The only UART is a panel's.
	qemu+=(-chardev "file,id=console,path=$job/console" -device 'virtconsole,chardev=console')
}

# The initramfs has only what it takes to reach the host's files.
make_initramfs() {
	local root=$job/initramfs release file name

	release=$(ls "$kernel_dir/lib/modules")
	mkdir -p "$root/bin"
	cp "$guest_files/bin/busybox" "$root/bin"
	cp "$vm/guest/init" "$root"
	touch "$root/modules"
	modprobe -d "$kernel_dir" -S "$release" -C /dev/null -qaD \
		virtio_pci virtio_console 9pnet_virtio 9p >"$job/modules" || true
	awk '$1 == "insmod" && !seen[$2]++ { print $2 }' "$job/modules" | while read -r file; do
		name=$(basename "$file" .xz)
		xz -dcf "$file" >"$root/$name"
		echo "$name" >>"$root/modules"
	done
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$job/initrd"
}

# new_job KERNEL: make a private directory, $job, and a machine that shares it.
new_job() {
	[ "$(uname -m)" = x86_64 ] || die "the guests need an x86-64 host"
	kernel_dir=$("$vm/fetch" "$1")
	job=$(mktemp -d -t smartlcd-vm.XXXXXX)
	trap 'rm -rf "$job"' EXIT
	if [ "$1" = arm ]; then arm_machine; else pc_machine; fi
	qemu+=(-smp 2 -nodefaults -display none -no-reboot -kernel "$kernel_dir/vmlinuz"
	       -pidfile "$job/pid" -chardev 'file,id=output,path=/dev/fd/3')
	port output
	share job "$job"
	cmdline="console=$console loglevel=5 panic=-1 oops=panic mitigations=off no_timer_check"
	cmdline+=" tsc=reliable cryptomgr.notests norandmaps"
}

# Run on the host's own files, read-only.
use_host_files() {
	make_initramfs
	qemu+=(-initrd "$job/initrd")
	mkdir -p "$top/.build/out"
	share out "$top/.build/out"
	share host / readonly=on
	share tree "$top" readonly=on
	share kernel "$kernel_dir" readonly=on
	share extra "$guest_files" readonly=on
}

# Run the Debian system, whose job.service starts $job/main. Changes last as long as the job.
use_system_disk() {
	cp --sparse=always "$kernel_dir/disk" "$job/disk"
	qemu+=(-m 2048 -initrd "$kernel_dir/initrd"
	       -drive "file=$job/disk,format=raw,if=virtio,cache=unsafe")
	cmdline+=" root=/dev/vda rw systemd.unit=job.service systemd.mask=serial-getty@ttyS0.service"
}

# With a thread for each CPU, QEMU 7.2 may keep its translation of a breakpoint that
# the kernel set and removed while patching itself. A real one leaves cc in the code.
ran_stale_breakpoint() {
	grep -aE "$KERNEL_REPORT|int3: " "$job/console" | sed -n 1p | grep -q 'int3: ' &&
		grep -a -m1 ' Code: ' "$job/console" | grep -v 'cc <' | grep -q ' <'
}

# boot SECONDS: return the status of the guest's command, unless the guest
# hangs (0 is no limit), dies or has its kernel report a bug. Sets emulator_fault.
# shellcheck disable=SC2034 # for the caller
boot() {
	local status=0

	emulator_fault=''
	{
		timeout --foreground -k 5 "$1" "${qemu[@]}" -append "$cmdline" 3>&1 >&4 |
			cat || status=$?
	} 4>&1
	if ran_stale_breakpoint; then
		emulator_fault=1
		say "QEMU ran a breakpoint that was no longer there: $(grep -a -m1 RIP: "$job/console")"
	elif grep -qaE "$KERNEL_REPORT" "$job/console"; then
		grep -aE -B5 -A80 "$KERNEL_REPORT" "$job/console" | sed -n 1,400p >&2
		say "FAILED: the kernel reported a bug: $(grep -aE -m3 "$KERNEL_REPORT" "$job/console")"
	elif [ $status = $((128 + $(kill -l SEGV))) ]; then
		emulator_fault=1
		say "QEMU itself crashed"
	elif [ ! -s "$job/status" ] || [ $status != 0 ]; then
		tail -n 40 "$job/console" >&2
		if [ $status = 124 ]; then
			say "FAILED: the guest was still running after $1 s"
		else
			say "FAILED: the guest stopped before its command ended"
		fi
	else
		return "$(cat "$job/status")"
	fi
	return 1
}
