// SPDX-License-Identifier: GPL-2.0-only
/* What survives a reboot (the flash, usr.bin and the drive) and its commands. */
#include "command.h"

#define TRANSFER_MAX	1024
#define PATH_FIELD	32

static bool in_storage(u32 address, u32 len)
{
	return address < STORAGE_SIZE && len <= STORAGE_SIZE - address;
}

/* The length of a flash or usr.bin transfer, or 0 if it is out of range. */
static u32 transfer_len(const struct call *call)
{
	u32 len = get_be(call->params + 4, 2);

	return len <= TRANSFER_MAX && in_storage(call->address, len) ? len : 0;
}

static void flash_written(struct call *call)
{
	struct panel *panel = &call->tw->panel;

	panel->count.flash_writes++;
	call->work_ms = panel->opt.flash_time;
	call->deaf_ms = panel->opt.quirks.deaf_flash;
}

static bool flash_write(struct call *call)
{
	struct topway *tw = call->tw;
	u32 len = transfer_len(call);

	if (!len)
		return false;
	memcpy(tw->flash + call->address, call->params + 6, len);
	flash_written(call);
	return true;
}

static bool storage_read(struct call *call)
{
	struct topway *tw = call->tw;
	const u8 *storage = call->command->code == 0x91 ? tw->flash : tw->usrbin;
	u32 len = transfer_len(call);

	if (!len)
		return false;
	call_reply(call, storage + call->address, len);
	return true;
}

static bool copy_variables(struct call *call, u8 *storage, bool to_storage)
{
	struct topway *tw = call->tw;
	u32 offset = get_be(call->params + 1, 4), address = get_be(call->params + 5, 4);
	u32 variables = get_be(call->params + 9, 2);
	const struct region *region = vp_region(address, variables, VP_STR | VP_NUMBER);

	if (!region || !in_storage(offset, variables * region->width))
		return false;
	if (to_storage) {
		memcpy(storage + offset, tw->mem.vp + address, variables * region->width);
		flash_written(call);
	} else {
		memcpy(tw->mem.vp + address, storage + offset, variables * region->width);
		vp_count_writes(&tw->mem, address, variables);
		call->deaf_ms = tw->panel.opt.quirks.deaf_slow;
	}
	return true;
}

static bool backup(struct call *call)
{
	struct topway *tw = call->tw;

	return call->params[0] <= 1 && copy_variables(call, tw->flash, !call->params[0]);
}

static bool preload(struct call *call)
{
	struct topway *tw = call->tw;

	return call->params[0] == 1 && copy_variables(call, tw->usrbin, false);
}

static void start_upload(struct call *call)
{
	ymodem_start(&call->tw->ymodem);
}

static bool upload(struct call *call)
{
	if (!has_key(call))
		return false;
	call->after_ack = start_upload;
	return true;
}

static bool checksum(struct call *call)
{
	struct topway *tw = call->tw;
	char path[PATH_FIELD + 1] = {};
	const struct file *file;
	u32 sum;

	memcpy(path, call->params, PATH_FIELD);
	file = drive_find(&tw->drive, path);
	if (!file)
		return false;
	sum = crc32(file->content.data, file->content.len);
	call_reply(call, path, PATH_FIELD);
	call_reply(call, (u8[]){ sum, sum >> 8, sum >> 16, sum >> 24 }, 4);
	return true;
}

static bool format(struct call *call)
{
	struct topway *tw = call->tw;

	if (!has_key(call))
		return false;
	drive_erase(&tw->drive);
	memset(tw->usrbin, 0, STORAGE_SIZE);
	tw->panel.opt.password[0] = '\0';
	tw->panel.count.formats++;
	call->deaf_ms = tw->panel.opt.quirks.deaf_slow;
	call->work_ms = tw->panel.opt.flash_time;
	return true;
}

static bool unlock(struct call *call)
{
	struct topway *tw = call->tw;
	const char *password = tw->panel.opt.password;

	if (call->len > STRING_SIZE || (*password && strcmp(password, (const char *)call->params)))
		return false;
	tw->ram->unlocked = true;
	return true;
}

const struct command storage_commands[] = {
	{ 0x90, "Flash_write", flash_write, 6, .shape = BYTES },
	{ 0x91, "Flash_read", storage_read, .fixed = 6 },
	{ 0x93, "USR_bin_read", storage_read, .fixed = 6 },
	{ 0x94, "VP_Backup", backup, 11, .missing_from = SET_V5 },
	{ 0x95, "VP_Preload", preload, 11, .missing_from = SET_V5 },
	{ 0x96, "Ymodem_transmit", upload, 4, .missing_from = SET_EARLY },
	{ 0x97, "Checksum_calculate", checksum, PATH_FIELD, .missing_from = SET_EARLY },
	{ 0xe2, "U_drv_format", format, .fixed = 4 },
	{ 0xe3, "U_drv_unlock", unlock, .shape = STRING },
	{}
};
