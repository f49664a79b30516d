// SPDX-License-Identifier: GPL-2.0-only
/* The panel's clock as /dev/rtcN. */
#include <linux/proc_fs.h>
#include <linux/rtc.h>

#include "adapter.h"

#define TM_EPOCH	1900
/*
 * A clock with a flat battery is taken to restart from 2000. If this is rtc0 the
 * kernel copies its time to the system clock, so an early date must be an error.
 */
#define FIRST_YEAR	2020

#define PROC_FILE	"driver/rtc"

static int smartlcd_rtc_read(struct device *dev, struct rtc_time *tm)
{
	struct smartlcd_clock clock;
	int err;

	err = dev ? smartlcd_get_clock(dev_get_drvdata(dev), NULL, &clock) : -ENODEV;
	if (err == -ENODATA || (!err && clock.year < FIRST_YEAR))
		return -EINVAL;
	if (err)
		return err;

	/* The long way round also fills in the days of the week and of the year. */
	rtc_time64_to_tm(mktime64(clock.year, clock.month, clock.day, clock.hour, clock.minute,
				  clock.second), tm);
	return 0;
}

static int smartlcd_rtc_set(struct device *dev, struct rtc_time *tm)
{
	const struct smartlcd_clock clock = {
		.year = tm->tm_year + TM_EPOCH,
		.month = tm->tm_mon + 1,
		.day = tm->tm_mday,
		.hour = tm->tm_hour,
		.minute = tm->tm_min,
		.second = tm->tm_sec,
	};

	return dev ? smartlcd_set_clock(dev_get_drvdata(dev), NULL, &clock) : -ENODEV;
}

/* Their device is NULL once the panel has gone. */
static const struct rtc_class_ops smartlcd_rtc_ops = {
	.read_time	= smartlcd_rtc_read,
	.set_time	= smartlcd_rtc_set,
};

/* Only devres can unregister an RTC, so it gets a group that can be released at will. */
int smartlcd_rtc_add(struct smartlcd_classes *classes)
{
	struct smartlcd_panel *panel = classes->panel;
	struct rtc_device *rtc;
	int err;

	if (classes->rtc)
		return 0;
	if (!devres_open_group(panel->dev, &classes->rtc, GFP_KERNEL))
		return -ENOMEM;

	rtc = devm_rtc_allocate_device(panel->dev);
	err = PTR_ERR_OR_ZERO(rtc);
	if (!err) {
		rtc->ops = &smartlcd_rtc_ops;
		rtc->range_min = mktime64(FIRST_YEAR, 1, 1, 0, 0, 0);
		rtc->range_max = RTC_TIMESTAMP_END_2099;
		err = compat_rtc_register(rtc);
	}
	if (err) {
		devres_release_group(panel->dev, &classes->rtc);
		return err;
	}
	devres_close_group(panel->dev, &classes->rtc);
	classes->rtc = rtc;
	return 0;
}

static bool has_proc_file(struct rtc_device *rtc)
{
#ifdef CONFIG_RTC_HCTOSYS_DEVICE
	return !strcmp(dev_name(&rtc->dev), CONFIG_RTC_HCTOSYS_DEVICE);
#else
	return !rtc->id;
#endif
}

static int __maybe_unused smartlcd_rtc_proc_show(struct seq_file *seq, void *unused)
{
	return -ENODEV;
}

/*
 * The RTC core holds ops_lock while it waits for the readers of its files, and
 * they take ops_lock, so the two can wait for each other. Remove those files
 * first. The core insists on removing the one in /proc, and gets a stand-in.
 */
static void remove_files(struct rtc_device *rtc)
{
	device_remove_groups(&rtc->dev, rtc->dev.groups);
	rtc->dev.groups = NULL;

	if (IS_ENABLED(CONFIG_RTC_INTF_PROC) && has_proc_file(rtc) &&
	    !remove_proc_subtree(PROC_FILE, NULL))
		proc_create_single(PROC_FILE, 0, NULL, smartlcd_rtc_proc_show);
}

/*
 * An open /dev/rtcN outlives the panel. The core goes on using the clock's
 * parent, which it no longer holds, and its operations, which it has cleared.
 */
static void disown(struct rtc_device *rtc)
{
	mutex_lock(&rtc->ops_lock);
	rtc->dev.parent = NULL;
	rtc->ops = &smartlcd_rtc_ops;
	mutex_unlock(&rtc->ops_lock);
}

void smartlcd_rtc_remove(struct smartlcd_classes *classes)
{
	struct rtc_device *rtc = classes->rtc;

	if (!rtc)
		return;
	if (device_is_registered(&rtc->dev))
		remove_files(rtc);
	get_device(&rtc->dev);
	devres_release_group(classes->panel->dev, &classes->rtc);
	disown(rtc);
	put_device(&rtc->dev);
	classes->rtc = NULL;
}
