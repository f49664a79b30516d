// SPDX-License-Identifier: GPL-2.0-only
/* Any command is refused, or becomes well-formed frames that store just what it holds. */
#include "codec.h"
#include "fuzz.h"

static struct model model;

static void fuzz_topway(const struct smartlcd_cmd *cmd, u32 max_payload, u32 max_bitmap)
{
	const u8 *memory = cmd->verb == SMARTLCD_WRITE ? model.vp : model.flash;
	int err;

	model.frames = 0;
	model.stored_bytes = 0;
	err = model_send(&model, cmd, max_payload, max_bitmap);
	assert(err != -EPROTO);
	/* Only the data can prove bad once frames have gone, and flash data never does. */
	assert(!err || !model.frames || (err == -EILSEQ && cmd->verb != SMARTLCD_FLASH_WRITE));

	if (err || (cmd->verb != SMARTLCD_WRITE && cmd->verb != SMARTLCD_FLASH_WRITE) ||
	    cmd->address >= sizeof(model.vp))
		return;
	assert(model.stored_bytes == cmd->len + (memory == model.vp && cmd->address < 0x020000));
	assert(!memcmp(memory + cmd->address, cmd->data, cmd->len));
}

static void fuzz_mseries(const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_params params = {};
	int traits = smartlcd_mseries.check(&params, cmd);
	u8 buf[SMARTLCD_FRAME_MAX], sum = 0;
	struct smartlcd_packet packet = { .buf = buf };

	if (traits < 0 || traits & SMARTLCD_FROM_MEMORY)
		return;
	assert(!smartlcd_mseries.encode(&params, cmd, &packet));
	assert(buf[0] == 0x01 && buf[1] == packet.len && buf[2] == 0x02 && buf[3] == 0x04);
	assert(buf[packet.len - 3] == 0x0a && buf[packet.len - 1] == 0x0d);
	for (u32 i = 0; i < packet.len - 2; i++)
		sum += buf[i];
	assert((buf[packet.len - 2] != sum) == (cmd->verb == SMARTLCD_PING));
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };
	const struct smartlcd_region *region;
	struct smartlcd_cmd cmd = {};
	u32 mode, max_payload;

	mode = take(&input, 1);
	model.framing = mode % 4;
	max_payload = 16 * take(&input, 1);
	cmd.verb = take(&input, 1) % (SMARTLCD_PING + 1);
	cmd.address = take(&input, 4);
	cmd.count = take(&input, 4);
	take_bytes(&input, cmd.arg, sizeof(cmd.arg));
	cmd.lone = mode & 4;
	cmd.data = (u8 *)input.data;
	cmd.len = input.size;

	/* Half of the time, help it past the first checks. */
	if (mode & 8) {
		region = smartlcd_region_after(cmd.address & 0x0fffff);
		cmd.address = region->first + (cmd.address & 0xffff & -region->stride);
		cmd.count = cmd.len / (region->width ?: 1);
	}
	if ((cmd.verb < SMARTLCD_WRITE || cmd.verb > SMARTLCD_USRBIN_READ) ||
	    (cmd.verb >= SMARTLCD_BACKUP && cmd.verb <= SMARTLCD_PRELOAD))
		cmd.count = 1;
	/* A long read is the same frame many times. */
	if (cmd.verb == SMARTLCD_FLASH_READ || cmd.verb == SMARTLCD_USRBIN_READ)
		max_payload += 512;

	if (model.framing)
		fuzz_topway(&cmd, max_payload, 64 * (mode / 16));
	else
		fuzz_mseries(&cmd);
	return 0;
}
