// SPDX-License-Identifier: GPL-2.0-only
/* Puts a refused write into words. What was written is never shown, as it may be secret. */
#include "sysfs.h"

#define RANGE(min, max)	__stringify(min) " to " __stringify(max)

/* Each fixed file's name, and what it takes. One string needs no pointers or relocations. */
static const char fixed_files[] =
	"protocol=topway or mseries\0"
	"framing=auto, basic, length or crc\0"
	"acks=auto, on or off\0"
	"pacing=auto, pipelined or single\0"
	"baud=1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200\0"
	"timeout_ms=" RANGE(MIN_PERIOD_MS, MAX_TIMEOUT_MS) "\0"
	"window=" RANGE(0, MAX_WINDOW) "\0"
	"bitmap_chunk=" RANGE(0, SMARTLCD_MAX_BITMAP) ", in steps of "
		__stringify(BITMAP_CHUNK_STEP) "\0"
	"heartbeat_ms=" RANGE(MIN_PERIOD_MS, MAX_HEARTBEAT_MS) ", or 0\0"
	"restore=on or off\0"
	"sentinel=an N16's address, or none\0"
	"delete_vp=one name\0"
	"page=0 to 999\0"
	"touch_mode=off, down, release or key\0"
	"screensaver_timeout=0 to 65535\0"
	"screensaver_brightness=0 to panel/brightness\0"
	"touch_beep_ms=0 to 630, in steps of 10\0"
	"beep=" RANGE(0, MAX_BEEP_MS) "\0"
	"codepage=a name such as cp437, cp1252, gbk, euc-kr or big5\0"
	"country=1 to 11\0"
	"project=0 to 9\0"
	"freeze=on or off\0"
	"sleep=on or off\0"
	"calibrate=1\0"
	"reset=1\0"
	"redraw=1\0";

static const char *cause_of(int err, const char *name)
{
	static const struct {
		int err;
		const char *text;
	} causes[] = {
		{ EINVAL, "not valid" },
		{ ERANGE, "out of range" },
		{ EMSGSIZE, "too long" },
		{ EFBIG, "too long" },
		{ EILSEQ, "a character is not UTF-8, not in panel/codepage, or cannot be sent" },
		{ EOPNOTSUPP, "not for this kind of panel" },
		{ EADDRINUSE, "the sentinel needs an address of its own" },
		{ EEXIST, "already defined differently" },
		{ ENOENT, "no such variable" },
		{ ENOSPC, "too many variables" },
		{ EREMOTEIO, "the panel refused" },
		{ ETIMEDOUT, "the panel did not answer" },
		{ EIO, "the panel did not take the value" },
		{ ENOLINK, "the link is down" },
		{ EBUSY, "a program has the line in raw mode" },
		{ ENODATA, "set panel/codepage first" },
		{ ENODEV, "it was removed" },
		{ ENOMEM, "out of memory" },
		{ EINTR, "the writer was killed" },
	};
	unsigned int i;

	if (err == -ENODATA && !strcmp(name, "baud"))
		return "set panel/touch_mode first";
	if (err == -ENODATA && !strcmp(name, "screensaver_brightness"))
		return "set panel/screensaver_timeout first";
	if (err == -EBUSY && !strcmp(name, "protocol"))
		return "variables are defined, or the line is in raw mode";
	for (i = 0; i < ARRAY_SIZE(causes); i++)
		if (causes[i].err == -err)
			return causes[i].text;
	return NULL;
}

static __printf(2, 3) void add(struct smartlcd_abi *abi, const char *format, ...)
{
	size_t len = strlen(abi->last_error);
	va_list args;

	lockdep_assert_held(&abi->panel->lock);
	va_start(args, format);
	vsnprintf(abi->last_error + len, sizeof(abi->last_error) - len, format, args);
	va_end(args);
}

static void advise_on_fixed(struct smartlcd_abi *abi, const char *name)
{
	size_t len = strlen(name);
	const char *row;

	if (!strcmp(name, "brightness"))
		add(abi, "; use 0 to %u", smartlcd_proto_of(abi->panel)->max_brightness);
	for (row = fixed_files; *row; row += strlen(row) + 1)
		if (!strncmp(row, name, len) && row[len] == '=')
			add(abi, "; use %s", row + len + 1);
}

static void advise_on_variable(struct smartlcd_abi *abi, const struct smartlcd_vp_def *def,
			       bool comma, int err)
{
	char lowest[SMARTLCD_NUMBER_SIZE], highest[SMARTLCD_NUMBER_SIZE];
	u64 lowest_bits, highest_bits;
	u32 room = def->size;

	if (def->type == SMARTLCD_VP_STRING)
		room = SMARTLCD_MAX_STRING;
	else if (def->type == SMARTLCD_VP_TEXT)
		room = def->width ?: SMARTLCD_MAX_TEXT;

	if (smartlcd_is_text(def->type) && err == -EINVAL) {
		add(abi, "; use no NUL");
	} else if (!smartlcd_region_of(def->type)->width) {
		add(abi, "; use up to %u bytes", room);
	} else if (def->type == SMARTLCD_VP_GRAPH && err == -EMSGSIZE) {
		add(abi, "; use up to %u points, in less than %lu bytes", SMARTLCD_MAX_GRAPH,
		    PAGE_SIZE);
	} else if (def->type != SMARTLCD_VP_GRAPH && comma) {
		add(abi, "; " SMARTLCD_COMMA_RULE);
	} else {
		smartlcd_number_limits(def, &lowest_bits, &highest_bits);
		smartlcd_format_number(def, lowest_bits, lowest);
		smartlcd_format_number(def, highest_bits, highest);
		add(abi, "; use %s to %s", lowest, highest);
	}
}

/* The file @name has refused the @count bytes at @buf with @err. */
void smartlcd_last_error_set(struct smartlcd_abi *abi, enum smartlcd_file_kind kind,
			     const char *name, const char *buf, size_t count, int err)
{
	bool bad_value = err == -EINVAL || err == -ERANGE || err == -EMSGSIZE || err == -EFBIG;
	bool fixed = kind == SMARTLCD_FILE_FIXED;
	const char *cause = cause_of(err, fixed ? name : ""), *why;
	struct smartlcd_vp_def def;
	struct smartlcd_vp *vp;

	if (fixed && !strcmp(name, "new_vp") && smartlcd_parse_definition(buf, count, &def, &why))
		cause = why;

	mutex_lock(&abi->panel->lock);
	abi->last_error[0] = '\0';
	if (cause)
		add(abi, "%s: %s", name, cause);
	else
		add(abi, "%s: error %d", name, -err);
	vp = smartlcd_vps_find(&abi->panel->vps, name);
	if (bad_value && fixed)
		advise_on_fixed(abi, name);
	else if (bad_value && vp)
		advise_on_variable(abi, &vp->def, smartlcd_has_decimal_comma(buf, count), err);
	mutex_unlock(&abi->panel->lock);
}

static ssize_t last_error_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_abi *abi = to_smartlcd_abi(dev);
	ssize_t len;

	mutex_lock(&abi->panel->lock);
	len = sysfs_emit(buf, "%s\n", abi->last_error);
	mutex_unlock(&abi->panel->lock);
	return len;
}

struct device_attribute smartlcd_last_error_attr = __ATTR_RO(last_error);
