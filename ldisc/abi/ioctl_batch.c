// SPDX-License-Identifier: GPL-2.0-only
/* The ioctls that take a list: variables to write or read, and shapes to draw. */
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cdev.h"

#define ITEM_FLAGS	(SMARTLCD_ITEM_UNSIGNED | SMARTLCD_ITEM_VOLATILE | SMARTLCD_ITEM_APPEND)

#define SHAPE(name)	BIT(SMARTLCD_SHAPE_##name)
#define STROKED		(SHAPE(LINE) | SHAPE(RECT))
#define COLORED		(SHAPE(TEXT) | SHAPE(PIXEL) | STROKED)
#define LAYERED		(SHAPE(PICTURE) | COLORED)
#define CORNERED	(SHAPE(ERASE) | SHAPE(ERASE_ICON) | STROKED)

static struct smartlcd_op *op_from_user(const struct smartlcd_cmd *cmd, u64 data)
{
	struct smartlcd_op *op = smartlcd_op_new(cmd, 0, GFP_KERNEL_ACCOUNT);

	if (!op)
		return ERR_PTR(-ENOMEM);
	if (copy_from_user(op->data, u64_to_user_ptr(data), cmd->len)) {
		smartlcd_op_free(op);
		return ERR_PTR(-EFAULT);
	}
	return op;
}

static bool is_unsigned(const struct smartlcd_item *item, const struct smartlcd_region *region)
{
	return item->flags & SMARTLCD_ITEM_UNSIGNED || region->type == SMARTLCD_VP_REGISTER ||
	       region->type == SMARTLCD_VP_PICTURE;
}

static s64 to_value(const struct smartlcd_item *item, const struct smartlcd_region *region,
		    const u8 *bytes)
{
	u64 bits = smartlcd_get_be(bytes, region->width);

	return is_unsigned(item, region) ? bits : sign_extend64(bits, 8 * region->width - 1);
}

static struct smartlcd_op *number_op(const struct smartlcd_item *item,
				     const struct smartlcd_region *region, struct smartlcd_cmd *cmd,
				     struct smartlcd_pool **pool)
{
	struct smartlcd_op *op;

	if (item->data || item->len)
		return ERR_PTR(-EINVAL);
	cmd->len = region->width;
	op = smartlcd_op_new_pooled(pool, cmd, 0);
	if (!op)
		return ERR_PTR(-ENOMEM);

	smartlcd_put_be(op->data, region->width, item->value);
	if (to_value(item, region, op->data) == item->value)
		return op;
	smartlcd_op_free(op);
	return ERR_PTR(-ERANGE);
}

static struct smartlcd_op *data_op(const struct smartlcd_item *item,
				   const struct smartlcd_region *region, struct smartlcd_cmd *cmd)
{
	struct smartlcd_op *op;
	u16 point;
	u32 i;

	if (item->len > SMARTLCD_MAX_BITMAP)
		return ERR_PTR(-EMSGSIZE);
	cmd->len = item->len;
	if (region->type == SMARTLCD_VP_BITMAP && cmd->verb == SMARTLCD_WRITE)
		cmd->count = item->len;

	if (item->flags & SMARTLCD_ITEM_APPEND) {
		if (item->value < 0 || item->value > U16_MAX)
			return ERR_PTR(-ERANGE);
		cmd->verb = SMARTLCD_APPEND;
		cmd->count = item->len / 2;
		cmd->arg[0] = item->value;
	} else if (item->value) {
		return ERR_PTR(-EINVAL);
	}

	op = op_from_user(cmd, item->data);
	for (i = 0; !IS_ERR(op) && region->type == SMARTLCD_VP_GRAPH && i + 1 < cmd->len; i += 2) {
		memcpy(&point, op->data + i, sizeof(point));
		smartlcd_put_be(op->data + i, sizeof(point), point);
	}
	return op;
}

static struct smartlcd_op *read_op(const struct smartlcd_item *item,
				   const struct smartlcd_region *region, struct smartlcd_cmd *cmd,
				   struct smartlcd_pool **pool)
{
	if (!smartlcd_is_text(region->type) && (item->data || item->len))
		return ERR_PTR(-EINVAL);
	/* A bad buffer is found before a byte is sent. */
	if (clear_user(u64_to_user_ptr(item->data), min_t(u32, item->len, region->stride)))
		return ERR_PTR(-EFAULT);
	return smartlcd_op_new_pooled(pool, cmd, region->stride) ?: ERR_PTR(-ENOMEM);
}

/* @cmd has the verb and the count. */
static struct smartlcd_op *item_op(const struct smartlcd_item *item, struct smartlcd_cmd *cmd,
				   struct smartlcd_pool **pool)
{
	const struct smartlcd_region *region = smartlcd_region_at(item->address);
	struct smartlcd_op *op;

	if (!region || item->flags & ~ITEM_FLAGS)
		return ERR_PTR(-EINVAL);
	if (item->flags & SMARTLCD_ITEM_APPEND &&
	    (region->type != SMARTLCD_VP_GRAPH || cmd->verb != SMARTLCD_WRITE))
		return ERR_PTR(-EINVAL);
	cmd->address = item->address;

	if (cmd->verb == SMARTLCD_READ)
		return read_op(item, region, cmd, pool);
	if (region->width && region->type != SMARTLCD_VP_GRAPH)
		op = number_op(item, region, cmd, pool);
	else
		op = data_op(item, region, cmd);
	if (!IS_ERR(op))
		op->is_volatile = item->flags & SMARTLCD_ITEM_VOLATILE;
	return op;
}

static int deliver_value(struct smartlcd_item *item, struct smartlcd_op *op)
{
	const struct smartlcd_region *region = smartlcd_region_at(item->address);
	char __user *text = u64_to_user_ptr(item->data);
	u32 room = item->len;

	if (!smartlcd_is_text(region->type)) {
		item->value = to_value(item, region, smartlcd_op_reply(op));
		return 0;
	}
	item->len = op->reply_len;
	if (item->len > room)
		return -EMSGSIZE;
	if (copy_to_user(text, smartlcd_op_reply(op), item->len) ||
	    (item->len < room && put_user(0, text + item->len)))
		return -EFAULT;
	return 0;
}

/* Gives @item the outcome of @op, which is NULL if the queue has kept it. Returns its error. */
static int report(struct smartlcd_item *item, struct smartlcd_op *op, bool async, int request_err)
{
	int err;

	if (!op) {
		item->status = async ? SMARTLCD_STATUS_QUEUED : SMARTLCD_STATUS_UNKNOWN;
		err = request_err;
	} else {
		item->status = op->status;
		err = op->error;
		if (op->status == SMARTLCD_STATUS_CONFIRMED && op->cmd.verb == SMARTLCD_READ)
			err = deliver_value(item, op);
	}
	item->error = -err;
	return err;
}

static void free_ops(struct smartlcd_request *request)
{
	unsigned int i;

	for (i = 0; i < request->count; i++)
		smartlcd_op_free(request->ops[i]);
	kvfree(request->ops);
}

/* @units is the count of each item's command. */
static int run_items(struct smartlcd_ioctl *call, struct smartlcd_item *items, u32 count, u32 units,
		     bool async)
{
	struct smartlcd_call batch = {
		.caller = call->caller, .request.async = async, .nonblock = async && call->nonblock,
	};
	struct smartlcd_request *request = &batch.request;
	int err = 0, item_err, request_err;
	struct smartlcd_pool *pool = NULL;
	struct smartlcd_op *op;
	u32 bytes = 0, i;

	for (i = 0; i < count; i++) {
		items[i].status = SMARTLCD_STATUS_NOT_SENT;
		items[i].error = 0;
	}
	request->ops = kvmalloc_array(count, sizeof(*request->ops), GFP_KERNEL_ACCOUNT);
	if (!request->ops)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		struct smartlcd_cmd cmd = {
			.verb = call->verb, .count = units, .lone = count == 1,
		};

		op = item_op(&items[i], &cmd, async || cmd.lone ? NULL : &pool);
		if (!IS_ERR(op)) {
			request->ops[request->count++] = op;
			bytes += op->cmd.len;
		}
		err = bytes > SMARTLCD_MAX_BATCH_BYTES ? -EMSGSIZE : PTR_ERR_OR_ZERO(op);
		if (err) {
			items[i].error = -err;
			goto free;
		}
	}

	request_err = smartlcd_submit(call->panel, &batch);
	for (i = 0; i < count; i++) {
		item_err = report(&items[i], request->ops[i], async, request_err);
		err = err ?: item_err;
	}
	err = err ?: request_err;
free:
	smartlcd_pool_put(pool);
	free_ops(request);
	return err;
}

int smartlcd_ioctl_batch(struct smartlcd_ioctl *call)
{
	const struct smartlcd_batch *batch = &call->arg.batch;
	void __user *user = u64_to_user_ptr(batch->items);
	size_t size = batch->count * sizeof(struct smartlcd_item);
	struct smartlcd_item *items;
	int err = -EFAULT;

	if (batch->flags & ~(call->verb == SMARTLCD_WRITE ? SMARTLCD_BATCH_ASYNC : 0))
		return -EINVAL;
	if (batch->count > SMARTLCD_MAX_ITEMS)
		return -EMSGSIZE;
	items = vmemdup_user(user, size);
	if (IS_ERR(items))
		return PTR_ERR(items);

	/* Nothing is sent for a caller who could not be told the outcome. */
	if (!copy_to_user(user, items, size)) {
		err = run_items(call, items, batch->count, 1, batch->flags & SMARTLCD_BATCH_ASYNC);
		if (copy_to_user(user, items, size))
			err = -EFAULT;
	}
	kvfree(items);
	return err;
}

int smartlcd_ioctl_fill(struct smartlcd_ioctl *call)
{
	return run_items(call, &call->arg.fill.item, 1, call->arg.fill.count, false);
}

/* A bit for each type that has a use for all that is set in @shape. */
static u32 fitting_types(const struct smartlcd_shape *shape)
{
	u32 types = LAYERED | CORNERED;

	if (shape->text || shape->len || shape->font || shape->bg ||
	    shape->flags & SMARTLCD_DRAW_OPAQUE)
		types &= SHAPE(TEXT);
	if (shape->picture)
		types &= SHAPE(PICTURE);
	if (shape->width)
		types &= STROKED;
	if (shape->fg)
		types &= COLORED;
	if (shape->layer || shape->flags & SMARTLCD_DRAW_ROTATE)
		types &= LAYERED;
	if (shape->x1 || shape->y1)
		types &= CORNERED;
	return types;
}

static struct smartlcd_op *shape_op(const struct smartlcd_shape *shape)
{
	const struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_DRAW,
		.count = 1,
		.len = shape->len,
		.shape = {
			.x0 = shape->x0, .y0 = shape->y0, .x1 = shape->x1, .y1 = shape->y1,
			.fg = shape->fg, .bg = shape->bg, .picture = shape->picture,
			.type = shape->type, .flags = shape->flags, .font = shape->font,
			.layer = shape->layer, .width = shape->width,
		},
	};

	if (shape->flags & ~(SMARTLCD_DRAW_ROTATE | SMARTLCD_DRAW_OPAQUE) ||
	    shape->type > SMARTLCD_SHAPE_ERASE_ICON || !(fitting_types(shape) & BIT(shape->type)) ||
	    memchr_inv(shape->padding, 0, sizeof(shape->padding)))
		return ERR_PTR(-EINVAL);
	if (shape->width > U8_MAX)
		return ERR_PTR(-ERANGE);
	if (shape->len > SMARTLCD_MAX_TEXT)
		return ERR_PTR(-EMSGSIZE);
	return op_from_user(&cmd, shape->text);
}

int smartlcd_ioctl_draw(struct smartlcd_ioctl *call)
{
	struct smartlcd_call batch = { .caller = call->caller, .request.stop_at_failure = true };
	struct smartlcd_request *request = &batch.request;
	struct smartlcd_draw *draw = &call->arg.draw;
	struct smartlcd_shape __user *shapes = u64_to_user_ptr(draw->shapes);
	struct smartlcd_shape shape;
	struct smartlcd_op *op;
	int err = 0;
	u32 i;

	draw->done = 0;
	draw->failed = draw->count;
	if (draw->count > SMARTLCD_MAX_ITEMS)
		return -EMSGSIZE;
	request->ops = kvmalloc_array(draw->count, sizeof(*request->ops), GFP_KERNEL_ACCOUNT);
	if (!request->ops)
		return -ENOMEM;

	for (i = 0; i < draw->count; i++) {
		op = copy_from_user(&shape, shapes + i, sizeof(shape)) ? ERR_PTR(-EFAULT) :
									 shape_op(&shape);
		if (IS_ERR(op)) {
			draw->failed = i;
			err = PTR_ERR(op);
			goto free;
		}
		request->ops[request->count++] = op;
	}

	err = smartlcd_submit(call->panel, &batch);
	for (i = 0; i < draw->count && request->ops[i] && !request->ops[i]->error; i++)
		draw->done += request->ops[i]->status == SMARTLCD_STATUS_CONFIRMED ||
			      request->ops[i]->status == SMARTLCD_STATUS_UNVERIFIED;
	draw->failed = i;
free:
	free_ops(request);
	return err;
}
