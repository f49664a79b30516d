// SPDX-License-Identifier: GPL-2.0-only
/* The verbs that read and write variables. */
#include "../../libsmartlcd/encode.h"
#include "../../libsmartlcd/variables.h"
#include "../args.h"
#include "../panel.h"
#include "../pbm.h"
#include "../text.h"
#include "verbs.h"

#define MAX_IMAGE_FILE	(16 << 20)
#define MAX_NAMED	10

struct batch {
	struct panel *panel;
	struct slcd_batch *batch;
	struct slcd_value *values[SMARTLCD_MAX_ITEMS];
	u32 count;
};

static struct batch *batch_open(const struct command *cmd, int mode)
{
	struct batch *batch = allocate(1, sizeof(*batch));

	batch->panel = panel_open(cmd, mode);
	batch->batch = slcd_batch_new(batch->panel->lcd);
	panel_check(batch->panel, batch->batch ? 0 : -1);
	return batch;
}

static void batch_close(struct batch *batch)
{
	slcd_batch_free(batch->batch);
	panel_close(batch->panel);
	free(batch);
}

static struct slcd_value *batch_add(struct batch *batch, const char *name)
{
	struct slcd_value *value = slcd_batch_add(batch->batch, name);

	panel_check(batch->panel, value ? 0 : -1);
	batch->values[batch->count++] = value;
	return value;
}

/* Names each variable that failed, but does not repeat one cause for ever. */
static void batch_check(const struct batch *batch, int result)
{
	u32 i, failed = 0;

	for (i = 0; i < batch->count; i++)
		if (batch->values[i]->why && failed++ < MAX_NAMED)
			warnx("%s: %s", batch->values[i]->def.name, batch->values[i]->why);
	if (failed > MAX_NAMED)
		warnx("and %u more failed", failed - MAX_NAMED);
	if (failed)
		exit(1);
	panel_check(batch->panel, result);
}

static void batch_write_and_close(struct batch *batch, unsigned int flags)
{
	batch_check(batch, slcd_batch_write(batch->batch, flags));
	batch_close(batch);
}

static void run_get(const struct command *cmd)
{
	enum text_style style = isatty(STDOUT_FILENO) ? TEXT_PLAIN : TEXT_BYTES;
	struct batch *batch = batch_open(cmd, O_RDONLY);
	u32 i;

	for (i = 0; cmd->args[i]; i++)
		batch_add(batch, cmd->args[i]);
	batch_check(batch, slcd_batch_read(batch->batch));
	for (i = 0; i < batch->count; i++) {
		const struct slcd_value *value = batch->values[i];

		if (smartlcd_is_text(value->def.type))
			text_print(stdout, value->raw, value->raw_len, value->codepage, style);
		else
			fputs(slcd_value_get_text(value), stdout);
		putchar('\n');
	}
	batch_close(batch);
}

/* As in sysfs, a value loses one line end. */
static void set_line(const struct panel *panel, struct slcd_value *value, char *text)
{
	size_t len = strlen(text);

	if (len && text[len - 1] == '\n')
		text[len - (len > 1 && text[len - 2] == '\r' ? 2 : 1)] = '\0';
	panel_check(panel, slcd_value_set_text(value, text));
}

static void run_set(const struct command *cmd)
{
	struct batch *batch;
	char **arg;

	for (arg = cmd->args; *arg; arg++)
		if (**arg == '=' || !strchr(*arg, '='))
			usage_error(cmd, "set: '%s' is not VP=VALUE", *arg);
	batch = batch_open(cmd, O_WRONLY);
	for (arg = cmd->args; *arg; arg++) {
		char *text = *arg, *name = strsep(&text, "=");
		struct smartlcd_vp_def def = panel_variable(batch->panel, name);

		if (def.type == SMARTLCD_VP_BITMAP)
			errx(1, "%s: a bitmap is set with 'smartlcdctl bitmap'", def.name);
		set_line(batch->panel, batch_add(batch, name), text);
	}
	batch_write_and_close(batch, option(cmd, "async") ? SLCD_WRITE_ASYNC : 0);
}

static void run_fill(const struct command *cmd)
{
	struct smartlcd_fill run = { .count = number_arg("count", cmd->args[1], 1, 32768) };
	struct panel *panel = panel_open(cmd, O_WRONLY);
	struct slcd_value value = {
		.lcd = panel->lcd,
		.def = panel_run(panel, cmd->args[0], run.count, "filled"),
	};

	set_line(panel, &value, cmd->args[2]);
	panel_check(panel, slcd_value_to_item(&value, 0, &run.item));
	panel_call(panel, value.def.name, SMARTLCD_IOC_FILL, &run);
	free(item_data(&run.item));
	slcd_value_clear(&value);
	panel_close(panel);
}

static struct smartlcd_vp_def find_typed(struct panel *panel, const char *name, unsigned int type)
{
	struct smartlcd_vp_def def = panel_variable(panel, name);

	panel_check(panel, slcd_check_type(panel->lcd, &def, type));
	return def;
}

static void run_append(const struct command *cmd)
{
	struct batch *batch = batch_open(cmd, O_WRONLY);
	struct smartlcd_vp_def def = find_typed(batch->panel, cmd->args[0], SMARTLCD_VP_GRAPH);
	u32 size = number_option(cmd, "size", 1, 65535, def.size);
	char **arg;

	if (!size)
		errx(1, "%s: the graph's size is unknown; define it, or give --size", def.name);
	for (arg = cmd->args + 1; *arg; arg++) {
		struct slcd_value *value = batch_add(batch, cmd->args[0]);

		value->graph_size = size;
		set_line(batch->panel, value, *arg);
	}
	batch_write_and_close(batch, SLCD_WRITE_APPEND);
}

static void run_bitmap(const struct command *cmd)
{
	const char *name = cmd->args[0], *path = cmd->args[1];
	static struct pbm image;
	size_t len;
	char *data = read_file(path, MAX_IMAGE_FILE, &len);
	bool is_image = !option(cmd, "raw") && looks_like_image(data, len);
	const char *why = is_image ? pbm_parse(data, len, &image) : NULL;
	const void *bytes = is_image ? (char *)image.bits : data;
	struct smartlcd_vp_def def;
	struct batch *batch;

	if (why)
		errx(1, "%s: %s", path, why);
	batch = batch_open(cmd, O_WRONLY);
	def = find_typed(batch->panel, name, SMARTLCD_VP_BITMAP);
	if (is_image)
		len = image.len;
	if (is_image && len < def.size)
		warnx("%s: %ux%u pixels fill only %zu of the %u bytes of %s", path, image.width,
		      image.height, len, def.size, def.name);
	panel_check(batch->panel, slcd_value_set_bytes(batch_add(batch, name), bytes, len));
	free(data);
	batch_write_and_close(batch, 0);
}

const struct verb variable_verbs[] = {
	{ "get", run_get, 1, MANY, "", "get VP...",
	  "Read variables in one batch, and print one value a line." },
	{ "set", run_set, 1, MANY, "async", "set [--async] VP=VALUE...",
	  "Write variables in one batch. If one value is bad, none is sent. A graph takes\n"
	  "points with commas between them, which replace its own from the first on.\n\n"
	  "  --async          return once the writes are queued" },
	{ "fill", run_fill, 3, 3, "", "fill VP COUNT VALUE",
	  "TOPWAY: give COUNT successive strings or numbers one value." },
	{ "append", run_append, 2, MANY, "size=", "append VP POINT... [--size N]",
	  "TOPWAY: shift points into a graph.\n\n"
	  "  --size N         the points in a graph that has no definition" },
	{ "bitmap", run_bitmap, 2, 2, "raw", "bitmap VP FILE [--raw]",
	  "TOPWAY: write a bitmap from a PBM image or from raw bytes.\n\n"
	  "  --raw            send the bytes even if they look like an image file" },
	{ }
};
