// SPDX-License-Identifier: GPL-2.0-only
/* Makes a panel's device node and directories, and takes them away. */
#include <linux/module.h>
#include <linux/slab.h>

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

static void release_leaf(struct device *dev)
{
	kfree(dev);
}

/* udev's tools read every file below a device, but do not enter another device. */
static struct device *add_leaf(struct smartlcd_abi *abi, const char *name,
			       const struct attribute_group **groups)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int err;

	if (!dev)
		return ERR_PTR(-ENOMEM);
	device_initialize(dev);
	dev->parent = &abi->dev;
	dev->groups = groups;
	dev->release = release_leaf;
	dev_set_drvdata(dev, abi->panel);
	/* No power/ directory: that is a likely name for a variable. */
	device_set_pm_not_required(dev);

	err = dev_set_name(dev, "%s", name) ?: device_add(dev);
	if (err) {
		put_device(dev);
		return ERR_PTR(err);
	}
	return dev;
}

/* smartlcd_abi_unregister() follows even if this fails. */
int smartlcd_abi_register(struct smartlcd_abi *abi)
{
	int err;

	/* udev must find the directories there when it hears of the device. */
	dev_set_uevent_suppress(&abi->dev, true);
	err = cdev_device_add(&abi->cdev, &abi->dev);
	if (err)
		return err;
	abi->panel_dev = add_leaf(abi, "panel", smartlcd_panel_groups);
	if (IS_ERR(abi->panel_dev))
		return PTR_ERR(abi->panel_dev);
	abi->vp_dev = add_leaf(abi, "vp", NULL);
	if (IS_ERR(abi->vp_dev))
		return PTR_ERR(abi->vp_dev);

	mutex_lock(&abi->config_lock);
	smartlcd_hook_group(abi, &abi->dev, smartlcd_groups[0]);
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

	if (!IS_ERR_OR_NULL(abi->vp_dev))
		device_unregister(abi->vp_dev);
	if (!IS_ERR_OR_NULL(abi->panel_dev))
		device_unregister(abi->panel_dev);
	smartlcd_abi_forget_panel_files(abi);
	if (device_is_registered(&abi->dev))
		unregister_device(abi);
}
