// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the class devices that a panel gets. */
#include "adapter.h"

struct adapter {
	const char *name;
	enum smartlcd_verb needs;
	u32 opt_in;	/* SMARTLCD_START_*, or 0 if nobody has to ask */
	/* Both NULL if the kernel lacks the subsystem, or the adapter did not compile. */
	int (*add)(struct smartlcd_classes *classes);
	void (*remove)(struct smartlcd_classes *classes);
};

#define BUILT_backlight	COMPAT_BUILT(BACKLIGHT_CLASS_DEVICE)
#define BUILT_input	COMPAT_BUILT(INPUT)
#define BUILT_nvmem	COMPAT_BUILT(NVMEM)
#define BUILT_pwm	COMPAT_BUILT(PWM)
#define BUILT_rtc	COMPAT_BUILT(RTC_CLASS)

#define ADAPTER(class, verb, flag) {					\
	.name = #class,							\
	.needs = (verb),						\
	.opt_in = (flag),						\
	.add = BUILT_##class ? smartlcd_##class##_add : NULL,		\
	.remove = BUILT_##class ? smartlcd_##class##_remove : NULL,	\
}

static const struct adapter adapters[] = {
	ADAPTER(backlight, SMARTLCD_BRIGHTNESS, 0),
	ADAPTER(input, SMARTLCD_CALIBRATE, 0),
	ADAPTER(pwm, SMARTLCD_PWM, 0),
	ADAPTER(nvmem, SMARTLCD_FLASH_READ, SMARTLCD_START_NVMEM),
	ADAPTER(rtc, SMARTLCD_GET_CLOCK, SMARTLCD_START_RTC),
};

static int add_adapter(struct smartlcd_classes *classes, const struct adapter *adapter, u32 flags)
{
	if (adapter->opt_in & ~flags)
		return 0;
	if (adapter->add && smartlcd_can(classes->panel, adapter->needs))
		return adapter->add(classes);
	return adapter->opt_in ? -EOPNOTSUPP : 0;
}

/* One that fails does not keep the others from being added. */
int smartlcd_classes_add(struct smartlcd_classes *classes, u32 flags)
{
	const struct adapter *adapter;
	int err, first_err = 0;

	for (adapter = adapters; adapter < adapters + ARRAY_SIZE(adapters); adapter++) {
		err = add_adapter(classes, adapter, flags);
		if (err)
			dev_warn(classes->panel->dev, "no %s device: %pe\n", adapter->name,
				 ERR_PTR(err));
		first_err = first_err ?: err;
	}
	return first_err;
}

void smartlcd_classes_remove(struct smartlcd_classes *classes)
{
	unsigned int i = ARRAY_SIZE(adapters);

	while (i--)
		if (adapters[i].remove)
			adapters[i].remove(classes);
}

void smartlcd_classes_event(struct smartlcd_classes *classes, const struct smartlcd_event *event)
{
	lockdep_assert_held(&classes->panel->lock);
	if (BUILT_input && classes->input)
		smartlcd_input_report(classes->input, event);
}
