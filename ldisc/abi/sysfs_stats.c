// SPDX-License-Identifier: GPL-2.0-only
/* The files in stats/. */
#include "sysfs.h"

struct counter {
	struct device_attribute attr;
	enum smartlcd_stat stat;
};

static ssize_t counter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_panel *panel = dev_get_drvdata(dev);
	u64 value;

	mutex_lock(&panel->lock);
	value = panel->engine.env.stats[container_of(attr, struct counter, attr)->stat];
	mutex_unlock(&panel->lock);
	return sysfs_emit(buf, "%llu\n", value);
}

#define COUNTER(file, id)						\
	static struct counter counter_##file = {			\
		.attr = __ATTR(file, 0444, counter_show, NULL),		\
		.stat = SMARTLCD_STAT_##id,				\
	}

COUNTER(tx_bytes, TX_BYTES);
COUNTER(rx_bytes, RX_BYTES);
COUNTER(tx_frames, TX_FRAMES);
COUNTER(naks, NAKS);
COUNTER(timeouts, TIMEOUTS);
COUNTER(retries, RETRIES);
COUNTER(bad_frames, BAD_FRAMES);
COUNTER(line_errors, LINE_ERRORS);
COUNTER(merged, MERGED);
COUNTER(superseded, SUPERSEDED);
COUNTER(events_lost, EVENTS_LOST);
COUNTER(restores, RESTORES);
COUNTER(resyncs, RESYNCS);
COUNTER(stray_bytes, STRAY_BYTES);

static struct attribute *stats_attrs[] = {
	&counter_tx_bytes.attr.attr,
	&counter_rx_bytes.attr.attr,
	&counter_tx_frames.attr.attr,
	&counter_naks.attr.attr,
	&counter_timeouts.attr.attr,
	&counter_retries.attr.attr,
	&counter_bad_frames.attr.attr,
	&counter_line_errors.attr.attr,
	&counter_merged.attr.attr,
	&counter_superseded.attr.attr,
	&counter_events_lost.attr.attr,
	&counter_restores.attr.attr,
	&counter_resyncs.attr.attr,
	&counter_stray_bytes.attr.attr,
	NULL
};

const struct attribute_group smartlcd_stats_group = {
	.name = "stats",
	.attrs = stats_attrs,
};
