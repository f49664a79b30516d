// SPDX-License-Identifier: GPL-2.0-only
/* Touches, keys and the buzzer as an input device. */
#include <linux/input.h>

#include "adapter.h"

/* The panel cannot say how large it is. EVIOCSABS changes these. */
#define DEFAULT_WIDTH	800
#define DEFAULT_HEIGHT	480

/* When to give up on a release. Most touch modes send none, so a touch is a tap. */
#define TOUCH_HOLD_MS	100
#define KEY_HOLD_MS	2000

#define MAX_SCANCODE	(999 << 8 | 0xff)
#define KEYMAP_SIZE	256
/* These buttons mean nothing to a console, and nothing acts on them unasked. */
#define DEFAULT_KEYS	(BTN_TRIGGER_HAPPY40 - BTN_TRIGGER_HAPPY1 + 1)

#define BELL_HZ		2000
#define TONE_MIN_HZ	500
#define TONE_MAX_HZ	5000
#define TONE_STEP_HZ	100
/* The longest single tone: not endless, so that it stops even if nobody is left to stop it. */
#define TONE_MS		25500

/**
 * struct contact - the finger or the key; guarded by the panel's lock
 * @keycode: what is reported as down, or KEY_RESERVED
 * @scancode: what the panel pressed last
 * @pressed: the panel has not released that, even if the driver has
 * @until: when the driver releases it
 * @timeout: does that
 * @input: the owner
 */
struct contact {
	unsigned int keycode;
	u32 scancode;
	bool pressed;
	unsigned long until;
	struct delayed_work timeout;
	struct smartlcd_input *input;
};

struct mapping {
	u32 scancode;
	u32 keycode;
};

struct smartlcd_input {
	struct smartlcd_panel *panel;
	struct input_dev *dev;
	char phys[32];
	struct contact touch;
	struct contact key;

	struct work_struct sound;
	unsigned int tone_hz;	/* asked for */
	bool sounding;		/* belongs to @sound */

	/* Where it differs from the default. Guarded by the input device's event_lock. */
	unsigned int mapped;
	struct mapping *keymap;	/* NULL until it first does */
};

static unsigned int default_keycode(u32 scancode)
{
	u8 key = scancode & 0xff;

	return key < DEFAULT_KEYS ? BTN_TRIGGER_HAPPY1 + key : KEY_RESERVED;
}

/* Returns the entry's index, which is @input->mapped for a scancode that has none. */
static int find_mapping(struct smartlcd_input *input, const struct input_keymap_entry *entry,
			struct mapping *found)
{
	unsigned int i;

	if (entry->flags & INPUT_KEYMAP_BY_INDEX) {
		if (entry->index >= input->mapped)
			return -EINVAL;
		*found = input->keymap[entry->index];
		return entry->index;
	}

	if (input_scancode_to_scalar(entry, &found->scancode) || found->scancode > MAX_SCANCODE)
		return -EINVAL;
	for (i = 0; i < input->mapped && input->keymap[i].scancode != found->scancode; i++)
		;
	found->keycode = i < input->mapped ? input->keymap[i].keycode :
					     default_keycode(found->scancode);
	return i;
}

static int smartlcd_input_getkeycode(struct input_dev *dev, struct input_keymap_entry *entry)
{
	struct mapping found;
	int index;

	index = find_mapping(input_get_drvdata(dev), entry, &found);
	if (index < 0)
		return index;
	entry->index = index;
	entry->keycode = found.keycode;
	entry->len = sizeof(found.scancode);
	memcpy(entry->scancode, &found.scancode, sizeof(found.scancode));
	return 0;
}

static bool is_in_use(const struct smartlcd_input *input, unsigned int keycode)
{
	unsigned int i;

	for (i = 0; i < input->mapped; i++)
		if (input->keymap[i].keycode == keycode)
			return true;
	return keycode == BTN_TOUCH ||
	       (keycode >= BTN_TRIGGER_HAPPY1 && keycode <= BTN_TRIGGER_HAPPY40);
}

static int smartlcd_input_setkeycode(struct input_dev *dev, const struct input_keymap_entry *entry,
				     unsigned int *old_keycode)
{
	struct smartlcd_input *input = input_get_drvdata(dev);
	struct mapping found;
	int index;

	index = find_mapping(input, entry, &found);
	if (index < 0)
		return index;
	*old_keycode = found.keycode;
	found.keycode = entry->keycode;

	if (found.keycode == default_keycode(found.scancode)) {
		if (index < input->mapped)
			input->keymap[index] = input->keymap[--input->mapped];
	} else if (index < KEYMAP_SIZE) {
		if (!input->keymap)
			input->keymap = kmalloc_array(KEYMAP_SIZE, sizeof(found), GFP_ATOMIC);
		if (!input->keymap)
			return -ENOMEM;
		input->keymap[index] = found;
		if (index == input->mapped)
			input->mapped++;
	} else {
		return -ENOSPC;
	}

	__set_bit(found.keycode, dev->keybit);
	if (!is_in_use(input, *old_keycode))
		__clear_bit(*old_keycode, dev->keybit);
	return 0;
}

static void release(struct contact *contact)
{
	if (contact->keycode == KEY_RESERVED)
		return;
	input_report_key(contact->input->dev, contact->keycode, 0);
	input_sync(contact->input->dev);
	contact->keycode = KEY_RESERVED;
}

static void release_when_due(struct work_struct *work)
{
	struct contact *contact = container_of(work, struct contact, timeout.work);
	struct smartlcd_panel *panel = contact->input->panel;

	/* A press while this waited for the lock has queued it again. */
	mutex_lock(&panel->lock);
	if (time_after_eq(jiffies, contact->until))
		release(contact);
	mutex_unlock(&panel->lock);
}

/* Presses and releases need not pair. A release that comes alone is a whole click. */
static void report(struct contact *contact, u32 scancode, unsigned int keycode, bool down,
		   unsigned int hold_ms)
{
	struct input_dev *dev = contact->input->dev;

	if (down || !contact->pressed || contact->scancode != scancode) {
		input_report_key(dev, keycode, 1);
		input_sync(dev);
		contact->keycode = keycode;
	}
	contact->scancode = scancode;
	contact->pressed = down;

	if (down) {
		contact->until = jiffies + msecs_to_jiffies(hold_ms);
		mod_delayed_work(smartlcd_wq, &contact->timeout, msecs_to_jiffies(hold_ms));
	} else {
		release(contact);
		input_sync(dev);
	}
}

static void report_key(struct smartlcd_input *input, u32 scancode, bool down)
{
	struct input_keymap_entry entry = { .len = sizeof(scancode) };

	memcpy(entry.scancode, &scancode, sizeof(scancode));
	if (input_get_keycode(input->dev, &entry))
		entry.keycode = KEY_RESERVED;

	/* The panel knows one key at a time. */
	if (down || input->key.scancode != scancode)
		release(&input->key);
	input_event(input->dev, EV_MSC, MSC_SCAN, scancode);
	report(&input->key, scancode, entry.keycode, down, KEY_HOLD_MS);
}

void smartlcd_input_report(struct smartlcd_input *input, const struct smartlcd_event *event)
{
	bool down = event->flags & SMARTLCD_FLAG_DOWN;

	switch (event->type) {
	case SMARTLCD_EVENT_TOUCH:
		input_report_abs(input->dev, ABS_X, event->touch.x);
		input_report_abs(input->dev, ABS_Y, event->touch.y);
		report(&input->touch, 0, BTN_TOUCH, down, TOUCH_HOLD_MS);
		break;
	case SMARTLCD_EVENT_KEY:
		report_key(input, event->key.page << 8 | event->key.key, down);
		break;
	case SMARTLCD_EVENT_SWITCH:
		report_key(input, event->sw.number, down);
		break;
	}
}

static void play_sound(struct work_struct *work)
{
	struct smartlcd_input *input = container_of(work, struct smartlcd_input, sound);
	unsigned int hz = READ_ONCE(input->tone_hz);
	struct smartlcd_buzzer buzzer = {};

	/* The console asks for silence at odd times. It must not cut off somebody else's tone. */
	if (!hz && !input->sounding)
		return;
	if (hz) {
		hz = clamp_t(unsigned int, hz, TONE_MIN_HZ, TONE_MAX_HZ);
		buzzer.count = 1;
		buzzer.ms[0] = TONE_MS;
		buzzer.hz[0] = DIV_ROUND_CLOSEST(hz, TONE_STEP_HZ) * TONE_STEP_HZ;
	}
	/* A failure has nobody to go to, and may have come after the tone began. */
	if (!smartlcd_buzz(input->panel, NULL, &buzzer) || hz)
		input->sounding = hz;
}

/* Called in atomic context. */
static int smartlcd_input_event(struct input_dev *dev, unsigned int type, unsigned int code,
				int value)
{
	struct smartlcd_input *input = input_get_drvdata(dev);

	if (type != EV_SND || value < 0)
		return -EINVAL;
	WRITE_ONCE(input->tone_hz, code == SND_BELL && value ? BELL_HZ : value);
	/* Not on the driver's queue, which must never wait for the panel that it serves. */
	queue_work(system_long_wq, &input->sound);
	return 0;
}

static void describe(struct smartlcd_input *input)
{
	struct smartlcd_panel *panel = input->panel;
	struct input_dev *dev = input->dev;
	unsigned int key;

	snprintf(input->phys, sizeof(input->phys), "%s/input0", dev_name(panel->dev));
	dev->name = KBUILD_MODNAME;
	dev->phys = input->phys;
	dev->id.bustype = BUS_RS232;
	dev->dev.parent = panel->dev;
	dev->getkeycode = smartlcd_input_getkeycode;
	dev->setkeycode = smartlcd_input_setkeycode;
	input_set_drvdata(dev, input);

	__set_bit(INPUT_PROP_DIRECT, dev->propbit);
	input_set_abs_params(dev, ABS_X, 0, DEFAULT_WIDTH - 1, 0, 0);
	input_set_abs_params(dev, ABS_Y, 0, DEFAULT_HEIGHT - 1, 0, 0);
	input_set_capability(dev, EV_KEY, BTN_TOUCH);
	input_set_capability(dev, EV_MSC, MSC_SCAN);
	for (key = 0; key < DEFAULT_KEYS; key++)
		input_set_capability(dev, EV_KEY, default_keycode(key));

	if (smartlcd_can(panel, SMARTLCD_BUZZER)) {
		dev->event = smartlcd_input_event;
		input_set_capability(dev, EV_SND, SND_BELL);
		input_set_capability(dev, EV_SND, SND_TONE);
	}
}

static void publish(struct smartlcd_classes *classes, struct smartlcd_input *input)
{
	mutex_lock(&classes->panel->lock);
	classes->input = input;
	mutex_unlock(&classes->panel->lock);
}

int smartlcd_input_add(struct smartlcd_classes *classes)
{
	struct smartlcd_panel *panel = classes->panel;
	struct smartlcd_input *input;
	int err = -ENOMEM;

	if (classes->input)
		return 0;
	input = kzalloc(sizeof(*input), GFP_KERNEL);
	if (!input)
		return -ENOMEM;
	input->panel = panel;
	input->touch.input = input;
	input->key.input = input;
	INIT_DELAYED_WORK(&input->touch.timeout, release_when_due);
	INIT_DELAYED_WORK(&input->key.timeout, release_when_due);
	INIT_WORK(&input->sound, play_sound);

	input->dev = input_allocate_device();
	if (input->dev)
		input_alloc_absinfo(input->dev);
	if (input->dev && input->dev->absinfo) {
		describe(input);
		err = input_register_device(input->dev);
	}
	if (err) {
		input_free_device(input->dev);
		kfree(input);
		return err;
	}
	publish(classes, input);
	return 0;
}

void smartlcd_input_remove(struct smartlcd_classes *classes)
{
	struct smartlcd_input *input = classes->input;

	if (!input)
		return;
	publish(classes, NULL);
	cancel_delayed_work_sync(&input->touch.timeout);
	cancel_delayed_work_sync(&input->key.timeout);
	/* This releases what is down. No sound can be asked for afterwards. */
	input_unregister_device(input->dev);
	cancel_work_sync(&input->sound);
	kfree(input->keymap);
	kfree(input);
}
