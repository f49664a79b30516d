// SPDX-License-Identifier: GPL-2.0-only
/* Runs a TOPWAY command and answers it. */
#include "command.h"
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
	const char *ack = done ? ":>" : "!>";

	if (!done) {
		tw->panel.count.naks++;
		panel_note(&tw->panel, "refused");
	}
	panel_ack(&tw->panel, code, tw->panel.opt.acks ? ack : NULL, work_ms);
}

static bool run(struct call *call)
{
	struct topway *tw = call->tw;
	const struct command *command = call->command;

	if (!command)
		return false;
	if (command->missing_from && tw->panel.opt.command_set >= command->missing_from)
		return false;
	if (command->fixed >= 4)
		call->address = get_be(call->params, 4);
	if (command->types && !vp_region(call->address, 1, command->types))
		return false;
	return command->run(call);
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

	if (call.reply.len) {
		if (tw->panel.opt.read_ack == READ_ACK_BEFORE)
			acknowledge(tw, unit->code, true, 0);
		topway_send(tw, ITEM_REPLY, unit->code, call.reply.data, call.reply.len);
		if (tw->panel.opt.read_ack == READ_ACK_AFTER)
			acknowledge(tw, unit->code, true, 0);
		buffer_free(&call.reply);
	} else if (!tw->ram->bitmap_len) {
		acknowledge(tw, unit->code, done, call.work_ms);
	}
	timers_start(tw);
	if (call.after_ack)
		call.after_ack(&call);
}

/* The data of the bitmap that the frame before announced. */
void topway_run_data(struct topway *tw, const u8 *data, const struct unit *unit, bool refuse)
{
	tw->ram->bitmap_len = 0;
	acknowledge(tw, unit->code, !refuse && bitmap_store(tw, data, unit->len), 0);
}
