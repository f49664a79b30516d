// SPDX-License-Identifier: GPL-2.0-only
/* The verbs that read and write variables. */
#include <sys/ioctl.h>

#include "../args.h"
#include "../pbm.h"
#include "../text.h"
#include "../value.h"
#include "verbs.h"

#define TEXT_ROOM	256
#define MAX_IMAGE_FILE	(16 << 20)

/* One call's items, and the variable that each belongs to. */
struct batch {
	struct panel *panel;
	struct smartlcd_item items[SMARTLCD_MAX_ITEMS];
	struct smartlcd_vp_def owners[SMARTLCD_MAX_ITEMS];
	u32 count;
	u32 flags;
};

static struct smartlcd_item *add_item(struct batch *batch, const struct smartlcd_vp_def *def)
{
	if (batch->count == SMARTLCD_MAX_ITEMS)
		errx(1, "too many variables for one batch; the limit is %d", SMARTLCD_MAX_ITEMS);
	batch->owners[batch->count] = *def;
	batch->items[batch->count].address = def->address;
	return &batch->items[batch->count++];
}

/* A graph or a bitmap may need several items. With @append_to, they shift into that many points. */
static void add_data(struct batch *batch, const struct smartlcd_vp_def *def, const void *data,
		     u32 len, u32 append_to)
{
	u32 most = def->type == SMARTLCD_VP_GRAPH ? 2 * SMARTLCD_MAX_GRAPH : SMARTLCD_MAX_BITMAP;
	u32 offset;

	for (offset = 0; offset < len; offset += most) {
		struct smartlcd_item *item = add_item(batch, def);

		item->address += append_to ? 0 : offset;
		item->flags = append_to ? SMARTLCD_ITEM_APPEND : 0;
		item->value = append_to;
		item->data = user_pointer(data) + offset;
		item->len = min_t(u32, len - offset, most);
	}
}

static const char *item_strerror(const struct panel *panel, int error)
{
	return error == ENODATA ? "the field has not been drawn yet" :
				  panel_strerror(panel, error);
}

/* Names each variable that failed, but does not repeat one cause for ever. */
static void run_batch(struct batch *batch, unsigned long request)
{
	const struct panel *panel = batch->panel;
	struct smartlcd_batch call = {
		.items = user_pointer(batch->items),
		.count = batch->count,
		.flags = batch->flags,
	};
	u32 i, failed = 0;
	int error;

	if (!ioctl(panel->fd, request, &call))
		return;
	error = errno;
	for (i = 0; i < batch->count; i++)
		if (batch->items[i].error && failed++ < 10)
			warnx("%s: %s", batch->owners[i].name,
			      item_strerror(panel, batch->items[i].error));
	if (!failed)
		warnx("%s: %s", batch->count == 1 ? batch->owners[0].name : panel->path,
		      item_strerror(panel, error));
	if (failed > 10)
		warnx("and %u more failed", failed - 10);
	exit(1);
}

static void batch_free(struct batch *batch)
{
	panel_close(batch->panel);
	free(batch);
}

static bool is_bulk(const struct smartlcd_vp_def *def)
{
	return def->type == SMARTLCD_VP_GRAPH || def->type == SMARTLCD_VP_BITMAP;
}

static void print_value(const struct panel *panel, const struct smartlcd_vp_def *def,
			const struct smartlcd_item *item)
{
	char number[SMARTLCD_NUMBER_SIZE];

	if (smartlcd_is_text(def->type)) {
		text_print(stdout, (char *)(unsigned long)item->data, item->len,
			   panel->info.codepage, isatty(STDOUT_FILENO) ? TEXT_PLAIN : TEXT_BYTES);
		putchar('\n');
	} else {
		smartlcd_format_number(def, item->value, number);
		puts(number);
	}
}

static void run_get(const struct command *cmd)
{
	struct batch *batch = allocate(1, sizeof(*batch));
	char **arg;
	u32 i;
	struct panel *panel;

	panel = panel_open(cmd, O_RDONLY);
	batch->panel = panel;
	for (arg = cmd->args; *arg; arg++) {
		struct smartlcd_vp_def def = find_variable(panel, *arg);
		struct smartlcd_item *item = add_item(batch, &def);

		if (is_bulk(&def))
			errx(1, "%s: %s is write-only", def.name, type_name(def.type));
		if (smartlcd_is_text(def.type)) {
			item->data = user_pointer(allocate(TEXT_ROOM, 1));
			item->len = TEXT_ROOM;
		}
	}
	run_batch(batch, SMARTLCD_IOC_READ);
	for (i = 0; i < batch->count; i++)
		print_value(panel, &batch->owners[i], &batch->items[i]);
	batch_free(batch);
}

static void add_assignment(struct batch *batch, char *value)
{
	struct panel *panel = batch->panel;
	struct smartlcd_vp_def def = find_variable(panel, strsep(&value, "="));
	u16 *points;
	u32 count;

	if (def.type == SMARTLCD_VP_BITMAP)
		errx(1, "%s: a bitmap is set with 'smartlcdctl bitmap'", def.name);
	if (def.type != SMARTLCD_VP_GRAPH) {
		item_from_text(panel, &def, value, add_item(batch, &def));
		return;
	}
	points = points_from_text(&def, value, &count);
	check_run(&def, count);
	add_data(batch, &def, points, count * sizeof(*points), 0);
}

static void run_set(const struct command *cmd)
{
	struct batch *batch = allocate(1, sizeof(*batch));
	char **arg;
	struct panel *panel;

	for (arg = cmd->args; *arg; arg++)
		if (**arg == '=' || !strchr(*arg, '='))
			usage_error(cmd, "set: '%s' is not VP=VALUE", *arg);
	panel = panel_open(cmd, O_WRONLY);
	batch->panel = panel;
	for (arg = cmd->args; *arg; arg++)
		add_assignment(batch, *arg);
	if (option(cmd, "async"))
		batch->flags = SMARTLCD_BATCH_ASYNC;
	run_batch(batch, SMARTLCD_IOC_WRITE);
	batch_free(batch);
}

static void run_fill(const struct command *cmd)
{
	struct smartlcd_fill run = { .count = number_arg("count", cmd->args[1], 1, 32768) };
	struct smartlcd_vp_def def;
	struct panel *panel;

	panel = panel_open(cmd, O_WRONLY);
	def = find_variable(panel, cmd->args[0]);
	if (def.type > SMARTLCD_VP_N64)
		errx(1, "%s: %s cannot be filled; only strings and numbers can", def.name,
		     type_name(def.type));
	check_run(&def, run.count);
	item_from_text(panel, &def, cmd->args[2], &run.item);
	panel_call(panel, def.name, SMARTLCD_IOC_FILL, &run);
	panel_close(panel);
}

static struct smartlcd_vp_def find_typed(struct panel *panel, const char *name, unsigned int type)
{
	struct smartlcd_vp_def def = find_variable(panel, name);

	if (def.type != type)
		errx(1, "%s: this is %s, not %s", def.name, type_name(def.type), type_name(type));
	return def;
}

static void run_append(const struct command *cmd)
{
	struct batch *batch = allocate(1, sizeof(*batch));
	struct panel *panel = panel_open(cmd, O_WRONLY);
	struct smartlcd_vp_def def = find_typed(panel, cmd->args[0], SMARTLCD_VP_GRAPH);
	u32 count, size = number_option(cmd, "size", 1, 65535, def.size);
	char **arg;

	if (!size)
		errx(1, "%s: the graph's size is unknown; define it, or give --size", def.name);
	check_run(&def, size);
	batch->panel = panel;
	for (arg = cmd->args + 1; *arg; arg++) {
		u16 *points = points_from_text(&def, *arg, &count);

		add_data(batch, &def, points, count * sizeof(*points), size);
	}
	run_batch(batch, SMARTLCD_IOC_WRITE);
	batch_free(batch);
}

static void run_bitmap(const struct command *cmd)
{
	struct batch *batch = allocate(1, sizeof(*batch));
	static struct pbm image;
	size_t len;
	char *data = read_file(cmd->args[1], MAX_IMAGE_FILE, &len);
	bool is_image = !option(cmd, "raw") && looks_like_image(data, len);
	const char *why = is_image ? pbm_parse(data, len, &image) : NULL;
	struct smartlcd_vp_def def;
	struct panel *panel;

	if (why)
		errx(1, "%s: %s", cmd->args[1], why);
	panel = panel_open(cmd, O_WRONLY);
	batch->panel = panel;
	def = find_typed(panel, cmd->args[0], SMARTLCD_VP_BITMAP);
	if (is_image)
		len = image.len;
	check_run(&def, len);
	if (is_image && len < def.size)
		warnx("%s: %ux%u pixels fill only %zu of the %u bytes of %s", cmd->args[1],
		      image.width, image.height, len, def.size, def.name);
	add_data(batch, &def, is_image ? (char *)image.bits : data, len, 0);
	run_batch(batch, SMARTLCD_IOC_WRITE);
	free(data);
	batch_free(batch);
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
