// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the protocol and starts the link, with the files and classes that go with it. */
#include <linux/sched.h>

#include "sysfs.h"

#define START_CLASSES	(SMARTLCD_START_RTC | SMARTLCD_START_NVMEM)
#define START_PACINGS	(SMARTLCD_START_PIPELINED | SMARTLCD_START_SINGLE)

const struct smartlcd_proto *smartlcd_protocol(unsigned int id)
{
	static const struct smartlcd_proto * const protocols[] = {
		[SMARTLCD_PROTOCOL_TOPWAY] = &smartlcd_topway,
		[SMARTLCD_PROTOCOL_MSERIES] = &smartlcd_mseries,
	};

	return id < ARRAY_SIZE(protocols) ? protocols[id] : NULL;
}

/* @name is as large as @abi's. */
void smartlcd_abi_tty_name(const struct smartlcd_abi *abi, char *name)
{
	mutex_lock(&abi->panel->lock);
	memcpy(name, abi->tty_name, sizeof(abi->tty_name));
	mutex_unlock(&abi->panel->lock);
}

void smartlcd_abi_info(struct smartlcd_abi *abi, struct smartlcd_info *info)
{
	struct smartlcd_panel *panel = abi->panel;

	memset(info, 0, sizeof(*info));
	info->index = panel->index;
	info->flags = abi->bus_flags;
	memcpy(info->name, abi->name, sizeof(info->name));
	memcpy(info->driver, SMARTLCD_VERSION, sizeof(SMARTLCD_VERSION));
	info->codepage = smartlcd_text_codepage(panel);
	info->baud = READ_ONCE(panel->baud);
	if (READ_ONCE(panel->crtscts))
		info->flags |= SMARTLCD_INFO_CRTSCTS;
	if (READ_ONCE(abi->forget))
		info->flags |= SMARTLCD_INFO_PERSISTENT;

	mutex_lock(&panel->lock);
	info->tty_major = MAJOR(abi->tty_devt);
	info->tty_minor = MINOR(abi->tty_devt);
	memcpy(info->tty, abi->tty_name, sizeof(info->tty));
	if (!abi->tty_name[0])
		info->flags |= SMARTLCD_INFO_NO_LINE;
	if (panel->engine.link.phase == SMARTLCD_PHASE_HELD)
		info->flags |= SMARTLCD_INFO_HELD;
	if (panel->engine.link.probe.stuck)
		info->flags |= SMARTLCD_INFO_STUCK;
	info->protocol = smartlcd_proto_of(panel)->id;
	info->state = panel->engine.link.state;
	info->framing = panel->engine.link.params.framing;
	info->acks = panel->engine.link.params.acks;
	info->pacing = panel->engine.link.params.pacing;
	info->quirks = panel->engine.link.params.quirks;
	info->max_brightness = smartlcd_proto_of(panel)->max_brightness;
	info->vp_count = panel->vps.count;
	memcpy(info->firmware, panel->engine.link.params.firmware, sizeof(info->firmware));
	mutex_unlock(&panel->lock);
}

/* The old one has gone, and its pollers learn so. */
static void set_page_file(struct smartlcd_abi *abi, struct kernfs_node *kn)
{
	mutex_lock(&abi->panel->lock);
	swap(abi->page_kn, kn);
	mutex_unlock(&abi->panel->lock);
	if (kn)
		sysfs_notify_dirent(kn);
	sysfs_put(kn);
}

/* The files in panel/ have just been made, or made again. */
void smartlcd_abi_adopt_panel_files(struct smartlcd_abi *abi)
{
	smartlcd_hook_group(abi, abi->panel_dir, &smartlcd_panel_group);
	set_page_file(abi, sysfs_get_dirent(abi->panel_dir->sd, "page"));
}

/* They have been removed. */
void smartlcd_abi_forget_panel_files(struct smartlcd_abi *abi)
{
	set_page_file(abi, NULL);
}

/* Holds the link, so that the classes and files of the old protocol have no callers to wait for. */
static int change_protocol(struct smartlcd_abi *abi, const struct smartlcd_proto *proto)
{
	struct smartlcd_panel *panel = abi->panel;

	lockdep_assert_held(&abi->config_lock);
	if (abi->bus_flags & SMARTLCD_INFO_SPI)
		return -EOPNOTSUPP;
	if (panel->vps.count)
		return -EBUSY;

	smartlcd_engine_set_protocol(&panel->engine, proto);
	mutex_unlock(&panel->lock);

	smartlcd_classes_remove(abi->classes);
	if (sysfs_update_group(abi->panel_dir, &smartlcd_panel_group))
		dev_warn(&abi->dev, "could not update panel/\n");
	smartlcd_abi_adopt_panel_files(abi);
	kobject_uevent(&abi->dev.kobj, KOBJ_CHANGE);

	mutex_lock(&panel->lock);
	return panel->dead ? -ENODEV : 0;
}

static bool is_chosen(u32 choice)
{
	return choice && choice != SMARTLCD_KEEP;
}

/* Applies @config and probes again. A link that is held stays so unless @release. */
int smartlcd_abi_configure(struct smartlcd_abi *abi, const struct smartlcd_start *config,
			   bool release)
{
	struct smartlcd_panel *panel = abi->panel;
	const struct smartlcd_proto *proto;
	int err = 0;

	mutex_lock(&abi->config_lock);
	mutex_lock(&panel->lock);
	proto = config->protocol == SMARTLCD_KEEP ? smartlcd_proto_of(panel) :
						    smartlcd_protocol(config->protocol);

	if (panel->dead || !abi->ready)
		err = -ENODEV;
	else if (!proto)
		err = -EINVAL;
	else if (!proto->has_framings && (is_chosen(config->framing) || is_chosen(config->acks)))
		err = -EOPNOTSUPP;
	else if (release && !panel->transport)
		err = -ENOLINK;
	else if (panel->raw)
		err = -EBUSY;

	if (!err && proto != smartlcd_proto_of(panel)) {
		release |= panel->engine.link.phase != SMARTLCD_PHASE_HELD;
		err = change_protocol(abi, proto);
		/* That let go of the lock. */
		if (!err && release && !panel->transport)
			err = -ENOLINK;
	}
	if (!err) {
		smartlcd_engine_configure(&panel->engine, ktime_get(), config, release);
		release = panel->engine.link.phase != SMARTLCD_PHASE_HELD;
		smartlcd_panel_run(panel);
	}
	mutex_unlock(&panel->lock);

	/* A class that fails is logged, and is no reason to refuse the panel. */
	if (!err && release)
		smartlcd_classes_add(abi->classes, 0);
	mutex_unlock(&abi->config_lock);
	return err;
}

int smartlcd_abi_start(struct smartlcd_abi *abi, struct smartlcd_start *start)
{
	struct smartlcd_panel *panel = abi->panel;
	const struct smartlcd_proto *proto = smartlcd_protocol(start->protocol);
	u32 pacing = start->flags & START_PACINGS, classes = start->flags & START_CLASSES;
	int err;

	if (!proto || start->framing > SMARTLCD_FRAMING_CRC || start->acks > SMARTLCD_ACKS_OFF ||
	    start->flags != (pacing | classes) || pacing == START_PACINGS)
		return -EINVAL;
	if ((start->flags & SMARTLCD_START_RTC && !smartlcd_has_verb(proto, SMARTLCD_GET_CLOCK)) ||
	    (start->flags & SMARTLCD_START_NVMEM && !smartlcd_has_verb(proto, SMARTLCD_FLASH_READ)))
		return -EOPNOTSUPP;
	if (start->codepage && !smartlcd_has_verb(proto, SMARTLCD_CODEPAGE))
		return -EOPNOTSUPP;
	if (start->codepage > SMARTLCD_CODEPAGES)
		return -ERANGE;
	err = smartlcd_abi_configure(abi, start, true);
	if (err)
		return err;
	WRITE_ONCE(panel->project_codepage, start->codepage);

	mutex_lock(&panel->lock);
	while (!err && !smartlcd_panel_error(panel) &&
	       panel->engine.link.state == SMARTLCD_STATE_PROBING)
		err = smartlcd_panel_wait(panel, TASK_KILLABLE);
	start->state = panel->engine.link.state;
	mutex_unlock(&panel->lock);
	if (err)
		return err;

	/* Registering a clock reads it, so this comes after the probe. */
	mutex_lock(&abi->config_lock);
	if (READ_ONCE(panel->dead))
		err = -ENODEV;
	else if (classes)
		err = smartlcd_classes_add(abi->classes, classes);
	mutex_unlock(&abi->config_lock);
	return err;
}
