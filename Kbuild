# SPDX-License-Identifier: GPL-2.0-only
obj-m := smartlcd.o

# $(src) is relative for a build inside a kernel tree before 6.10.
smartlcd-dir := $(if $(filter /%,$(src)),$(src),$(if $(wildcard $(src)/dkms.conf),$(src),$(srctree)/$(src)))
smartlcd-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(smartlcd-dir)/dkms.conf)

ccflags-y := -I$(smartlcd-dir)/uapi -I$(smartlcd-dir)/ldisc \
	     -DSMARTLCD_VERSION='"$(smartlcd-version)"'

# The kernel reads this file in several passes, and only one of them compiles.
smartlcd-compiling := $(if $(filter %.clean %.modpost %.modinst,$(MAKEFILE_LIST)),,y)
smartlcd-detect = $(if $(smartlcd-compiling),$(shell \
	sh $(smartlcd-dir)/ldisc/compat/detect.sh $(1) $(obj) $(2) \
		$(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) -include linux/compiler_types.h \
		$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) $(KBUILD_CFLAGS_MODULE) $(ccflags-y) \
		-DKBUILD_MODNAME='"smartlcd"' -DKBUILD_BASENAME='"smartlcd"'))

smartlcd-features := $(call smartlcd-detect,features)
ccflags-y += $(smartlcd-features)
clean-files := detect.cache detect.log

smartlcd-all := $(sort $(patsubst $(smartlcd-dir)/%.c,%.o,\
	$(wildcard $(addprefix $(smartlcd-dir)/ldisc/,*.c */*.c */*/*.c))))

# The file that uses each subsystem, by the name of its CONFIG_ option.
smartlcd-for-BACKLIGHT_CLASS_DEVICE := class/backlight
smartlcd-for-INPUT := class/input
smartlcd-for-NVMEM := class/nvmem
smartlcd-for-PWM := class/pwm
smartlcd-for-RTC_CLASS := class/rtc
smartlcd-for-SERIAL_DEV_BUS := transport/serdev
smartlcd-for-SPI := transport/spi

smartlcd-options := $(sort $(patsubst smartlcd-for-%,%,$(filter smartlcd-for-%,$(.VARIABLES))))
smartlcd-absent := $(foreach option,$(smartlcd-options),$(if $(CONFIG_$(option)),,$(option)))

# One that does not compile is left out with a warning, unless SMARTLCD_STRICT is set.
smartlcd-broken := $(if $(SMARTLCD_STRICT),,\
	$(foreach option,$(filter-out $(smartlcd-absent),$(smartlcd-options)),\
	$(if $(call smartlcd-detect,errors,$(smartlcd-dir)/ldisc/$(smartlcd-for-$(option)).c),\
	$(option))))
ccflags-y += $(smartlcd-broken:%=-DLEFT_OUT_%)

# Each bus has a module of its own, which a user with only a tty never loads.
smartlcd-serdev-y := ldisc/transport/serdev.o
smartlcd-spi-y := ldisc/transport/spi.o ldisc/proto/mseries/spi.o
smartlcd-stand-in := ldisc/compat/left_out.o

smartlcd-y := $(filter-out $(smartlcd-serdev-y) $(smartlcd-spi-y) $(smartlcd-stand-in) \
	$(foreach option,$(smartlcd-absent) $(smartlcd-broken),ldisc/$(smartlcd-for-$(option)).o),\
	$(smartlcd-all))

obj-m += $(if $(CONFIG_SERIAL_DEV_BUS),smartlcd-serdev.o) $(if $(CONFIG_SPI),smartlcd-spi.o)
ifneq ($(filter SERIAL_DEV_BUS,$(smartlcd-broken)),)
smartlcd-serdev-y := $(smartlcd-stand-in)
endif
ifneq ($(filter SPI,$(smartlcd-broken)),)
smartlcd-spi-y := $(smartlcd-stand-in)
endif

ifdef SMARTLCD_SELFTESTS
obj-m += $(if $(CONFIG_SPI),selftests/modules/spi-sim.o)
obj-m += $(if $(CONFIG_VIRTIO_PCI),selftests/modules/virtio-awake.o)
endif

# Boards are small, and the line is slow.
ccflags-y += -Os
# With a frame pointer a function needs half the ORC entries, which outweighs its cost.
ccflags-$(CONFIG_UNWINDER_ORC) += -fno-omit-frame-pointer -fno-optimize-sibling-calls
# As in lib/, the function tracer stays out of the code that only computes.
$(foreach object,$(filter ldisc/parse/% ldisc/proto/%,$(smartlcd-y)),\
	$(eval CFLAGS_REMOVE_$(object) += $(CC_FLAGS_FTRACE)))
