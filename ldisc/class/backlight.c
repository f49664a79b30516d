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
	struct smartlcd_panel *panel = bl_get_data(backlight);
	u32 level;

	if (smartlcd_recall(panel, SMARTLCD_BRIGHTNESS, 0, &level))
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

int smartlcd_backlight_add(struct smartlcd_classes *classes)
{
	struct smartlcd_panel *panel = classes->panel;
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.brightness = smartlcd_proto_of(panel)->max_brightness,
		.max_brightness = smartlcd_proto_of(panel)->max_brightness,
	};
	struct backlight_device *backlight;

	if (classes->backlight)
		return 0;
	backlight = backlight_device_register(dev_name(panel->dev), panel->dev, panel,
					      &smartlcd_backlight_ops, &props);
	if (IS_ERR(backlight))
		return PTR_ERR(backlight);
	classes->backlight = backlight;
	return 0;
}

void smartlcd_backlight_remove(struct smartlcd_classes *classes)
{
	backlight_device_unregister(classes->backlight);
	classes->backlight = NULL;
}
