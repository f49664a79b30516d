# SPDX-License-Identifier: GPL-2.0-only
obj-m := smartlcd.o

# $(src) is relative for a build inside a kernel tree before 6.10.
smartlcd-dir := $(if $(filter /%,$(src)),$(src),$(if $(wildcard $(src)/dkms.conf),$(src),$(srctree)/$(src)))
smartlcd-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(smartlcd-dir)/dkms.conf)

ccflags-y := -I$(smartlcd-dir)/uapi -I$(smartlcd-dir)/ldisc \
	     -DSMARTLCD_VERSION='"$(smartlcd-version)"'

# The kernel reads this file in several passes, and only one of them compiles.
smartlcd-compiling := $(if $(filter %.clean %.modpost %.modinst,$(MAKEFILE_LIST)),,y)
smartlcd-detect = $(if $(smartlcd-compiling),\
	$(shell sh $(smartlcd-dir)/ldisc/compat/detect.sh $(1) $(obj) $(2) \
		$(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) -include linux/compiler_types.h \
		$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) $(KBUILD_CFLAGS_MODULE) $(ccflags-y) \
		-DKBUILD_MODNAME='"smartlcd"' -DKBUILD_BASENAME='"smartlcd"' $(3)))

smartlcd-features := $(call smartlcd-detect,features)
ccflags-y += $(smartlcd-features)
clean-files := detect.cache detect.log

smartlcd-all := $(sort $(patsubst $(smartlcd-dir)/%.c,%.o,\
	$(wildcard $(addprefix $(smartlcd-dir)/ldisc/,*.c */*.c */*/*.c))))

# Files that need a subsystem. Those of one that the kernel lacks gather in smartlcd-needs-.
smartlcd-needs-$(CONFIG_BACKLIGHT_CLASS_DEVICE) += class/backlight
smartlcd-needs-$(CONFIG_INPUT) += class/input
smartlcd-needs-$(CONFIG_NVMEM) += class/nvmem
smartlcd-needs-$(CONFIG_PWM) += class/pwm
smartlcd-needs-$(CONFIG_RTC_CLASS) += class/rtc
smartlcd-needs-$(CONFIG_SERIAL_DEV_BUS) += transport/serdev
smartlcd-needs-$(CONFIG_SPI) += transport/spi

smartlcd-y := $(filter-out $(smartlcd-needs-:%=ldisc/%.o),$(smartlcd-all))

# Boards are small, so only what runs for each item or byte is optimised for speed.
$(foreach object,$(filter-out ldisc/core/% ldisc/proto/%,$(smartlcd-y)),\
	$(eval CFLAGS_$(object) += -Os))
