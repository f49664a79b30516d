// SPDX-License-Identifier: GPL-2.0-only
/* Runs a TOPWAY command and answers it. */
#include "command.h"
#include "lacks.h"
#include "timers.h"

const struct command *topway_command(u8 code)
{
	const struct command *tables[] = { vp_commands, config_commands, storage_commands };

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct command *row = tables[i]; row->name; row++)
			if (row->code == code)
				return row;
	return NULL;
}

static void acknowledge(struct topway *tw, u8 code, bool done, int work_ms)
{
	const struct options *opt = &tw->panel.opt;
	bool sent = opt->acks || (!done && opt->quirks.nak_without_acks);
	const char *ack = done ? ":>" : "!>";

	if (!done) {
		tw->panel.count.naks++;
		panel_note(&tw->panel, "refused");
	}
	panel_ack(&tw->panel, code, sent ? ack : NULL, work_ms);
}

static bool run(struct call *call)
{
	struct topway *tw = call->tw;
	const struct command *command = call->command;
	enum lack lack;
	bool done;

	if (!command)
		return false;
	if (command->missing_from && tw->panel.opt.command_set >= command->missing_from)
		return false;
	if (command->fixed >= 4)
		call->address = get_be(call->params, 4);
	if (command->types && !vp_region(call->address, 1, command->types))
		return false;
	lack = topway_lacks(call);
	call->ignored = lack == LACK_IGNORE;
	if (lack != LACK_ZERO)
		return !lack && command->run(call);
	/* Whatever was or is stored there reads as 0. */
	vp_blank_beyond_wiki(&tw->mem);
	done = command->run(call);
	vp_blank_beyond_wiki(&tw->mem);
	return done;
}

void topway_run_frame(struct topway *tw, const u8 *data, const struct unit *unit, bool refuse)
{
	struct call call = {
		.tw = tw,
		.command = topway_command(unit->code),
		.params = data + topway_header_len(tw) + 1,
		.len = topway_params_len(tw, unit->len),
	};
	bool done = !refuse && run(&call);

	panel_count_overlap(&tw->panel, unit);
	/* A bitmap's frame ends with its data. */
	if (!tw->ram->bitmap_len)
		panel_deafen(&tw->panel, tw->panel.opt.quirks.deaf_after_frame);
	if (call.ignored) {
		tw->panel.count.ignored++;
		panel_note(&tw->panel, "ignored");
	} else if (call.reply.len) {
		if (tw->panel.opt.read_ack == READ_ACK_BEFORE)
			acknowledge(tw, unit->code, true, 0);
		topway_send(tw, ITEM_REPLY, unit->code, call.reply.data, call.reply.len);
		if (tw->panel.opt.read_ack == READ_ACK_AFTER)
			acknowledge(tw, unit->code, true, 0);
		buffer_free(&call.reply);
	} else if (!tw->ram->bitmap_len) {
		acknowledge(tw, unit->code, done,
			    max64(call.work_ms, panel_work_deaf(&tw->panel, call.deaf_ms)));
	}
	timers_start(tw);
	if (call.after_ack)
		call.after_ack(&call);
}

/* The data of the bitmap that the frame before announced. */
void topway_run_data(struct topway *tw, const u8 *data, const struct unit *unit, bool refuse)
{
	tw->ram->bitmap_len = 0;
	panel_deafen(&tw->panel, tw->panel.opt.quirks.deaf_after_frame);
	acknowledge(tw, unit->code, !refuse && bitmap_store(tw, data, unit->len), 0);
}
