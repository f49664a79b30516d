// SPDX-License-Identifier: GPL-2.0-only
/* A panel's device: creating it, configuring it and taking it apart. */
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "smartlcd.h"

#define MAX_PANELS	256

struct workqueue_struct *smartlcd_wq;
static dev_t first_devt;
static DEFINE_IDA(indexes);

static struct class smartlcd_class = {
	.name = "smartlcd",
};

const struct smartlcd_proto *smartlcd_protocol(unsigned int id)
{
	static const struct smartlcd_proto * const protocols[] = {
		[SMARTLCD_PROTOCOL_TOPWAY] = &smartlcd_topway,
		[SMARTLCD_PROTOCOL_MSERIES] = &smartlcd_mseries,
	};

	return id < ARRAY_SIZE(protocols) ? protocols[id] : NULL;
}

void smartlcd_device_announce(struct smartlcd *lcd)
{
	sysfs_notify(&lcd->dev.kobj, NULL, "state");
	kobject_uevent(&lcd->dev.kobj, KOBJ_CHANGE);
}

void smartlcd_device_info(struct smartlcd *lcd, struct smartlcd_info *info)
{
	memset(info, 0, sizeof(*info));
	info->index = lcd->index;
	info->tty_major = MAJOR(lcd->tty_devt);
	info->tty_minor = MINOR(lcd->tty_devt);
	memcpy(info->tty, lcd->tty_name, sizeof(info->tty));
	memcpy(info->driver, SMARTLCD_VERSION, sizeof(SMARTLCD_VERSION));
	info->codepage = smartlcd_text_codepage(lcd);
	info->baud = READ_ONCE(lcd->line.baud);
	if (READ_ONCE(lcd->line.crtscts))
		info->flags |= SMARTLCD_INFO_CRTSCTS;

	mutex_lock(&lcd->lock);
	if (lcd->link.phase == SMARTLCD_PHASE_HELD)
		info->flags |= SMARTLCD_INFO_HELD;
	if (lcd->hailer.stuck)
		info->flags |= SMARTLCD_INFO_STUCK;
	info->protocol = lcd->proto->id;
	info->state = lcd->link.state;
	info->framing = lcd->params.framing;
	info->acks = lcd->params.acks;
	info->max_brightness = lcd->proto->max_brightness;
	info->vp_count = lcd->vps.count;
	memcpy(info->firmware, lcd->params.firmware, sizeof(info->firmware));
	mutex_unlock(&lcd->lock);
}

/* Holds the link, so that the classes and files of the old protocol have no callers to wait for. */
static int change_protocol(struct smartlcd *lcd, const struct smartlcd_proto *proto)
{
	lockdep_assert_held(&lcd->config_lock);
	if (lcd->vps.count)
		return -EBUSY;

	smartlcd_hail_stop(lcd, -ENOLINK, false);
	smartlcd_remember_nothing(lcd);
	smartlcd_line_discard(lcd);
	lcd->link.phase = SMARTLCD_PHASE_HELD;
	lcd->watch.sentinel = 0;
	lcd->hailer.home_baud = 0;
	smartlcd_stream_reset(&lcd->line.rx);
	memset(&lcd->params, 0, sizeof(lcd->params));
	WRITE_ONCE(lcd->proto, proto);
	wake_up_all(&lcd->wait);
	mutex_unlock(&lcd->lock);

	smartlcd_classes_remove(lcd);
	if (sysfs_update_groups(&lcd->panel_dev->kobj, smartlcd_panel_groups))
		dev_warn(&lcd->dev, "could not update panel/\n");
	kobject_uevent(&lcd->dev.kobj, KOBJ_CHANGE);

	mutex_lock(&lcd->lock);
	return lcd->dead ? -ENODEV : 0;
}

static bool is_chosen(u32 choice)
{
	return choice && choice != SMARTLCD_KEEP;
}

static void set_params(struct smartlcd_params *params, const struct smartlcd_start *config)
{
	if (config->framing != SMARTLCD_KEEP)
		params->want_framing = config->framing;
	if (config->acks != SMARTLCD_KEEP)
		params->want_acks = config->acks;
	params->framing = params->want_framing;
	params->acks = params->want_acks;
}

/* Applies @config and probes again. A link that is held stays so unless @release. */
int smartlcd_configure(struct smartlcd *lcd, const struct smartlcd_start *config, bool release)
{
	const struct smartlcd_proto *proto;
	int err = 0;

	mutex_lock(&lcd->config_lock);
	mutex_lock(&lcd->lock);
	proto = config->protocol == SMARTLCD_KEEP ? lcd->proto :
						    smartlcd_protocol(config->protocol);
	if (release)
		lcd->hailer.home_baud = 0;
	release |= lcd->link.phase != SMARTLCD_PHASE_HELD;

	if (lcd->dead || !lcd->ready)
		err = -ENODEV;
	else if (!proto)
		err = -EINVAL;
	else if (!proto->has_framings && (is_chosen(config->framing) || is_chosen(config->acks)))
		err = -EOPNOTSUPP;
	else if (lcd->raw)
		err = -EBUSY;
	else if (proto != lcd->proto)
		err = change_protocol(lcd, proto);

	if (!err) {
		/* First, as what is in flight is settled by the old settings. */
		if (release)
			smartlcd_hail_probe(lcd, false, "it was configured");
		set_params(&lcd->params, config);
		smartlcd_line_run(lcd);
	}
	mutex_unlock(&lcd->lock);

	/* A class that fails is logged, and is no reason to refuse the panel. */
	if (!err && release)
		smartlcd_classes_add(lcd, 0);
	mutex_unlock(&lcd->config_lock);
	return err;
}

int smartlcd_start(struct smartlcd *lcd, struct smartlcd_start *start)
{
	const struct smartlcd_proto *proto = smartlcd_protocol(start->protocol);
	int err;

	if (!proto || start->framing > SMARTLCD_FRAMING_CRC || start->acks > SMARTLCD_ACKS_OFF ||
	    start->flags & ~(SMARTLCD_START_RTC | SMARTLCD_START_NVMEM))
		return -EINVAL;
	if ((start->flags & SMARTLCD_START_RTC && !smartlcd_has_verb(proto, SMARTLCD_GET_CLOCK)) ||
	    (start->flags & SMARTLCD_START_NVMEM && !smartlcd_has_verb(proto, SMARTLCD_FLASH_READ)))
		return -EOPNOTSUPP;
	if (start->codepage && !smartlcd_has_verb(proto, SMARTLCD_CODEPAGE))
		return -EOPNOTSUPP;
	if (start->codepage > SMARTLCD_CODEPAGES)
		return -ERANGE;
	err = smartlcd_configure(lcd, start, true);
	if (err)
		return err;
	WRITE_ONCE(lcd->project_codepage, start->codepage);

	mutex_lock(&lcd->lock);
	while (!err && !smartlcd_link_error(lcd) && lcd->link.state == SMARTLCD_STATE_PROBING)
		err = smartlcd_wait(lcd, TASK_KILLABLE);
	start->state = lcd->link.state;
	mutex_unlock(&lcd->lock);
	if (err)
		return err;

	/* Registering a clock reads it, so this comes after the probe. */
	mutex_lock(&lcd->config_lock);
	if (READ_ONCE(lcd->dead))
		err = -ENODEV;
	else if (start->flags)
		err = smartlcd_classes_add(lcd, start->flags);
	mutex_unlock(&lcd->config_lock);
	return err;
}

static void release_leaf(struct device *dev)
{
	kfree(dev);
}

/* udev's tools read every file below a device, but do not enter another device. */
static struct device *add_leaf(struct smartlcd *lcd, const char *name,
			       const struct attribute_group **groups)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int err;

	if (!dev)
		return ERR_PTR(-ENOMEM);
	device_initialize(dev);
	dev->parent = &lcd->dev;
	dev->groups = groups;
	dev->release = release_leaf;
	dev_set_drvdata(dev, lcd);
	/* No power/ directory: that is a likely name for a variable. */
	device_set_pm_not_required(dev);

	err = dev_set_name(dev, "%s", name) ?: device_add(dev);
	if (err) {
		put_device(dev);
		return ERR_PTR(err);
	}
	return dev;
}

static void release_device(struct device *dev)
{
	struct smartlcd *lcd = to_smartlcd(dev);

	smartlcd_shadow_clear(&lcd->shadow);
	smartlcd_line_free(lcd);
	ida_destroy(&lcd->vps.field_slots);
	kfree(lcd);
}

static int device_uevent(COMPAT_UEVENT_CONST struct device *dev, struct kobj_uevent_env *env)
{
	const struct smartlcd *lcd = container_of(dev, struct smartlcd, dev);

	return add_uevent_var(env, "SMARTLCD_TTY=%s", lcd->tty_name) ?:
	       add_uevent_var(env, "SMARTLCD_STATE=%s",
			      smartlcd_state_name(READ_ONCE(lcd->link.state)));
}

static void set_asleep(struct device *dev, bool asleep)
{
	struct smartlcd *lcd = to_smartlcd(dev);

	mutex_lock(&lcd->lock);
	lcd->asleep = asleep;
	smartlcd_line_run(lcd);
	mutex_unlock(&lcd->lock);
}

/* User space is frozen by now, but the RTC core still reads its clock, and must not wait. */
static int device_prepare(struct device *dev)
{
	set_asleep(dev, true);
	return 0;
}

static void device_complete(struct device *dev)
{
	set_asleep(dev, false);
}

static const struct dev_pm_ops smartlcd_pm = {
	.prepare = device_prepare,
	.complete = device_complete,
};

static const struct device_type smartlcd_type = {
	.pm = &smartlcd_pm,
	.groups = smartlcd_groups,
	.uevent = device_uevent,
	.release = release_device,
};

static void name_tty(struct smartlcd *lcd, struct tty_struct *tty)
{
	lcd->tty_devt = tty_devnum(tty);
	if (tty->driver->flags & TTY_DRIVER_DEVPTS_MEM)
		snprintf(lcd->tty_name, sizeof(lcd->tty_name), "pts/%d", tty->index);
	else
		snprintf(lcd->tty_name, sizeof(lcd->tty_name), "%s", tty_name(tty));
}

/*
 * The device has no parent: a pty has none to offer, and a UART that is unbound
 * removes its own before it hangs up.
 */
static struct smartlcd *new_device(struct tty_struct *tty, unsigned int index)
{
	struct smartlcd *lcd = kzalloc(sizeof(*lcd), GFP_KERNEL);

	if (!lcd)
		return NULL;
	lcd->index = index;
	lcd->proto = &smartlcd_topway;
	name_tty(lcd, tty);
	mutex_init(&lcd->config_lock);
	mutex_init(&lcd->settings_lock);
	mutex_init(&lcd->lock);
	init_waitqueue_head(&lcd->wait);
	smartlcd_link_init(lcd);
	smartlcd_queue_init(&lcd->queue);
	smartlcd_shadow_init(&lcd->shadow);
	smartlcd_watch_init(&lcd->watch);
	smartlcd_restore_init(&lcd->restore);
	smartlcd_control_init(lcd);
	smartlcd_vps_init(&lcd->vps);
	smartlcd_events_init(&lcd->events);

	device_initialize(&lcd->dev);
	lcd->dev.class = &smartlcd_class;
	lcd->dev.type = &smartlcd_type;
	lcd->dev.devt = first_devt + index;
	cdev_init(&lcd->cdev, &smartlcd_fops);
	lcd->cdev.owner = THIS_MODULE;
	if (smartlcd_line_init(lcd, tty) || dev_set_name(&lcd->dev, "smartlcd%u", index)) {
		put_device(&lcd->dev);
		return NULL;
	}
	return lcd;
}

/* Fails every caller, now and from now on, and stops using the tty. */
void smartlcd_device_kill(struct smartlcd *lcd)
{
	mutex_lock(&lcd->lock);
	if (!lcd->dead) {
		smartlcd_control_farewell(lcd);
		WRITE_ONCE(lcd->dead, true);
		smartlcd_hail_stop(lcd, -ENODEV, false);
	}
	mutex_unlock(&lcd->lock);
	wake_up_all(&lcd->wait);
	wake_up_all(&lcd->events.wait);
}

/* sysfs wakes nobody when a file is removed. */
static void unregister_device(struct smartlcd *lcd)
{
	struct kernfs_node *state = sysfs_get_dirent(lcd->dev.kobj.sd, "state");

	cdev_device_del(&lcd->cdev, &lcd->dev);
	sysfs_notify_dirent(state);
	sysfs_put(state);
}

/* Each step waits for callers that the one before has sent on their way. */
static void take_apart(struct smartlcd *lcd)
{
	smartlcd_device_kill(lcd);
	smartlcd_line_stop(lcd);

	mutex_lock(&lcd->config_lock);
	smartlcd_classes_remove(lcd);
	smartlcd_vp_delete_all(lcd);
	mutex_unlock(&lcd->config_lock);

	if (!IS_ERR_OR_NULL(lcd->vp_dev))
		device_unregister(lcd->vp_dev);
	if (!IS_ERR_OR_NULL(lcd->panel_dev))
		device_unregister(lcd->panel_dev);
	cancel_delayed_work_sync(&lcd->holds.lapse);
	if (device_is_registered(&lcd->dev))
		unregister_device(lcd);
	ida_free(&indexes, lcd->index);
	put_device(&lcd->dev);
}

static int register_device(struct smartlcd *lcd)
{
	int err;

	/* udev must find the directories there when it hears of the device. */
	dev_set_uevent_suppress(&lcd->dev, true);
	err = cdev_device_add(&lcd->cdev, &lcd->dev);
	if (err)
		return err;
	lcd->panel_dev = add_leaf(lcd, "panel", smartlcd_panel_groups);
	if (IS_ERR(lcd->panel_dev))
		return PTR_ERR(lcd->panel_dev);
	lcd->vp_dev = add_leaf(lcd, "vp", NULL);
	if (IS_ERR(lcd->vp_dev))
		return PTR_ERR(lcd->vp_dev);

	mutex_lock(&lcd->config_lock);
	lcd->ready = true;
	mutex_unlock(&lcd->config_lock);
	dev_set_uevent_suppress(&lcd->dev, false);
	kobject_uevent(&lcd->dev.kobj, KOBJ_ADD);
	return 0;
}

struct smartlcd *smartlcd_device_add(struct tty_struct *tty, bool hold)
{
	static const struct smartlcd_start defaults = { .protocol = SMARTLCD_KEEP };
	int index = ida_alloc_max(&indexes, MAX_PANELS - 1, GFP_KERNEL);
	struct smartlcd *lcd;
	int err;

	if (index < 0)
		return ERR_PTR(index);
	lcd = new_device(tty, index);
	if (!lcd) {
		ida_free(&indexes, index);
		return ERR_PTR(-ENOMEM);
	}

	err = register_device(lcd);
	if (err) {
		take_apart(lcd);
		return ERR_PTR(err);
	}

	dev_info(&lcd->dev, "attached to %s\n", lcd->tty_name);
	if (!hold)
		smartlcd_configure(lcd, &defaults, true);
	return lcd;
}

void smartlcd_device_remove(struct smartlcd *lcd)
{
	dev_info(&lcd->dev, "detached from %s\n", lcd->tty_name);
	take_apart(lcd);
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
