// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sees each write to our files before sysfs does, and its result afterwards.
 *
 * An unbuffered print() writes a value and its line end separately, while a bare
 * line end from echo clears a text. Only the open file tells the two apart, and
 * sysfs does not show it to store(). A binary attribute would, but its reads are
 * not buffered, so a shell's "read" would ask the panel for each byte. Hence each
 * file gets a copy of its kernfs operations with another write(), which uses the
 * open file's priv. sysfs leaves that alone.
 */
#include "sysfs.h"

static bool is_line_end(const char *buf, size_t count)
{
	return (count == 1 || (count == 2 && buf[0] == '\r')) && buf[count - 1] == '\n';
}

/* As kept in priv, where NULL means that no line is open. */
static void *line_open_at(loff_t pos)
{
	return (void *)(unsigned long)(pos + 1);
}

/* kernfs makes one call at a time for each open file. */
static ssize_t write_file(struct kernfs_open_file *of, char *buf, size_t count, loff_t pos)
{
	const struct smartlcd_write_hook *hook =
		container_of(of->kn->attr.ops, struct smartlcd_write_hook, ops);
	ssize_t result = count;

	if (of->priv != line_open_at(pos) || !is_line_end(buf, count))
		result = hook->sysfs->write(of, buf, count, pos);

	of->priv = NULL;
	if (hook->kind != SMARTLCD_FILE_BITMAP && count && buf[count - 1] != '\n')
		of->priv = line_open_at(result < 0 ? pos : pos + result);
	/* A call that is to be restarted has not been refused. */
	if (result < 0 && result != -ERESTARTSYS)
		smartlcd_last_error_set(hook->abi, hook->kind, of->file->f_path.dentry->d_name.name,
					buf, count, result);
	return result;
}

/* Does nothing the second time. @abi outlasts every call, as removing a file waits for them. */
void smartlcd_hook_writes(struct smartlcd_abi *abi, struct kernfs_node *kn,
			  enum smartlcd_file_kind kind)
{
	const struct kernfs_ops *ops = kn->attr.ops;
	bool readable = kind != SMARTLCD_FILE_BITMAP && ops->seq_show;
	struct smartlcd_write_hook *hook = &abi->hooks[2 * kind + readable];

	/* The array has no place for the last kind's readable files. */
	BUILD_BUG_ON(2 * SMARTLCD_FILE_BITMAP + 1 != ARRAY_SIZE(abi->hooks));
	lockdep_assert_held(&abi->config_lock);
	if (!ops->write || ops->write == write_file)
		return;
	if (!hook->sysfs) {
		*hook = (struct smartlcd_write_hook) { *ops, ops, abi, kind };
		hook->ops.write = write_file;
	}
	/* The file may be open already, and its users are to find @hook filled in. */
	smp_store_release(&kn->attr.ops, &hook->ops);
}

/* Those of @group's files that exist in @dir. */
void smartlcd_hook_group(struct smartlcd_abi *abi, struct kobject *dir,
			 const struct attribute_group *group)
{
	struct attribute **attr;
	struct kernfs_node *kn;

	for (attr = group->attrs; *attr; attr++) {
		kn = sysfs_get_dirent(dir->sd, (*attr)->name);
		if (kn)
			smartlcd_hook_writes(abi, kn, SMARTLCD_FILE_FIXED);
		sysfs_put(kn);
	}
}
