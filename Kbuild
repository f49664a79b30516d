# SPDX-License-Identifier: GPL-2.0-only
obj-m := smartlcd.o

# $(src) is relative for a build inside a kernel tree before 6.10.
smartlcd-dir := $(if $(filter /%,$(src)),$(src),$(if $(wildcard $(src)/dkms.conf),$(src),$(srctree)/$(src)))
smartlcd-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(smartlcd-dir)/dkms.conf)

ccflags-y := -I$(smartlcd-dir)/uapi -I$(smartlcd-dir)/ldisc \
	     -DSMARTLCD_VERSION='"$(smartlcd-version)"'

smartlcd-core := tty device trace \
		 sysfs sysfs_panel sysfs_stats vp vp_file text \
		 cdev ioctl ioctl_batch events raw \
		 control request queue order schedule shadow remember watch restore \
		 link confirm hail line
smartlcd-proto := stream mseries topway topway_table topway_encode topway_plan \
		  topway_bitmap topway_parse topway_hail
smartlcd-parse := $(basename $(notdir $(wildcard $(smartlcd-dir)/ldisc/parse/*.c)))

smartlcd-class-y := class
smartlcd-class-$(CONFIG_BACKLIGHT_CLASS_DEVICE) += backlight
smartlcd-class-$(CONFIG_INPUT) += input
smartlcd-class-$(CONFIG_NVMEM) += nvmem
smartlcd-class-$(CONFIG_PWM) += pwm
smartlcd-class-$(CONFIG_RTC_CLASS) += rtc

# Boards are small, so only what runs for each item or byte is optimised for speed.
smartlcd-hot := ioctl_batch request queue order schedule shadow remember link confirm line \
		events parse/region proto/stream proto/topway proto/topway_encode \
		proto/topway_plan proto/topway_parse

smartlcd-y := $(smartlcd-core:%=ldisc/%.o) \
	      $(smartlcd-proto:%=ldisc/proto/%.o) \
	      $(smartlcd-parse:%=ldisc/parse/%.o) \
	      $(smartlcd-class-y:%=ldisc/class/%.o) \
	      $(smartlcd-class-m:%=ldisc/class/%.o)

$(foreach object,$(filter-out $(smartlcd-hot:%=ldisc/%.o),$(smartlcd-y)),\
	$(eval CFLAGS_$(object) += -Os))
