// SPDX-License-Identifier: GPL-2.0-only
/* 200 M-Series drawing commands. The panel takes one at a time, so nothing can be merged. */
#include "bench.h"

#define SHAPES		200
#define FRAME_BYTES	21	/* of a line or a rectangle */
#define USUAL_BAUD	19200
#define COLUMNS		20
#define CELL		32
#define SIDE		20

static struct smartlcd_shape shapes[SHAPES];

/* Each has a cell and a new colour of its own, so each can be found afterwards. */
static void choose_shapes(struct work *work, struct lcd *lcd)
{
	(void)work;
	(void)lcd;
	for (int i = 0; i < SHAPES; i++)
		shapes[i] = (struct smartlcd_shape){
			.type = i % 2 ? SMARTLCD_SHAPE_RECT : SMARTLCD_SHAPE_LINE,
			.x0 = i % COLUMNS * CELL,
			.y0 = i / COLUMNS * CELL,
			.x1 = i % COLUMNS * CELL + SIDE,
			.y1 = i / COLUMNS * CELL + SIDE,
			.fg = 1 + lrand48() % 0xffffff,
			.width = 1,
		};
}

static void script_shape(const struct smartlcd_shape *shape)
{
	static const uint8_t ack = 0x06;
	uint8_t frame[FRAME_BYTES] = {
		0x01, FRAME_BYTES, 0x02, 0x04,
		shape->type == SMARTLCD_SHAPE_LINE ? 0x34 : 0x35, 0x30,
		shape->x0 >> 8, shape->x0, shape->y0 >> 8, shape->y0,
		shape->x1 >> 8, shape->x1, shape->y1 >> 8, shape->y1,
		shape->width, shape->fg >> 16, shape->fg >> 8, shape->fg,
		0x0a, 0x00, 0x0d,
	};

	for (int i = 0; i < FRAME_BYTES - 2; i++)
		frame[FRAME_BYTES - 2] += frame[i];
	script_add(frame, sizeof(frame), &ack, 1);
}

static void send_shapes(struct work *work, struct lcd *lcd, enum sender sender)
{
	struct smartlcd_draw draw = { .shapes = lcd_ptr(shapes), .count = SHAPES };

	(void)work;
	if (sender == DRIVER) {
		must(lcd_ioctl(lcd->fd, SMARTLCD_IOC_DRAW, &draw));
		return;
	}
	script_clear();
	for (int i = 0; i < SHAPES; i++)
		script_shape(&shapes[i]);
	must(script_play(lcd->tty, true, WAIT_MS));
}

static int count_missing_shapes(struct work *work, struct lcd *lcd)
{
	int missing = 0;

	(void)work;
	for (int i = 0; i < SHAPES; i++)
		missing += strtoul(sim_text(&lcd->sim, "pixel %u %u", shapes[i].x1, shapes[i].y1),
				   NULL, 16) != shapes[i].fg;
	return missing;
}

/* Does what "smartlcdctl attach" does for this family, for every sender. Returns the old level. */
static int set_rx_trigger(int bytes)
{
	const char *uart = getenv("SMARTLCD_UART");
	char path[PATH_MAX];
	FILE *file;
	int old;

	snprintf(path, sizeof(path), "/sys/class/tty/%s/rx_trig_bytes", basename(uart ?: ""));
	file = fopen(path, "r+");
	if (!file || fscanf(file, "%d", &old) != 1 || fseek(file, 0, SEEK_SET) ||
	    fprintf(file, "%d", bytes) < 0 || fclose(file))
		die("%s: %m", path);
	return old;
}

static void run_at(const char *name, bool on_pty, unsigned int runs)
{
	static struct work work;

	work = (struct work){
		.name = name,
		.config = { .mseries = true, .baud = USUAL_BAUD, .paced = on_pty },
		.wire_bytes = SHAPES * (FRAME_BYTES + 1),
		.runs = { [DRIVER] = runs, [STOP_AND_WAIT] = runs },
		.prepare = choose_shapes,
		.send = send_shapes,
		.count_lost = count_missing_shapes,
	};
	work_run(&work);
	judge_against_best(&work);
}

void bench_draw(void)
{
	int old = set_rx_trigger(1);

	run_at("200 drawing commands, 19200 baud", false, 3);
	set_rx_trigger(old);
	/* Each round trip crosses the emulator four times on the UART, and never here. */
	run_at("The same on a paced pty", true, 1);
}
