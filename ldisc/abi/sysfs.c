// SPDX-License-Identifier: GPL-2.0-only
/* The files directly under smartlcdN/. Reading them never touches the wire. */
#include "sysfs.h"
#include "vp.h"

static const char * const framings[] = {
	[SMARTLCD_FRAMING_AUTO] = "auto",
	[SMARTLCD_FRAMING_BASIC] = "basic",
	[SMARTLCD_FRAMING_LENGTH] = "length",
	[SMARTLCD_FRAMING_CRC] = "crc",
};

static const char * const ack_modes[] = {
	[SMARTLCD_ACKS_AUTO] = "auto",
	[SMARTLCD_ACKS_ON] = "1",
	[SMARTLCD_ACKS_OFF] = "0",
};

static const char * const pacings[] = {
	[SMARTLCD_PACING_AUTO] = "auto",
	[SMARTLCD_PACING_PIPELINED] = "pipelined",
	[SMARTLCD_PACING_SINGLE] = "single",
};

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum smartlcd_state state = smartlcd_state_of(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%s\n", smartlcd_state_name(state));
}
static DEVICE_ATTR_RO(state);

static ssize_t tty_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	char tty[sizeof_field(struct smartlcd_abi, tty_name)];

	smartlcd_abi_tty_name(to_smartlcd_abi(dev), tty);
	return sysfs_emit(buf, "%s\n", tty);
}
static DEVICE_ATTR_RO(tty);

static ssize_t name_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_smartlcd_abi(dev)->name);
}
static DEVICE_ATTR_RO(name);

static const struct smartlcd_info *info_of(struct device *dev, struct smartlcd_info *info)
{
	smartlcd_abi_info(to_smartlcd_abi(dev), info);
	return info;
}

static ssize_t firmware_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;

	if (!smartlcd_protocol(info_of(dev, &info)->protocol)->has_framings)
		return -EOPNOTSUPP;
	return info.firmware[0] ? sysfs_emit(buf, "%s\n", info.firmware) : -ENODATA;
}
static DEVICE_ATTR_RO(firmware);

static ssize_t configure(struct device *dev, u32 protocol, u32 framing, u32 acks, size_t count)
{
	const struct smartlcd_start config = {
		.protocol = protocol, .framing = framing, .acks = acks,
	};

	return smartlcd_abi_configure(to_smartlcd_abi(dev), &config, false) ?: (ssize_t)count;
}

static bool has_framings(struct device *dev)
{
	return smartlcd_proto_of(dev_get_drvdata(dev))->has_framings;
}

static ssize_t protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", smartlcd_proto_of(dev_get_drvdata(dev))->name);
}

static ssize_t protocol_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	const struct smartlcd_proto *proto;
	char word[SMARTLCD_NAME_SIZE];
	int err = smartlcd_sysfs_word(buf, count, word);
	u32 id;

	for (id = 0; !err && (proto = smartlcd_protocol(id)); id++)
		if (!strcmp(word, proto->name))
			return configure(dev, id, SMARTLCD_KEEP, SMARTLCD_KEEP, count);
	return err ?: -EINVAL;
}
static DEVICE_ATTR_RW(protocol);

static ssize_t framing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;

	if (!has_framings(dev))
		return -EOPNOTSUPP;
	return sysfs_emit(buf, "%s\n", framings[info_of(dev, &info)->framing]);
}

static ssize_t framing_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	int framing = smartlcd_sysfs_choice(buf, count, framings, ARRAY_SIZE(framings));

	if (!has_framings(dev))
		return -EOPNOTSUPP;
	return framing < 0 ? framing : configure(dev, SMARTLCD_KEEP, framing, SMARTLCD_KEEP, count);
}
static DEVICE_ATTR_RW(framing);

static ssize_t acks_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;

	if (!has_framings(dev))
		return -EOPNOTSUPP;
	return sysfs_emit(buf, "%s\n", ack_modes[info_of(dev, &info)->acks]);
}

static ssize_t acks_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	int acks = smartlcd_sysfs_choice(buf, count, ack_modes, ARRAY_SIZE(ack_modes));
	u32 on;

	if (!has_framings(dev))
		return -EOPNOTSUPP;
	if (!smartlcd_sysfs_number(buf, count, &on) && on <= 1)
		acks = on ? SMARTLCD_ACKS_ON : SMARTLCD_ACKS_OFF;
	return acks < 0 ? acks : configure(dev, SMARTLCD_KEEP, SMARTLCD_KEEP, acks, count);
}
static DEVICE_ATTR_RW(acks);

static ssize_t pacing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;

	return sysfs_emit(buf, "%s\n", pacings[info_of(dev, &info)->pacing]);
}

static ssize_t pacing_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int pacing = smartlcd_sysfs_choice(buf, count, pacings, ARRAY_SIZE(pacings));

	if (pacing < 0)
		return pacing;
	smartlcd_tune(dev_get_drvdata(dev), SMARTLCD_PACING, pacing);
	return count;
}
static DEVICE_ATTR_RW(pacing);

static ssize_t quirks_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;
	unsigned int i;
	int len = 0;

	info_of(dev, &info);
	for (i = 0; i < SMARTLCD_QUIRKS; i++)
		if (info.quirks & BIT(i))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
					     smartlcd_quirk_names[i]);
	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(quirks);

static ssize_t baud_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;

	return sysfs_emit(buf, "%u\n", info_of(dev, &info)->baud);
}

static ssize_t baud_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct smartlcd_panel *panel = dev_get_drvdata(dev);
	struct smartlcd_baud baud = {};

	return smartlcd_sysfs_number(buf, count, &baud.baud) ?:
	       smartlcd_set_baud(panel, &panel->sysfs, &baud) ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(baud);

/**
 * struct tunable - a number that the link goes by
 * @attr: its file
 * @id: &enum smartlcd_tunable
 * @min: its range
 * @max: its range
 * @step: it must be a multiple of this
 * @zero_is_off: 0 is allowed as well
 * @needs_fences: it means nothing to a panel that takes one command at a time
 */
struct tunable {
	struct device_attribute attr;
	u8 id;
	u32 min;
	u32 max;
	u32 step;
	bool zero_is_off;
	bool needs_fences;
};

static bool applies(struct smartlcd_panel *panel, const struct tunable *tunable)
{
	return !tunable->needs_fences || smartlcd_can(panel, SMARTLCD_FENCE);
}

static ssize_t tunable_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct tunable *tunable = container_of(attr, struct tunable, attr);
	struct smartlcd_panel *panel = dev_get_drvdata(dev);
	u32 value;

	if (!applies(panel, tunable))
		return -EOPNOTSUPP;
	mutex_lock(&panel->lock);
	value = smartlcd_engine_get(&panel->engine, tunable->id);
	mutex_unlock(&panel->lock);
	return sysfs_emit(buf, "%u\n", value);
}

static ssize_t tunable_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	const struct tunable *tunable = container_of(attr, struct tunable, attr);
	struct smartlcd_panel *panel = dev_get_drvdata(dev);
	u32 value;
	int err = applies(panel, tunable) ? smartlcd_sysfs_number(buf, count, &value) : -EOPNOTSUPP;

	if (err)
		return err;
	if (value > tunable->max || (value < tunable->min && (value || !tunable->zero_is_off)))
		return -ERANGE;
	if (tunable->step && value % tunable->step)
		return -EINVAL;

	smartlcd_tune(panel, tunable->id, value);
	return count;
}

#define TUNABLE(file, mode, name, ...)					\
	static struct tunable tunable_##file = {				\
		.attr = __ATTR(file, mode, tunable_show, tunable_store),	\
		.id = SMARTLCD_##name,						\
		__VA_ARGS__							\
	}

TUNABLE(timeout_ms, 0644, TIMEOUT_MS, .min = MIN_PERIOD_MS, .max = MAX_TIMEOUT_MS);
TUNABLE(window, 0644, WINDOW, .max = MAX_WINDOW, .needs_fences = true);
TUNABLE(window_now, 0444, WINDOW_NOW, .needs_fences = true);
TUNABLE(bitmap_chunk, 0644, BITMAP_CHUNK, .max = SMARTLCD_MAX_BITMAP,
	.step = BITMAP_CHUNK_STEP, .needs_fences = true);
TUNABLE(heartbeat_ms, 0644, HEARTBEAT_MS, .min = MIN_PERIOD_MS, .max = MAX_HEARTBEAT_MS,
	.zero_is_off = true);
TUNABLE(restore, 0644, RESTORING, .max = 1);

static ssize_t sentinel_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_panel *panel = dev_get_drvdata(dev);
	u32 address = READ_ONCE(panel->engine.recovery.monitor.sentinel);

	if (!smartlcd_proto_of(panel)->has_memory)
		return -EOPNOTSUPP;
	return address ? sysfs_emit(buf, "0x%06x\n", address) : sysfs_emit(buf, "none\n");
}

static ssize_t sentinel_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	static const char * const none[] = { "none", "off" };
	u32 address = 0;
	int err;

	if (smartlcd_sysfs_choice(buf, count, none, ARRAY_SIZE(none)) < 0) {
		err = smartlcd_sysfs_number(buf, count, &address);
		if (err)
			return err;
		if (!address)
			return -EINVAL;
	}
	return smartlcd_set_sentinel(dev_get_drvdata(dev), address) ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(sentinel);

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	return smartlcd_sync(dev_get_drvdata(dev), NULL) ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(sync);

static ssize_t new_vp_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct smartlcd_vp_def def;
	const char *why;
	u32 failed;
	int err;

	if (count >= PAGE_SIZE)
		return -EMSGSIZE;
	err = smartlcd_parse_definition(buf, count, &def, &why);
	if (err) {
		/* An errno cannot say which part is wrong. */
		dev_info_ratelimited(dev, "new_vp: %s\n", why);
		return err;
	}
	return smartlcd_vp_define(to_smartlcd_abi(dev), &def, 1, false, &failed) ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(new_vp);

static ssize_t delete_vp_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct smartlcd_vp_def def;
	u32 failed;

	return smartlcd_sysfs_word(buf, count, def.name) ?:
	       smartlcd_vp_delete(to_smartlcd_abi(dev), &def, 1, &failed) ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(delete_vp);

static struct attribute *link_attrs[] = {
	&dev_attr_state.attr,
	&smartlcd_last_error_attr.attr,
	&dev_attr_tty.attr,
	&dev_attr_name.attr,
	&dev_attr_firmware.attr,
	&dev_attr_protocol.attr,
	&dev_attr_framing.attr,
	&dev_attr_acks.attr,
	&dev_attr_pacing.attr,
	&dev_attr_quirks.attr,
	&dev_attr_baud.attr,
	&tunable_timeout_ms.attr.attr,
	&tunable_window.attr.attr,
	&tunable_window_now.attr.attr,
	&tunable_bitmap_chunk.attr.attr,
	&tunable_heartbeat_ms.attr.attr,
	&tunable_restore.attr.attr,
	&dev_attr_sentinel.attr,
	&dev_attr_sync.attr,
	&dev_attr_new_vp.attr,
	&dev_attr_delete_vp.attr,
	NULL
};

static const struct attribute_group link_group = {
	.attrs = link_attrs,
};

const struct attribute_group *smartlcd_groups[] = { &link_group, &smartlcd_stats_group, NULL };
