// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life: makes its parts, and takes them down in order. */
#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/idr.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "abi/sysfs.h"
#include "device.h"

#define MAX_PANELS	256

static dev_t first_devt;
static DEFINE_IDA(indexes);

/* Guards the list. Nothing is taken inside it. */
static DEFINE_MUTEX(names_lock);
static LIST_HEAD(named_devices);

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
	char tty[sizeof(abi->tty_name)];

	smartlcd_abi_tty_name(abi, tty);
	return add_uevent_var(env, "SMARTLCD_TTY=%s", tty) ?:
	       (abi->name[0] ? add_uevent_var(env, "SMARTLCD_NAME=%s", abi->name) : 0) ?:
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

static bool is_like_a_node(const char *name)
{
	size_t len = str_has_prefix(name, smartlcd_class.name);

	return len && name[len] && !name[len + strspn(name + len, "0123456789")];
}

/* It becomes a file's name, and a word in udev rules and shell scripts. */
bool smartlcd_device_is_valid_name(const char *name)
{
	size_t i;

	for (i = 0; name[i]; i++)
		if (!isascii(name[i]) || !(isalnum(name[i]) || name[i] == '_' || name[i] == '-'))
			return false;
	return isalpha(name[0]) && i < SMARTLCD_PANEL_NAME_SIZE && !is_like_a_node(name);
}

static struct smartlcd_device *find_named(const char *name)
{
	struct smartlcd_device *device;

	lockdep_assert_held(&names_lock);
	list_for_each_entry(device, &named_devices, named)
		if (!strcmp(device->abi.name, name))
			return device;
	return NULL;
}

static int set_name(struct smartlcd_device *device, const char *name)
{
	int err = -EEXIST;

	if (!smartlcd_device_is_valid_name(name))
		return -EINVAL;

	mutex_lock(&names_lock);
	if (!find_named(name)) {
		memcpy(device->abi.name, name, strlen(name));
		list_add(&device->named, &named_devices);
		err = 0;
	}
	mutex_unlock(&names_lock);
	return err;
}

static int name_from_firmware(struct smartlcd_device *device, struct device *parent)
{
	const char *label;
	int err;

	if (!parent || device_property_read_string(parent, "label", &label))
		return 0;
	err = set_name(device, label);
	if (err)
		dev_err(parent, "label '%s' is %s\n", label, err == -EEXIST ? "in use" :
			"not a letter and then up to 30 letters, digits, '_' or '-', other than smartlcdN");
	return err;
}

/* Fails the callers. Afterwards the transport is not used, though it may still call the panel. */
void smartlcd_device_stop(struct smartlcd_device *device)
{
	smartlcd_panel_kill(&device->panel);
	smartlcd_panel_stop(&device->panel);
}
EXPORT_SYMBOL_GPL(smartlcd_device_stop);

/* It has been stopped. Each step waits for callers that the one before has sent on their way. */
static void take_apart(struct smartlcd_device *device)
{
	struct smartlcd_panel *panel = &device->panel;

	smartlcd_abi_unregister(&device->abi);
	cancel_delayed_work_sync(&panel->holds.lapse);
	mutex_lock(&names_lock);
	list_del(&device->named);
	mutex_unlock(&names_lock);
	ida_free(&indexes, panel->index);
	put_device(&device->abi.dev);
}

static void take_apart_after_thaw(struct work_struct *work)
{
	take_apart(container_of(work, struct smartlcd_device, removal));
}

static struct smartlcd_device *add_device(struct smartlcd_transport *transport,
					  struct device *parent, const char *name,
					  const struct smartlcd_proto *proto)
{
	int index = ida_alloc_max(&indexes, MAX_PANELS - 1, GFP_KERNEL);
	struct smartlcd_device *device;
	struct smartlcd_panel *panel;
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
	panel = &device->panel;
	INIT_LIST_HEAD(&device->named);
	INIT_LIST_HEAD(&device->kept);
	INIT_WORK(&device->removal, take_apart_after_thaw);
	smartlcd_panel_init(panel, dev, index, &smartlcd_abi_panel_ops, transport);
	smartlcd_holds_init(&panel->holds);
	device->classes.panel = panel;
	smartlcd_abi_init(&device->abi, panel, &device->classes);
	dev->parent = parent;
	dev->class = &smartlcd_class;
	dev->type = &smartlcd_type;
	dev->devt = first_devt + index;

	if (proto) {
		mutex_lock(&panel->lock);
		smartlcd_engine_set_protocol(&panel->engine, proto);
		panel->engine.link.unverified = transport->flags & SMARTLCD_INFO_SPI;
		mutex_unlock(&panel->lock);
	}
	err = name ? set_name(device, name) : name_from_firmware(device, parent);
	err = err ?: dev_set_name(dev, "smartlcd%u", index) ?: smartlcd_abi_register(&device->abi);
	if (err) {
		smartlcd_device_stop(device);
		take_apart(device);
		return ERR_PTR(err);
	}
	dev_info(dev, "attached to %s\n", transport->name);
	return device;
}

/*
 * The device has no parent: a pty has none to offer, and a UART that is unbound
 * removes its own before it hangs up.
 */
struct smartlcd_device *smartlcd_device_add(struct smartlcd_transport *transport)
{
	return add_device(transport, NULL, NULL, NULL);
}

struct smartlcd_device *smartlcd_device_add_named(struct smartlcd_transport *transport,
						  const char *name,
						  const struct smartlcd_proto *proto)
{
	return add_device(transport, NULL, name, proto);
}

/* udev hears of it with its protocol, and with @parent's label as its name. */
struct smartlcd_device *smartlcd_device_add_child(struct smartlcd_transport *transport,
						  struct device *parent,
						  enum smartlcd_protocol protocol)
{
	snprintf(transport->name, sizeof(transport->name), "%s", dev_name(parent));
	return add_device(transport, parent, NULL, smartlcd_protocol(protocol));
}
EXPORT_SYMBOL_GPL(smartlcd_device_add_child);

/* Begins to probe, and does not wait. What user space has set by now stays. */
void smartlcd_device_start(struct smartlcd_device *device)
{
	static const struct smartlcd_start as_it_is = {
		.protocol = SMARTLCD_KEEP, .framing = SMARTLCD_KEEP, .acks = SMARTLCD_KEEP,
	};

	smartlcd_abi_configure(&device->abi, &as_it_is, true);
}
EXPORT_SYMBOL_GPL(smartlcd_device_start);

void smartlcd_device_remove(struct smartlcd_device *device)
{
	const char *tty = device->abi.tty_name;

	dev_info(&device->abi.dev, "detached%s%s\n", *tty ? " from " : "", tty);
	smartlcd_device_stop(device);

	/*
	 * Most USB adapters are unbound as they resume. Removing a file waits for its
	 * callers, who may be frozen until the resume has ended, as our queue is.
	 * A child cannot be put off: it must go before its parent.
	 */
	if (READ_ONCE(device->panel.asleep) && !device->abi.dev.parent)
		queue_work(smartlcd_wq, &device->removal);
	else
		take_apart(device);
}
EXPORT_SYMBOL_GPL(smartlcd_device_remove);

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
	flush_workqueue(smartlcd_wq);
	class_unregister(&smartlcd_class);
	unregister_chrdev_region(first_devt, MAX_PANELS);
	destroy_workqueue(smartlcd_wq);
	ida_destroy(&indexes);
}
