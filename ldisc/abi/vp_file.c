// SPDX-License-Identifier: GPL-2.0-only
/* The files in vp/. */
#include <linux/slab.h>

#include "text.h"
#include "vp.h"

/* Holds any string or text field. */
#define TEXT_SIZE	256

static struct smartlcd_vp *to_vp(struct kobj_attribute *attr)
{
	return &container_of(attr, struct smartlcd_vp_file, attr)->vp;
}

static int explain_conversion(struct smartlcd_panel *panel, u32 codepage, int result)
{
	if (result != -ENOENT)
		return result;
	dev_warn_ratelimited(panel->dev,
			     "this kernel has no table for %s; use smartlcdctl get and set for text beyond ASCII\n",
			     smartlcd_charset(codepage)->name);
	return -EILSEQ;
}

static ssize_t vp_show(struct kobject *dir, struct kobj_attribute *attr, char *buf)
{
	struct smartlcd_panel *panel = smartlcd_dir_panel(dir);
	struct smartlcd_vp *vp = to_vp(attr);
	struct smartlcd_call call = { .gone = &vp->gone };
	u8 reply[TEXT_SIZE];
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_READ, .lone = true, .address = vp->def.address, .count = 1,
		.data = reply,
	};
	u32 codepage;
	int len;

	len = smartlcd_submit_one(panel, &call, &cmd, sizeof(reply));
	if (len)
		return len;

	if (smartlcd_is_text(vp->def.type)) {
		codepage = smartlcd_text_codepage(panel);
		len = smartlcd_text_from_panel(codepage, reply, cmd.len, buf, PAGE_SIZE - 2);
		if (len < 0)
			return explain_conversion(panel, codepage, len);
	} else {
		len = smartlcd_format_number(&vp->def, smartlcd_get_be(reply, cmd.len), buf);
	}
	buf[len] = '\n';
	return len + 1;
}

static int write_value(struct smartlcd_panel *panel, struct smartlcd_vp *vp,
		       struct smartlcd_cmd *cmd)
{
	struct smartlcd_call call = {
		.caller = &panel->sysfs,
		.request.async = vp->def.flags & SMARTLCD_DEF_ASYNC,
		.gone = &vp->gone,
	};

	cmd->address = vp->def.address;
	return smartlcd_submit_one(panel, &call, cmd, 0);
}

static int store_text(struct smartlcd_panel *panel, struct smartlcd_vp *vp, const char *buf,
		      size_t count)
{
	u8 text[TEXT_SIZE];
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_WRITE, .count = 1, .data = text };
	u32 codepage = smartlcd_text_codepage(panel);
	int len;

	if (count && buf[count - 1] == '\n')
		count -= count > 1 && buf[count - 2] == '\r' ? 2 : 1;
	len = smartlcd_text_to_panel(codepage, buf, count, text, sizeof(text));
	if (len < 0)
		return explain_conversion(panel, codepage, len);
	cmd.len = len;
	return write_value(panel, vp, &cmd);
}

static int store_number(struct smartlcd_panel *panel, struct smartlcd_vp *vp, const char *buf,
			size_t count)
{
	u8 bytes[sizeof(u64)];
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .count = 1, .data = bytes,
		.len = smartlcd_region_of(vp->def.type)->width,
	};
	u64 bits;
	int err;

	err = smartlcd_parse_number(&vp->def, buf, count, &bits);
	if (err)
		return err;
	smartlcd_put_be(bytes, cmd.len, bits);
	return write_value(panel, vp, &cmd);
}

static int store_points(struct smartlcd_panel *panel, struct smartlcd_vp *vp, const char *buf,
			size_t count)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_APPEND, .arg = { vp->def.size } };
	u16 *points = kmalloc_array(SMARTLCD_MAX_GRAPH, sizeof(*points), GFP_KERNEL);
	int result, i;

	if (!points)
		return -ENOMEM;
	result = smartlcd_parse_points(&vp->def, buf, count, points, SMARTLCD_MAX_GRAPH);
	if (result > 0) {
		cmd.count = result;
		cmd.len = result * sizeof(*points);
		cmd.data = (u8 *)points;
		for (i = 0; i < result; i++)
			cpu_to_be16s(&points[i]);
		result = write_value(panel, vp, &cmd);
	}
	kfree(points);
	return result;
}

static ssize_t vp_store(struct kobject *dir, struct kobj_attribute *attr, const char *buf,
			size_t count)
{
	struct smartlcd_panel *panel = smartlcd_dir_panel(dir);
	struct smartlcd_vp *vp = to_vp(attr);
	int err;

	/* sysfs cuts a longer write to this, and would bring the rest as another. */
	if (count >= PAGE_SIZE)
		return -EMSGSIZE;

	if (smartlcd_is_text(vp->def.type))
		err = store_text(panel, vp, buf, count);
	else if (vp->def.type == SMARTLCD_VP_GRAPH)
		err = store_points(panel, vp, buf, count);
	else
		err = store_number(panel, vp, buf, count);
	return err ?: (ssize_t)count;
}

/* It follows earlier sysfs writes, but as a caller of its own, so that later ones can pass. */
static ssize_t store_bitmap(struct file *filp, struct kobject *dir,
			    COMPAT_BIN_ATTR_CONST struct bin_attribute *attr, char *buf,
			    loff_t offset, size_t count)
{
	const struct smartlcd_vp *vp = &container_of(attr, struct smartlcd_vp_file, bin_attr)->vp;
	struct smartlcd_panel *panel = smartlcd_dir_panel(dir);
	struct smartlcd_call call = { .gone = &vp->gone };
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .address = vp->def.address + offset, .count = count,
		.data = buf, .len = count,
	};
	int err;

	err = smartlcd_drain(panel, &panel->sysfs, &vp->gone) ?:
	      smartlcd_submit_one(panel, &call, &cmd, 0);
	return err ?: (ssize_t)count;
}

/* What people type on a panel is not for everybody to read. */
int smartlcd_vp_file_add(struct kobject *dir, struct smartlcd_vp_file *file)
{
	if (file->vp.def.type == SMARTLCD_VP_BITMAP) {
		sysfs_bin_attr_init(&file->bin_attr);
		file->bin_attr.attr.name = file->vp.def.name;
		file->bin_attr.attr.mode = 0200;
		file->bin_attr.size = file->vp.def.size;
		file->bin_attr.write = store_bitmap;
		return sysfs_create_bin_file(dir, &file->bin_attr);
	}

	sysfs_attr_init(&file->attr.attr);
	file->attr.attr.name = file->vp.def.name;
	file->attr.attr.mode = 0200;
	file->attr.store = vp_store;
	if (file->vp.def.type != SMARTLCD_VP_GRAPH) {
		file->attr.attr.mode = 0640;
		file->attr.show = vp_show;
	}
	return sysfs_create_file(dir, &file->attr.attr);
}

void smartlcd_vp_file_remove(struct kobject *dir, struct smartlcd_vp_file *file)
{
	if (file->vp.def.type == SMARTLCD_VP_BITMAP)
		sysfs_remove_bin_file(dir, &file->bin_attr);
	else
		sysfs_remove_file(dir, &file->attr.attr);
}
