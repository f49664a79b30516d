// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the class devices that a panel gets. */
#include "adapter.h"

struct adapter {
	const char *name;
	enum smartlcd_verb needs;
	u32 opt_in;	/* SMARTLCD_START_*, or 0 if nobody has to ask */
	/* Both NULL if the kernel lacks the subsystem. */
	int (*add)(struct smartlcd *lcd);
	void (*remove)(struct smartlcd *lcd);
};

#define ADAPTER(class, config, verb, flag) {					\
	.name = #class,								\
	.needs = (verb),							\
	.opt_in = (flag),							\
	.add = IS_ENABLED(CONFIG_##config) ? smartlcd_##class##_add : NULL,	\
	.remove = IS_ENABLED(CONFIG_##config) ? smartlcd_##class##_remove : NULL, \
}

static const struct adapter adapters[] = {
	ADAPTER(backlight, BACKLIGHT_CLASS_DEVICE, SMARTLCD_BRIGHTNESS, 0),
	ADAPTER(input, INPUT, SMARTLCD_CALIBRATE, 0),
	ADAPTER(pwm, PWM, SMARTLCD_PWM, 0),
	ADAPTER(nvmem, NVMEM, SMARTLCD_FLASH_READ, SMARTLCD_START_NVMEM),
	ADAPTER(rtc, RTC_CLASS, SMARTLCD_GET_CLOCK, SMARTLCD_START_RTC),
};

static int add_adapter(struct smartlcd *lcd, const struct adapter *adapter, u32 flags)
{
	if (adapter->opt_in & ~flags)
		return 0;
	if (adapter->add && smartlcd_can(lcd, adapter->needs))
		return adapter->add(lcd);
	return adapter->opt_in ? -EOPNOTSUPP : 0;
}

/* One that fails does not keep the others from being added. */
int smartlcd_classes_add(struct smartlcd *lcd, u32 flags)
{
	const struct adapter *adapter;
	int err, first_err = 0;

	lockdep_assert_held(&lcd->config_lock);
	for (adapter = adapters; adapter < adapters + ARRAY_SIZE(adapters); adapter++) {
		err = add_adapter(lcd, adapter, flags);
		if (err)
			dev_warn(&lcd->dev, "no %s device: %pe\n", adapter->name, ERR_PTR(err));
		first_err = first_err ?: err;
	}
	return first_err;
}

void smartlcd_classes_remove(struct smartlcd *lcd)
{
	unsigned int i = ARRAY_SIZE(adapters);

	lockdep_assert_held(&lcd->config_lock);
	while (i--)
		if (adapters[i].remove)
			adapters[i].remove(lcd);
}

void smartlcd_classes_event(struct smartlcd *lcd, const struct smartlcd_event *event)
{
	lockdep_assert_held(&lcd->lock);
	if (IS_ENABLED(CONFIG_INPUT) && lcd->classes.input)
		smartlcd_input_report(lcd->classes.input, event);
}
