// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life: makes its parts, and takes them down in order. */
#include <linux/idr.h>
#include <linux/slab.h>

#include "abi/sysfs.h"
#include "device.h"

#define MAX_PANELS	256

static dev_t first_devt;
static DEFINE_IDA(indexes);

static struct class smartlcd_class = {
	.name = "smartlcd",
};

static void release_device(struct device *dev)
{
	struct smartlcd_device *device = container_of(dev, struct smartlcd_device, abi.dev);

	smartlcd_panel_destroy(&device->panel);
	kfree(device);
}

static int device_uevent(COMPAT_UEVENT_CONST struct device *dev, struct kobj_uevent_env *env)
{
	const struct smartlcd_abi *abi = container_of(dev, struct smartlcd_abi, dev);

	return add_uevent_var(env, "SMARTLCD_TTY=%s", abi->tty_name) ?:
	       add_uevent_var(env, "SMARTLCD_STATE=%s",
			      smartlcd_state_name(smartlcd_state_of(abi->panel)));
}

/* User space is frozen by now, but the RTC core still reads its clock, and must not wait. */
static int device_prepare(struct device *dev)
{
	smartlcd_panel_set_asleep(dev_get_drvdata(dev), true);
	return 0;
}

static void device_complete(struct device *dev)
{
	smartlcd_panel_set_asleep(dev_get_drvdata(dev), false);
}

static const struct dev_pm_ops smartlcd_pm = {
	.prepare = device_prepare,
	.complete = device_complete,
};

static const struct device_type smartlcd_type = {
	.pm = &smartlcd_pm,
	.uevent = device_uevent,
	.release = release_device,
};

/* Each step waits for callers that the one before has sent on their way. */
static void take_apart(struct smartlcd_device *device)
{
	struct smartlcd_panel *panel = &device->panel;

	smartlcd_panel_kill(panel);
	smartlcd_panel_stop(panel);
	smartlcd_abi_unregister(&device->abi);
	cancel_delayed_work_sync(&panel->holds.lapse);
	ida_free(&indexes, panel->index);
	put_device(&device->abi.dev);
}

/*
 * The device has no parent: a pty has none to offer, and a UART that is unbound
 * removes its own before it hangs up.
 */
struct smartlcd_device *smartlcd_device_add(struct smartlcd_transport *transport)
{
	int index = ida_alloc_max(&indexes, MAX_PANELS - 1, GFP_KERNEL);
	struct smartlcd_device *device;
	struct device *dev;
	int err;

	if (index < 0)
		return ERR_PTR(index);
	device = kzalloc(sizeof(*device), GFP_KERNEL);
	if (!device) {
		ida_free(&indexes, index);
		return ERR_PTR(-ENOMEM);
	}

	dev = &device->abi.dev;
	err = smartlcd_panel_init(&device->panel, dev, index, &smartlcd_abi_panel_ops, transport);
	smartlcd_holds_init(&device->panel.holds);
	device->classes.panel = &device->panel;
	smartlcd_abi_init(&device->abi, &device->panel, &device->classes);
	dev->class = &smartlcd_class;
	dev->type = &smartlcd_type;
	dev->devt = first_devt + index;

	err = err ?: dev_set_name(dev, "smartlcd%u", index) ?: smartlcd_abi_register(&device->abi);
	if (err) {
		take_apart(device);
		return ERR_PTR(err);
	}
	dev_info(dev, "attached to %s\n", transport->name);
	return device;
}

void smartlcd_device_remove(struct smartlcd_device *device)
{
	dev_info(&device->abi.dev, "detached from %s\n", device->abi.tty_name);
	take_apart(device);
}

int __init smartlcd_device_init(void)
{
	int err;

	smartlcd_panel_files_init();
	smartlcd_wq = alloc_workqueue("smartlcd", WQ_UNBOUND | WQ_HIGHPRI | WQ_FREEZABLE, 0);
	if (!smartlcd_wq)
		return -ENOMEM;
	err = alloc_chrdev_region(&first_devt, 0, MAX_PANELS, "smartlcd");
	if (err)
		goto destroy_wq;
	err = class_register(&smartlcd_class);
	if (err)
		goto unregister_region;
	return 0;

unregister_region:
	unregister_chrdev_region(first_devt, MAX_PANELS);
destroy_wq:
	destroy_workqueue(smartlcd_wq);
	return err;
}

void smartlcd_device_exit(void)
{
	class_unregister(&smartlcd_class);
	unregister_chrdev_region(first_devt, MAX_PANELS);
	destroy_workqueue(smartlcd_wq);
	ida_destroy(&indexes);
}
