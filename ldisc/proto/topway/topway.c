// SPDX-License-Identifier: GPL-2.0-only
/* The family's facts and ops. */
#include "topway.h"

static u16 topway_rgb565(u32 rgb)
{
	return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

/* A batch has thousands of numbers, and planning a frame for each would only cost time. */
static int check_command(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd)
{
	if (!topway_is_plain_number(cmd))
		return topway_check(params, cmd);
	return SMARTLCD_MERGES | (cmd->verb == SMARTLCD_WRITE ? SMARTLCD_READS_BACK : 0);
}

const struct smartlcd_proto smartlcd_topway = {
	.name		= "topway",
	.id		= SMARTLCD_PROTOCOL_TOPWAY,
	.verbs		= (BIT_ULL(SMARTLCD_FENCE + 1) - 1) &
			  ~(BIT_ULL(SMARTLCD_PWM) | BIT_ULL(SMARTLCD_SLEEP) |
			    BIT_ULL(SMARTLCD_DRAW)),
	.has_framings	= true,
	.has_memory	= true,
	.max_brightness	= TOPWAY_MAX_BRIGHTNESS,
	.sentinel_type	= SMARTLCD_VP_N16,
	.set_with_baud	= SMARTLCD_TOUCH_MODE,
	.flash_size	= SMARTLCD_FLASH_SIZE,
	.pack_color	= topway_rgb565,
	.filler		= TOPWAY_FILLER,
	.check		= check_command,
	.encode		= topway_encode,
	.parse		= topway_parse,
	.ask		= topway_ask,
	.hear		= topway_hear,
	.code_name	= topway_code_name,
};
