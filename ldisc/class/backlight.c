// SPDX-License-Identifier: GPL-2.0-only
/* The panel's backlight in /sys/class/backlight. */
#include <linux/backlight.h>

#include "adapter.h"

static int smartlcd_backlight_update(struct backlight_device *backlight)
{
	return smartlcd_set_brightness(bl_get_data(backlight), NULL,
				       backlight_get_brightness(backlight));
}

/* From memory: udev reads every attribute of a device that it inspects. */
static int smartlcd_backlight_get(struct backlight_device *backlight)
{
	struct smartlcd *lcd = bl_get_data(backlight);
	u32 level;

	if (smartlcd_recall(lcd, SMARTLCD_BRIGHTNESS, 0, &level))
		return backlight->props.max_brightness;
	return level;
}

/* Otherwise blanking any framebuffer would darken the panel. */
static COMPAT_BACKLIGHT_MATCH_RESULT smartlcd_backlight_match(struct backlight_device *backlight,
							      COMPAT_BACKLIGHT_DISPLAY *display)
{
	return false;
}

static const struct backlight_ops smartlcd_backlight_ops = {
	.update_status		= smartlcd_backlight_update,
	.get_brightness		= smartlcd_backlight_get,
	.COMPAT_BACKLIGHT_MATCH	= smartlcd_backlight_match,
};

int smartlcd_backlight_add(struct smartlcd *lcd)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.brightness = lcd->proto->max_brightness,
		.max_brightness = lcd->proto->max_brightness,
	};
	struct backlight_device *backlight;

	if (lcd->classes.backlight)
		return 0;
	backlight = backlight_device_register(dev_name(&lcd->dev), &lcd->dev, lcd,
					      &smartlcd_backlight_ops, &props);
	if (IS_ERR(backlight))
		return PTR_ERR(backlight);
	lcd->classes.backlight = backlight;
	return 0;
}

void smartlcd_backlight_remove(struct smartlcd *lcd)
{
	backlight_device_unregister(lcd->classes.backlight);
	lcd->classes.backlight = NULL;
}
