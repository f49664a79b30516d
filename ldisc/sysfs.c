// SPDX-License-Identifier: GPL-2.0-only
/* The files directly under smartlcdN/. Reading them never touches the wire. */
#include "smartlcd.h"

#define BITMAP_CHUNK_STEP	64
#define MIN_PERIOD_MS		10
#define MAX_TIMEOUT_MS		60000
#define MAX_HEARTBEAT_MS	3600000
#define MAX_WINDOW		65536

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

/* Copies what was written, without the blanks around it, to @word. */
int smartlcd_sysfs_word(const char *buf, size_t count, char word[SMARTLCD_NAME_SIZE])
{
	if (count >= PAGE_SIZE)
		return -EMSGSIZE;
	while (count && isspace(*buf) && isascii(*buf)) {
		buf++;
		count--;
	}
	while (count && isspace(buf[count - 1]) && isascii(buf[count - 1]))
		count--;
	if (count >= SMARTLCD_NAME_SIZE || memchr(buf, 0, count))
		return -EINVAL;
	memcpy(word, buf, count);
	word[count] = '\0';
	return 0;
}

/* Returns the index in @choices of what was written. */
int smartlcd_sysfs_choice(const char *buf, size_t count, const char * const *choices, size_t n)
{
	char word[SMARTLCD_NAME_SIZE];

	return smartlcd_sysfs_word(buf, count, word) ?: match_string(choices, n, word);
}

int smartlcd_sysfs_number(const char *buf, size_t count, u32 *value)
{
	return count >= PAGE_SIZE ? -EMSGSIZE : smartlcd_parse_u32(buf, count, value);
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum smartlcd_state state = READ_ONCE(to_smartlcd(dev)->link.state);

	return sysfs_emit(buf, "%s\n", smartlcd_state_name(state));
}
static DEVICE_ATTR_RO(state);

static ssize_t tty_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_smartlcd(dev)->tty_name);
}
static DEVICE_ATTR_RO(tty);

static ssize_t firmware_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_info info;

	smartlcd_device_info(to_smartlcd(dev), &info);
	if (!smartlcd_protocol(info.protocol)->has_framings)
		return -EOPNOTSUPP;
	return info.firmware[0] ? sysfs_emit(buf, "%s\n", info.firmware) : -ENODATA;
}
static DEVICE_ATTR_RO(firmware);

static ssize_t configure(struct device *dev, u32 protocol, u32 framing, u32 acks, size_t count)
{
	const struct smartlcd_start config = {
		.protocol = protocol, .framing = framing, .acks = acks,
	};

	return smartlcd_configure(to_smartlcd(dev), &config, false) ?: (ssize_t)count;
}

static bool has_framings(struct device *dev)
{
	return READ_ONCE(to_smartlcd(dev)->proto)->has_framings;
}

static ssize_t protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", READ_ONCE(to_smartlcd(dev)->proto)->name);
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
	if (!has_framings(dev))
		return -EOPNOTSUPP;
	return sysfs_emit(buf, "%s\n", framings[READ_ONCE(to_smartlcd(dev)->params.framing)]);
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
	if (!has_framings(dev))
		return -EOPNOTSUPP;
	return sysfs_emit(buf, "%s\n", ack_modes[READ_ONCE(to_smartlcd(dev)->params.acks)]);
}

static ssize_t acks_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	int acks = smartlcd_sysfs_choice(buf, count, ack_modes, ARRAY_SIZE(ack_modes));

	if (!has_framings(dev))
		return -EOPNOTSUPP;
	return acks < 0 ? acks : configure(dev, SMARTLCD_KEEP, SMARTLCD_KEEP, acks, count);
}
static DEVICE_ATTR_RW(acks);

static ssize_t baud_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_smartlcd(dev)->line.baud));
}

static ssize_t baud_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct smartlcd *lcd = to_smartlcd(dev);
	struct smartlcd_baud baud = {};

	return smartlcd_sysfs_number(buf, count, &baud.baud) ?:
	       smartlcd_set_baud(lcd, &lcd->queue.sysfs, &baud) ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(baud);

/**
 * struct tunable - a number in struct smartlcd that the link goes by
 * @attr: its file
 * @offset: where it is
 * @min: its range
 * @max: its range
 * @step: it must be a multiple of this
 * @zero_is_off: 0 is allowed as well
 * @needs_marks: it means nothing to a panel that takes one command at a time
 */
struct tunable {
	struct device_attribute attr;
	size_t offset;
	u32 min;
	u32 max;
	u32 step;
	bool zero_is_off;
	bool needs_marks;
};

static u32 *tunable_value(struct smartlcd *lcd, const struct tunable *tunable)
{
	if (tunable->needs_marks && !smartlcd_can(lcd, SMARTLCD_FENCE))
		return NULL;
	return (void *)lcd + tunable->offset;
}

static ssize_t tunable_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u32 *value = tunable_value(to_smartlcd(dev), container_of(attr, struct tunable, attr));

	return value ? sysfs_emit(buf, "%u\n", READ_ONCE(*value)) : -EOPNOTSUPP;
}

static ssize_t tunable_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	const struct tunable *tunable = container_of(attr, struct tunable, attr);
	struct smartlcd *lcd = to_smartlcd(dev);
	u32 *target = tunable_value(lcd, tunable), value;
	int err = target ? smartlcd_sysfs_number(buf, count, &value) : -EOPNOTSUPP;

	if (err)
		return err;
	if (value > tunable->max || (value < tunable->min && (value || !tunable->zero_is_off)))
		return -ERANGE;
	if (tunable->step && value % tunable->step)
		return -EINVAL;

	mutex_lock(&lcd->lock);
	WRITE_ONCE(*target, value);
	if (target == &lcd->link.window) {
		lcd->link.window_now = value;
		lcd->link.window_full = false;
	} else if (target == &lcd->watch.heartbeat_ms) {
		lcd->watch.beat_at = 0;
	}
	smartlcd_line_run(lcd);
	mutex_unlock(&lcd->lock);
	return count;
}

#define TUNABLE(file, mode, member, ...)					\
	static struct tunable tunable_##file = {				\
		.attr = __ATTR(file, mode, tunable_show, tunable_store),	\
		.offset = offsetof(struct smartlcd, member),			\
		__VA_ARGS__							\
	}

TUNABLE(timeout_ms, 0644, link.timeout_ms, .min = MIN_PERIOD_MS, .max = MAX_TIMEOUT_MS);
TUNABLE(window, 0644, link.window, .max = MAX_WINDOW, .needs_marks = true);
TUNABLE(window_now, 0444, link.window_now, .needs_marks = true);
TUNABLE(bitmap_chunk, 0644, link.bitmap_chunk, .max = SMARTLCD_MAX_BITMAP,
	.step = BITMAP_CHUNK_STEP, .needs_marks = true);
TUNABLE(heartbeat_ms, 0644, watch.heartbeat_ms, .min = MIN_PERIOD_MS, .max = MAX_HEARTBEAT_MS,
	.zero_is_off = true);
TUNABLE(restore, 0644, restore.enabled, .max = 1);

static ssize_t sentinel_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd *lcd = to_smartlcd(dev);
	u32 address = READ_ONCE(lcd->watch.sentinel);

	if (!READ_ONCE(lcd->proto)->has_memory)
		return -EOPNOTSUPP;
	return address ? sysfs_emit(buf, "0x%06x\n", address) : sysfs_emit(buf, "none\n");
}

static ssize_t sentinel_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	static const char * const none[] = { "none" };
	u32 address = 0;
	int err;

	if (smartlcd_sysfs_choice(buf, count, none, ARRAY_SIZE(none))) {
		err = smartlcd_sysfs_number(buf, count, &address);
		if (err)
			return err;
		if (smartlcd_region_at(address) != smartlcd_region_of(SMARTLCD_VP_N16))
			return -EINVAL;
	}
	return smartlcd_watch_set_sentinel(to_smartlcd(dev), address) ?: (ssize_t)count;
}
static DEVICE_ATTR_RW(sentinel);

static ssize_t sync_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	return smartlcd_sync(to_smartlcd(dev), NULL) ?: (ssize_t)count;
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
	return smartlcd_vp_define(to_smartlcd(dev), &def, 1, &failed) ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(new_vp);

static ssize_t delete_vp_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	char name[SMARTLCD_NAME_SIZE];

	return smartlcd_sysfs_word(buf, count, name) ?:
	       smartlcd_vp_delete(to_smartlcd(dev), name) ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(delete_vp);

static struct attribute *link_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_tty.attr,
	&dev_attr_firmware.attr,
	&dev_attr_protocol.attr,
	&dev_attr_framing.attr,
	&dev_attr_acks.attr,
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
