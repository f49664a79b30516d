// SPDX-License-Identifier: GPL-2.0-only
/* The ioctls: who may call which, and those that are one command each. */
#include <linux/capability.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cdev.h"
#include "vp.h"

/* The same sizes for 32 and 64 bits leave the compat entry nothing to convert. */
static_assert(sizeof(struct smartlcd_info) == 256);
static_assert(sizeof(struct smartlcd_start) == 32);
static_assert(sizeof(struct smartlcd_persist) == 64);
static_assert(sizeof(struct smartlcd_vp_def) == 128);
static_assert(sizeof(struct smartlcd_vp_defs) == 32);
static_assert(sizeof(struct smartlcd_item) == 32);
static_assert(offsetof(struct smartlcd_item, value) == 8);
static_assert(sizeof(struct smartlcd_batch) == 32);
static_assert(sizeof(struct smartlcd_fill) == 40);
static_assert(sizeof(struct smartlcd_string) == 136);
static_assert(sizeof(struct smartlcd_baud) == 8);
static_assert(sizeof(struct smartlcd_screensaver) == 8);
static_assert(sizeof(struct smartlcd_buzzer) == 24);
static_assert(sizeof(struct smartlcd_clock) == 8);
static_assert(sizeof(struct smartlcd_color) == 16);
static_assert(sizeof(struct smartlcd_codepage) == 8);
static_assert(sizeof(struct smartlcd_storage) == 24);
static_assert(sizeof(struct smartlcd_copy) == 16);
static_assert(sizeof(struct smartlcd_checksum) == 40);
static_assert(sizeof(struct smartlcd_raw) == 8);
static_assert(sizeof(struct smartlcd_drain) == 16);
static_assert(sizeof(struct smartlcd_shape) == 48);
static_assert(sizeof(struct smartlcd_draw) == 24);
static_assert(sizeof(struct smartlcd_pwm) == 16);
static_assert(sizeof(struct smartlcd_event) == 176);
static_assert(offsetof(struct smartlcd_event, vp.value) == 24);

static int get_info(struct smartlcd_ioctl *call)
{
	smartlcd_abi_info(call->file->abi, &call->arg.info);
	return 0;
}

static int start(struct smartlcd_ioctl *call)
{
	return smartlcd_abi_start(call->file->abi, &call->arg.start);
}

static int drain(struct smartlcd_ioctl *call)
{
	return smartlcd_drain_all(call->panel, call->caller, &call->arg.drain);
}

static int forget(struct smartlcd_ioctl *call)
{
	struct smartlcd_abi *abi = call->file->abi;
	int (*handler)(struct smartlcd_abi *abi) = READ_ONCE(abi->forget);

	return handler ? handler(abi) : 0;
}

static int enter_raw(struct smartlcd_ioctl *call)
{
	return smartlcd_raw_enter(call->file, &call->arg.raw);
}

static int change_definitions(struct smartlcd_ioctl *call)
{
	struct smartlcd_vp_defs *set = &call->arg.defs;
	struct smartlcd_vp_def *defs;
	int err;

	set->failed = set->count;
	if (set->count > SMARTLCD_MAX_VPS)
		return -ENOSPC;
	defs = vmemdup_user(u64_to_user_ptr(set->defs), set->count * sizeof(*defs));
	if (IS_ERR(defs))
		return PTR_ERR(defs);
	if (call->code == SMARTLCD_IOC_DELETE)
		err = smartlcd_vp_delete(call->file->abi, defs, set->count, &set->failed);
	else
		err = smartlcd_vp_define(call->file->abi, defs, set->count,
					 call->code == SMARTLCD_IOC_REPLACE, &set->failed);
	kvfree(defs);
	return err;
}

static int list(struct smartlcd_ioctl *call)
{
	struct smartlcd_vp_defs *set = &call->arg.defs;
	u32 room = min_t(u32, set->count, SMARTLCD_MAX_VPS);
	struct smartlcd_vp_def *defs = kvmalloc_array(room, sizeof(*defs), GFP_KERNEL_ACCOUNT);
	int err = 0;

	if (!defs)
		return -ENOMEM;
	set->count = smartlcd_vp_list(call->file->abi, defs, room);
	if (copy_to_user(u64_to_user_ptr(set->defs), defs, min(room, set->count) * sizeof(*defs)))
		err = -EFAULT;
	kvfree(defs);
	return err;
}

static int set_number(struct smartlcd_ioctl *call)
{
	return smartlcd_set(call->panel, call->caller, call->verb, call->arg.number);
}

static int get_number(struct smartlcd_ioctl *call)
{
	return smartlcd_get(call->panel, call->caller, call->verb, &call->arg.number);
}

static int get_string(struct smartlcd_ioctl *call)
{
	struct smartlcd_string *string = &call->arg.string;
	struct smartlcd_cmd cmd = { .verb = call->verb, .count = 1, .data = string->text };

	return smartlcd_command(call->panel, call->caller, &cmd, sizeof(string->text) - 1);
}

/* Sends text that is padded with NULs to @size; a reply takes its place. */
static int send_padded(struct smartlcd_ioctl *call, u8 *text, size_t size, u32 reply_size)
{
	struct smartlcd_cmd cmd = {
		.verb = call->verb, .count = 1, .data = text, .len = strnlen(text, size),
	};

	if (!smartlcd_is_blank(text + cmd.len, size - cmd.len))
		return -EINVAL;
	return smartlcd_command(call->panel, call->caller, &cmd, reply_size);
}

static int unlock(struct smartlcd_ioctl *call)
{
	return send_padded(call, call->arg.string.text, sizeof(call->arg.string.text), 0);
}

static int checksum(struct smartlcd_ioctl *call)
{
	struct smartlcd_checksum *file = &call->arg.checksum;
	u8 buf[sizeof(file->path)];
	int err;

	memcpy(buf, file->path, sizeof(buf));
	err = send_padded(call, buf, sizeof(buf), sizeof(file->checksum));
	if (!err)
		file->checksum = swab32(smartlcd_get_be(buf, sizeof(file->checksum)));
	return err;
}

static int get_brightness(struct smartlcd_ioctl *call)
{
	return smartlcd_get_brightness(call->panel, call->caller, &call->arg.number);
}

static int set_brightness(struct smartlcd_ioctl *call)
{
	return smartlcd_set_brightness(call->panel, call->caller, call->arg.number);
}

static int set_screensaver(struct smartlcd_ioctl *call)
{
	return smartlcd_set_screensaver(call->panel, call->caller, &call->arg.screensaver.timeout_s,
					&call->arg.screensaver.brightness);
}

static int set_baud(struct smartlcd_ioctl *call)
{
	return smartlcd_set_baud(call->panel, call->caller, &call->arg.baud);
}

static int set_codepage(struct smartlcd_ioctl *call)
{
	return smartlcd_set_codepage(call->panel, call->caller, &call->arg.codepage);
}

static int set_pwm(struct smartlcd_ioctl *call)
{
	return smartlcd_set_pwm(call->panel, call->caller, &call->arg.pwm);
}

static int buzz(struct smartlcd_ioctl *call)
{
	return smartlcd_buzz(call->panel, call->caller, &call->arg.buzzer);
}

static int freeze(struct smartlcd_ioctl *call)
{
	return smartlcd_freeze(call->panel, call->caller, call->arg.number);
}

static int get_clock(struct smartlcd_ioctl *call)
{
	return smartlcd_get_clock(call->panel, call->caller, &call->arg.clock);
}

static int set_clock(struct smartlcd_ioctl *call)
{
	return smartlcd_set_clock(call->panel, call->caller, &call->arg.clock);
}

static int redraw(struct smartlcd_ioctl *call)
{
	return smartlcd_redraw(call->panel, call->caller);
}

static int set_color(struct smartlcd_ioctl *call)
{
	const u32 element = SMARTLCD_COLOR_BACKGROUND | SMARTLCD_COLOR_NUMBER;
	const struct smartlcd_proto *proto = smartlcd_proto_of(call->panel);
	const struct smartlcd_color *color = &call->arg.color;
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_COLOR,
		.count = 1,
		.arg = { 0, !!(color->flags & SMARTLCD_COLOR_TRANSPARENT), 0,
			 color->page, color->id, color->flags & element },
	};

	if (color->flags & ~(element | SMARTLCD_COLOR_TRANSPARENT))
		return -EINVAL;
	if (color->rgb > 0xffffff)
		return -ERANGE;
	if (!proto->pack_color)
		return -EOPNOTSUPP;
	cmd.arg[0] = proto->pack_color(color->rgb);
	return smartlcd_command(call->panel, call->caller, &cmd, 0);
}

static int copy(struct smartlcd_ioctl *call)
{
	const struct smartlcd_copy *range = &call->arg.copy;
	struct smartlcd_cmd cmd = {
		.verb = call->verb,
		.address = range->vp,
		.count = 1,
		.arg = { range->address, range->count },
	};

	return smartlcd_command(call->panel, call->caller, &cmd, 0);
}

static int storage(struct smartlcd_ioctl *call)
{
	struct smartlcd_storage *range = &call->arg.storage;
	void __user *user = u64_to_user_ptr(range->data);
	bool write = call->verb == SMARTLCD_FLASH_WRITE;
	void *data;
	int err;

	range->done = 0;
	if (!range->len ||
	    (u64)range->address + range->len > smartlcd_proto_of(call->panel)->flash_size)
		return -ERANGE;
	data = vmemdup_user(user, range->len);
	if (IS_ERR(data))
		return PTR_ERR(data);

	/* Writing back what is there finds a bad buffer before a byte is sent. */
	if (!write && copy_to_user(user, data, range->len))
		err = -EFAULT;
	else
		err = smartlcd_storage(call->panel, call->caller, call->verb, range->address, data,
				       range->len, &range->done);
	if (!write && copy_to_user(user, data, range->done))
		err = -EFAULT;
	kvfree(data);
	return err;
}

#define CHANGES		BIT(0)	/* needs a descriptor that is open for writing */
#define ADMIN		(BIT(1) | CHANGES)
#define ANY		0xff	/* every protocol has it */

/**
 * struct entry - one ioctl
 * @code: its number
 * @access: CHANGES or ADMIN, or 0
 * @verb: what the protocol must have, and what a shared handler sends
 * @padding: bytes at the end of its argument that must be zero
 * @handler: does the work, on a copy of the argument
 */
struct entry {
	unsigned int code;
	u8 access;
	u8 verb;
	u8 padding;
	int (*handler)(struct smartlcd_ioctl *call);
};

#define PADDING(name)	sizeof_field(struct smartlcd_##name, padding)

static const struct entry entries[] = {
	{ SMARTLCD_IOC_WRITE, CHANGES, SMARTLCD_WRITE, PADDING(batch), smartlcd_ioctl_batch },
	{ SMARTLCD_IOC_READ, 0, SMARTLCD_READ, PADDING(batch), smartlcd_ioctl_batch },
	{ SMARTLCD_IOC_FILL, CHANGES, SMARTLCD_FILL, PADDING(fill), smartlcd_ioctl_fill },
	{ SMARTLCD_IOC_DRAW, CHANGES, SMARTLCD_DRAW, PADDING(draw), smartlcd_ioctl_draw },
	{ SMARTLCD_IOC_GET_INFO, 0, ANY, 0, get_info },
	{ SMARTLCD_IOC_START, ADMIN, ANY, PADDING(start), start },
	{ SMARTLCD_IOC_DRAIN, ADMIN, ANY, PADDING(drain), drain },
	{ SMARTLCD_IOC_FORGET, ADMIN, ANY, 0, forget },
	{ SMARTLCD_IOC_SET_BAUD, ADMIN, SMARTLCD_BAUD, 0, set_baud },
	{ SMARTLCD_IOC_RAW, ADMIN, ANY, 0, enter_raw },
	{ SMARTLCD_IOC_DEFINE, ADMIN, ANY, PADDING(vp_defs), change_definitions },
	{ SMARTLCD_IOC_REPLACE, ADMIN, ANY, PADDING(vp_defs), change_definitions },
	{ SMARTLCD_IOC_DELETE, ADMIN, ANY, PADDING(vp_defs), change_definitions },
	{ SMARTLCD_IOC_FORMAT, ADMIN, SMARTLCD_FORMAT, 0, set_number },
	{ SMARTLCD_IOC_UNLOCK, ADMIN, SMARTLCD_UNLOCK, 0, unlock },
	{ SMARTLCD_IOC_LIST, 0, ANY, PADDING(vp_defs), list },
	{ SMARTLCD_IOC_GET_BRIGHTNESS, 0, SMARTLCD_BRIGHTNESS, 0, get_brightness },
	{ SMARTLCD_IOC_SET_BRIGHTNESS, CHANGES, SMARTLCD_BRIGHTNESS, 0, set_brightness },
	{ SMARTLCD_IOC_CALIBRATE, CHANGES, SMARTLCD_CALIBRATE, 0, set_number },
	{ SMARTLCD_IOC_REDRAW, CHANGES, ANY, 0, redraw },
	{ SMARTLCD_IOC_HANDSHAKE, 0, SMARTLCD_HANDSHAKE, 0, get_string },
	{ SMARTLCD_IOC_GET_VERSION, 0, SMARTLCD_GET_VERSION, 0, get_string },
	{ SMARTLCD_IOC_GET_PAGE, 0, SMARTLCD_GET_PAGE, 0, get_number },
	{ SMARTLCD_IOC_SET_PAGE, CHANGES, SMARTLCD_PAGE, 0, set_number },
	{ SMARTLCD_IOC_SET_TOUCH_MODE, CHANGES, SMARTLCD_TOUCH_MODE, 0, set_number },
	{ SMARTLCD_IOC_SET_PROJECT, CHANGES, SMARTLCD_PROJECT, 0, set_number },
	{ SMARTLCD_IOC_SET_SCREENSAVER, CHANGES, SMARTLCD_SCREENSAVER, 0, set_screensaver },
	{ SMARTLCD_IOC_SET_TOUCH_BEEP, CHANGES, SMARTLCD_TOUCH_BEEP, 0, set_number },
	{ SMARTLCD_IOC_BUZZER, CHANGES, SMARTLCD_BUZZER, PADDING(buzzer), buzz },
	{ SMARTLCD_IOC_GET_CLOCK, 0, SMARTLCD_GET_CLOCK, 0, get_clock },
	{ SMARTLCD_IOC_SET_CLOCK, CHANGES, SMARTLCD_SET_CLOCK, PADDING(clock), set_clock },
	{ SMARTLCD_IOC_RESET, CHANGES, SMARTLCD_RESET, 0, set_number },
	{ SMARTLCD_IOC_SET_COLOR, CHANGES, SMARTLCD_COLOR, 0, set_color },
	{ SMARTLCD_IOC_SET_CODEPAGE, CHANGES, SMARTLCD_CODEPAGE, 0, set_codepage },
	{ SMARTLCD_IOC_FREEZE, CHANGES, SMARTLCD_FREEZE, 0, freeze },
	{ SMARTLCD_IOC_FLASH_WRITE, CHANGES, SMARTLCD_FLASH_WRITE, PADDING(storage), storage },
	{ SMARTLCD_IOC_FLASH_READ, 0, SMARTLCD_FLASH_READ, PADDING(storage), storage },
	{ SMARTLCD_IOC_USRBIN_READ, 0, SMARTLCD_USRBIN_READ, PADDING(storage), storage },
	{ SMARTLCD_IOC_BACKUP, CHANGES, SMARTLCD_BACKUP, PADDING(copy), copy },
	{ SMARTLCD_IOC_RESTORE, CHANGES, SMARTLCD_RESTORE, PADDING(copy), copy },
	{ SMARTLCD_IOC_PRELOAD, CHANGES, SMARTLCD_PRELOAD, PADDING(copy), copy },
	{ SMARTLCD_IOC_CHECKSUM, 0, SMARTLCD_CHECKSUM, PADDING(checksum), checksum },
	{ SMARTLCD_IOC_SET_PWM, CHANGES, SMARTLCD_PWM, PADDING(pwm), set_pwm },
	{ SMARTLCD_IOC_SET_SLEEP, CHANGES, SMARTLCD_SLEEP, 0, set_number },
};

static const struct entry *find_entry(unsigned int code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(entries); i++)
		if (entries[i].code == code)
			return &entries[i];
	return NULL;
}

static int check_access(struct file *filp, struct smartlcd_panel *panel, const struct entry *entry)
{
	if (!entry)
		return -ENOTTY;
	if (READ_ONCE(panel->dead))
		return -ENODEV;
	if (entry->access & CHANGES && !(filp->f_mode & FMODE_WRITE))
		return -EBADF;
	if (entry->access == ADMIN && !capable(CAP_SYS_ADMIN))
		return -EPERM;
	return entry->verb == ANY || smartlcd_can(panel, entry->verb) ? 0 : -EOPNOTSUPP;
}

static int dispatch(const struct entry *entry, struct smartlcd_ioctl *call, void __user *user)
{
	bool in = _IOC_DIR(entry->code) & _IOC_WRITE, out = _IOC_DIR(entry->code) & _IOC_READ;
	size_t size = _IOC_SIZE(entry->code);
	int err;

	if (in && copy_from_user(&call->arg, user, size))
		return -EFAULT;
	if (!smartlcd_is_blank((u8 *)&call->arg + size - entry->padding, entry->padding))
		return -EINVAL;
	/* Nothing is sent for a caller who could not be told the outcome. */
	if (out && copy_to_user(user, &call->arg, size))
		return -EFAULT;

	err = entry->handler(call);
	if (out && (in || !err) && copy_to_user(user, &call->arg, size))
		return -EFAULT;
	return err;
}

long smartlcd_ioctl(struct file *filp, unsigned int code, unsigned long arg)
{
	struct smartlcd_file *file = filp->private_data;
	const struct entry *entry = find_entry(code);
	struct smartlcd_ioctl call;
	int err = check_access(filp, file->panel, entry);

	if (err)
		return err;
	memset(&call, 0, sizeof(call));
	call.panel = file->panel;
	call.file = file;
	call.caller = file->caller;
	call.code = code;
	call.verb = entry->verb;
	call.nonblock = filp->f_flags & O_NONBLOCK;

	err = dispatch(entry, &call, (void __user *)arg);
	if (code == SMARTLCD_IOC_UNLOCK)
		memzero_explicit(&call.arg, sizeof(call.arg));
	return err;
}
