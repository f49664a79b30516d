// SPDX-License-Identifier: GPL-2.0-only
/* Makes a panel's device node and directories, and takes them away. */
#include <linux/module.h>

#include "cdev.h"
#include "sysfs.h"
#include "vp.h"

static void report_event(struct smartlcd_panel *panel, const struct smartlcd_event *event)
{
	struct smartlcd_abi *abi = to_smartlcd_abi(panel->dev);

	if (abi->page_kn &&
	    (event->type == SMARTLCD_EVENT_PAGE || event->type == SMARTLCD_EVENT_REBOOT))
		sysfs_notify_dirent(abi->page_kn);
	if (event->type == SMARTLCD_EVENT_VP)
		smartlcd_vp_notify(panel, event->vp.address);
	smartlcd_classes_event(abi->classes, event);
}

static void announce_state(struct smartlcd_panel *panel)
{
	sysfs_notify(&panel->dev->kobj, NULL, "state");
	kobject_uevent(&panel->dev->kobj, KOBJ_CHANGE);
}

const struct smartlcd_panel_ops smartlcd_abi_panel_ops = {
	.event		= report_event,
	.state_changed	= announce_state,
};

/* @panel has been set up. Its class, type and number are the caller's to give. */
void smartlcd_abi_init(struct smartlcd_abi *abi, struct smartlcd_panel *panel,
		       struct smartlcd_classes *classes)
{
	abi->panel = panel;
	abi->classes = classes;
	abi->tty_devt = panel->transport->devt;
	memcpy(abi->tty_name, panel->transport->name, sizeof(abi->tty_name));
	abi->bus_flags = panel->transport->flags;
	mutex_init(&abi->config_lock);
	device_initialize(&abi->dev);
	abi->dev.groups = smartlcd_groups;
	dev_set_drvdata(&abi->dev, panel);
	cdev_init(&abi->cdev, &smartlcd_fops);
	abi->cdev.owner = THIS_MODULE;
}

/* The panel has left its old transport. @transport is its next, or NULL while it has none. */
void smartlcd_abi_set_line(struct smartlcd_abi *abi, struct smartlcd_transport *transport)
{
	mutex_lock(&abi->panel->lock);
	abi->tty_devt = transport ? transport->devt : 0;
	strscpy_pad(abi->tty_name, transport ? transport->name : "", sizeof(abi->tty_name));
	smartlcd_panel_set_transport(abi->panel, transport);
	mutex_unlock(&abi->panel->lock);
}

static ssize_t uevent_show(struct kobject *dir, struct kobj_attribute *attr, char *buf)
{
	return 0;
}

/* Coldplug scripts write to every such file. A directory has no event to send. */
static ssize_t uevent_store(struct kobject *dir, struct kobj_attribute *attr, const char *buf,
			    size_t count)
{
	return count;
}

/* A plain kobject, as a device would take 1.4 KiB more. */
static int add_dir(struct smartlcd_abi *abi, const char *name, struct kobject **dir)
{
	/* udev's tools read every file below a device, but enter no directory that has this. */
	static struct kobj_attribute uevent = __ATTR_RW(uevent);

	*dir = kobject_create_and_add(name, &abi->dev.kobj);
	return *dir ? sysfs_create_file(*dir, &uevent.attr) : -ENOMEM;
}

/* Waits for the callers of its files. */
static void remove_dir(struct kobject *dir)
{
	kobject_del(dir);
	kobject_put(dir);
}

/* smartlcd_abi_unregister() follows even if this fails. */
int smartlcd_abi_register(struct smartlcd_abi *abi)
{
	int err;

	/* udev must find the directories there when it hears of the device. */
	dev_set_uevent_suppress(&abi->dev, true);
	err = cdev_device_add(&abi->cdev, &abi->dev) ?:
	      add_dir(abi, "panel", &abi->panel_dir) ?:
	      sysfs_create_group(abi->panel_dir, &smartlcd_panel_group) ?:
	      add_dir(abi, "vp", &abi->vp_dir);
	if (err)
		return err;

	mutex_lock(&abi->config_lock);
	smartlcd_hook_group(abi, &abi->dev.kobj, smartlcd_groups[0]);
	smartlcd_abi_adopt_panel_files(abi);
	abi->ready = true;
	mutex_unlock(&abi->config_lock);
	dev_set_uevent_suppress(&abi->dev, false);
	kobject_uevent(&abi->dev.kobj, KOBJ_ADD);
	return 0;
}

/* sysfs wakes nobody when a file is removed. */
static void unregister_device(struct smartlcd_abi *abi)
{
	struct kernfs_node *state = sysfs_get_dirent(abi->dev.kobj.sd, "state");

	cdev_device_del(&abi->cdev, &abi->dev);
	sysfs_notify_dirent(state);
	sysfs_put(state);
}

/* The panel is dead, so the callers that each step waits for are on their way out. */
void smartlcd_abi_unregister(struct smartlcd_abi *abi)
{
	mutex_lock(&abi->config_lock);
	smartlcd_classes_remove(abi->classes);
	smartlcd_vp_delete_all(abi);
	mutex_unlock(&abi->config_lock);

	remove_dir(abi->vp_dir);
	remove_dir(abi->panel_dir);
	smartlcd_abi_forget_panel_files(abi);
	if (device_is_registered(&abi->dev))
		unregister_device(abi);
}
