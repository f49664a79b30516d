// SPDX-License-Identifier: GPL-2.0-only
/* The files in panel/. Only those that the protocol has are visible. */
#include "sysfs.h"

#define BEEP_HZ		2000
#define BEEP_STEP_MS	100

/**
 * struct panel_file - one file
 * @attr: its name and mode
 * @verb: what the protocol must have for it
 * @arg: which of that verb's arguments it shows, if it has no @get
 * @get: reads it; by default it is recalled as last set
 * @set: writes it; by default that is @verb with the value
 */
struct panel_file {
	struct kobj_attribute attr;
	enum smartlcd_verb verb;
	unsigned int arg;
	int (*get)(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 *value);
	int (*set)(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 value);
};

/* From SMARTLCD_TOUCH_OFF on. */
static const char * const touch_modes[] = { "off", "down", "release", "key" };

static struct panel_file *to_file(struct kobj_attribute *attr)
{
	return container_of(attr, struct panel_file, attr);
}

static int get(struct kobject *dir, struct kobj_attribute *attr, u32 *value)
{
	struct smartlcd_panel *panel = smartlcd_dir_panel(dir);
	struct panel_file *file = to_file(attr);

	if (file->get)
		return file->get(panel, &panel->sysfs, value);
	return smartlcd_recall(panel, file->verb, file->arg, value);
}

static ssize_t set(struct kobject *dir, struct kobj_attribute *attr, u32 value, size_t count)
{
	struct smartlcd_panel *panel = smartlcd_dir_panel(dir);
	struct panel_file *file = to_file(attr);
	int err;

	if (file->set)
		err = file->set(panel, &panel->sysfs, value);
	else
		err = smartlcd_set(panel, &panel->sysfs, file->verb, value);
	return err ?: (ssize_t)count;
}

static ssize_t number_show(struct kobject *dir, struct kobj_attribute *attr, char *buf)
{
	u32 value;

	return get(dir, attr, &value) ?: sysfs_emit(buf, "%u\n", value);
}

static ssize_t number_store(struct kobject *dir, struct kobj_attribute *attr, const char *buf,
			    size_t count)
{
	u32 value;

	return smartlcd_sysfs_number(buf, count, &value) ?: set(dir, attr, value, count);
}

/* An action takes 1, so that a stray echo 0 does not set it off. */
static ssize_t action_store(struct kobject *dir, struct kobj_attribute *attr, const char *buf,
			    size_t count)
{
	u32 value;
	int err = smartlcd_sysfs_number(buf, count, &value);

	if (err)
		return err;
	return value == 1 ? set(dir, attr, 0, count) : -EINVAL;
}

static ssize_t touch_mode_show(struct kobject *dir, struct kobj_attribute *attr, char *buf)
{
	u32 mode;

	return get(dir, attr, &mode) ?:
	       sysfs_emit(buf, "%s\n", touch_modes[mode - SMARTLCD_TOUCH_OFF]);
}

static ssize_t touch_mode_store(struct kobject *dir, struct kobj_attribute *attr, const char *buf,
				size_t count)
{
	int index = smartlcd_sysfs_choice(buf, count, touch_modes, ARRAY_SIZE(touch_modes));

	return index < 0 ? index : set(dir, attr, SMARTLCD_TOUCH_OFF + index, count);
}

static ssize_t codepage_show(struct kobject *dir, struct kobj_attribute *attr, char *buf)
{
	u32 codepage;

	return get(dir, attr, &codepage) ?:
	       sysfs_emit(buf, "%s\n", smartlcd_charset(codepage)->name);
}

static ssize_t codepage_store(struct kobject *dir, struct kobj_attribute *attr, const char *buf,
			      size_t count)
{
	char word[SMARTLCD_NAME_SIZE];
	int err = smartlcd_sysfs_word(buf, count, word);
	u32 codepage;

	for (codepage = 1; !err && codepage <= SMARTLCD_CODEPAGES; codepage++)
		if (!strcasecmp(word, smartlcd_charset(codepage)->name))
			return set(dir, attr, codepage, count);
	return err ?: -EINVAL;
}

static int get_shown_page(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 *page)
{
	return smartlcd_get(panel, caller, SMARTLCD_GET_PAGE, page);
}

static int get_freeze(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 *frozen)
{
	*frozen = READ_ONCE(panel->holds.freezers) > 0;
	return 0;
}

static int set_saver_timeout(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			     u32 seconds)
{
	return smartlcd_set_screensaver(panel, caller, &seconds, NULL);
}

static int set_saver_level(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 level)
{
	return smartlcd_set_screensaver(panel, caller, NULL, &level);
}

static int get_codepage(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 *codepage)
{
	*codepage = smartlcd_text_codepage(panel);
	return *codepage ? 0 : -ENODATA;
}

static int set_codepage(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 codepage)
{
	const struct smartlcd_codepage wanted = { .codepage = codepage };

	return smartlcd_set_codepage(panel, caller, &wanted);
}

static int set_country(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 country)
{
	const struct smartlcd_codepage wanted = { .country = country };

	return country ? smartlcd_set_codepage(panel, caller, &wanted) : -ERANGE;
}

static int beep(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 ms)
{
	struct smartlcd_buzzer buzzer = {};

	if (ms > MAX_BEEP_MS)
		return -ERANGE;
	if (ms) {
		buzzer.count = 1;
		buzzer.ms[0] = roundup(ms, BEEP_STEP_MS);
		buzzer.hz[0] = BEEP_HZ;
	}
	return smartlcd_buzz(panel, caller, &buzzer);
}

static int redraw(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 unused)
{
	return smartlcd_redraw(panel, caller);
}

#define NUMBER(name)	.attr = __ATTR(name, 0644, number_show, number_store)
#define ACTION(name)	.attr = __ATTR(name, 0200, NULL, action_store)

static struct panel_file files[] = {
	{ NUMBER(page), .verb = SMARTLCD_PAGE, .get = get_shown_page },
	{ NUMBER(brightness), .verb = SMARTLCD_BRIGHTNESS, .get = smartlcd_get_brightness,
	  .set = smartlcd_set_brightness },
	{ .attr = __ATTR_RW(touch_mode), .verb = SMARTLCD_TOUCH_MODE },
	{ NUMBER(screensaver_timeout), .verb = SMARTLCD_SCREENSAVER, .set = set_saver_timeout },
	{ NUMBER(screensaver_brightness), .verb = SMARTLCD_SCREENSAVER, .arg = 1,
	  .set = set_saver_level },
	{ NUMBER(touch_beep_ms), .verb = SMARTLCD_TOUCH_BEEP },
	{ .attr = __ATTR(beep, 0200, NULL, number_store), .verb = SMARTLCD_BUZZER, .set = beep },
	{ .attr = __ATTR_RW(codepage), .verb = SMARTLCD_CODEPAGE, .get = get_codepage,
	  .set = set_codepage },
	{ NUMBER(country), .verb = SMARTLCD_CODEPAGE, .arg = 1, .set = set_country },
	{ NUMBER(project), .verb = SMARTLCD_PROJECT },
	{ NUMBER(freeze), .verb = SMARTLCD_FREEZE, .get = get_freeze, .set = smartlcd_freeze },
	{ NUMBER(sleep), .verb = SMARTLCD_SLEEP },
	{ ACTION(calibrate), .verb = SMARTLCD_CALIBRATE },
	{ ACTION(reset), .verb = SMARTLCD_RESET },
	{ ACTION(redraw), .verb = SMARTLCD_WRITE, .set = redraw },
};

static struct attribute *panel_attrs[ARRAY_SIZE(files) + 1];

void __init smartlcd_panel_files_init(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		panel_attrs[i] = &files[i].attr.attr;
}

static umode_t is_visible(struct kobject *dir, struct attribute *attr, int index)
{
	return smartlcd_can(smartlcd_dir_panel(dir), files[index].verb) ? attr->mode : 0;
}

const struct attribute_group smartlcd_panel_group = {
	.attrs = panel_attrs,
	.is_visible = is_visible,
};
