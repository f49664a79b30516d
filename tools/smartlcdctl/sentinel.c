// SPDX-License-Identifier: GPL-2.0-only
#include <sys/ioctl.h>

#include "../libsmartlcd/variables.h"
#include "args.h"
#include "sentinel.h"

#define FIRST_N16	0x080000
#define MAX_READS	64
/* What the driver leaves there. Taking it for blank lets each attach use the same address. */
#define DRIVER_MARK	0x5a3c

u32 sentinel_arg(const char *text)
{
	u32 address;

	if (!strcasecmp(text, "auto"))
		return SENTINEL_AUTO;
	if (!strcasecmp(text, "none"))
		return SENTINEL_NONE;
	if (smartlcd_parse_address(text, strlen(text), &address) || address < FIRST_N16 ||
	    address > LAST_N16 || address % 2)
		errx(1, "sentinel: '%s' is not an N16; use auto, or an even 0x%06x to 0x%06x", text,
		     FIRST_N16, LAST_N16);
	return address;
}

/* From the top, since a project's variables start at the bottom. */
static int find_blank(struct panel *panel, u32 *address)
{
	struct smartlcd_item item;
	struct smartlcd_batch batch = { .items = user_pointer(&item), .count = 1 };
	int reads = 0;

	panel_list(panel);
	for (*address = LAST_SURE_N16; *address >= FIRST_N16 && reads < MAX_READS; *address -= 2) {
		if (slcd_variable_at(panel->lcd, *address))
			continue;
		item = (struct smartlcd_item){ .address = *address };
		if (ioctl(panel->fd, SMARTLCD_IOC_READ, &batch))
			return -errno;
		if (!item.value || item.value == DRIVER_MARK)
			return 0;
		reads++;
	}
	return -ENOSPC;
}

int sentinel_set(struct panel *panel, u32 sentinel)
{
	int error = sentinel == SENTINEL_AUTO ? find_blank(panel, &sentinel) : 0;
	char text[16];

	snprintf(text, sizeof(text), "0x%06x", sentinel);
	return error ?: -panel_set_attribute(panel->info.index, "sentinel", text);
}
