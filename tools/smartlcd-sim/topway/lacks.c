// SPDX-License-Identifier: GPL-2.0-only
#include "lacks.h"

/* Whether the command names a number that only the manual has. */
static bool beyond_wiki(const struct call *call)
{
	const u8 *params = call->params;

	switch (call->command->code) {
	case 0x82: case 0x83:
		return vp_beyond_wiki(call->address, params[4]);
	case 0x3f: case 0x47: case 0x4a:
		return vp_beyond_wiki(call->address, get_be(params + 4, 2));
	case 0x94: case 0x95:
		return vp_beyond_wiki(get_be(params + 5, 4), get_be(params + 9, 2));
	default:
		return call->command->types & VP_NUMBER && vp_beyond_wiki(call->address, 1);
	}
}

static enum lack lacks_command(const struct call *call)
{
	const struct quirks *quirks = &call->tw->panel.opt.quirks;

	switch (call->command->code) {
	case 0x82:
		return quirks->no_successive_write;
	case 0x83:
		return quirks->no_successive_read;
	case 0x3c:
		if (call->address == REGISTER_BASE + REG_COUNTRY)
			return quirks->no_country;
	}
	return LACK_NONE;
}

/* What the panel does in place of this command. Counts accesses past the wiki's ranges. */
enum lack topway_lacks(const struct call *call)
{
	struct panel *panel = &call->tw->panel;
	enum lack lack = lacks_command(call);
	bool beyond = beyond_wiki(call);

	panel->count.beyond_wiki += beyond;
	if (call->tw->ymodem.phase == YMODEM_ENDED && call->command->code != 0xee)
		return LACK_IGNORE;
	if (beyond && !lack)
		return panel->opt.quirks.short_memory;
	return lack;
}
