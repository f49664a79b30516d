/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated Winstar M-Series panel, for the files of this folder. */
#ifndef SIM_MSERIES_MODEL_H
#define SIM_MSERIES_MODEL_H

#include "screen.h"

/* A UART frame is 01 LENGTH 02 04 MODE PARAMETERS 0A SUM 0D, and its length counts all of it. */
#define HEADER_LEN	5
#define ENVELOPE_LEN	8

#define TEXT_FIXED	12	/* the parameters before the text */

enum {
	MODE_TEXT	= 0x31,
	MODE_PICTURE	= 0x32,
	MODE_LINE	= 0x34,
	MODE_ERASE	= 0x36,
	MODE_CALIBRATE	= 0x7e,
};

struct mseries_settings {
	int brightness, sleep, pwm, pwm_frequency, pwm_duty;
};

struct mseries {
	struct panel panel;
	struct mseries_settings settings;
	struct screen screen;
};

static inline struct mseries *to_mseries(struct panel *panel)
{
	return container_of(panel, struct mseries, panel);
}

struct command {
	u8 mode;
	const u8 *params;
	size_t len;
};

struct mode {
	u8 code;
	u8 len;			/* of the parameters; a text has more */
	u8 position_at;		/* where the view finds x and y, plus one */
	const char *name;
	/* Returns false, having changed nothing, to refuse. */
	bool (*run)(struct mseries *ms, const struct command *cmd);
};

/* commands.c */
const struct mode *mseries_mode(u8 code);
bool mseries_len_valid(u8 code, size_t len);
bool mseries_execute(struct mseries *ms, const struct command *cmd, int *work_ms);
void mseries_reset(struct mseries *ms);
void mseries_send_touch(struct panel *panel, int x, int y);

/* verbs.c */
extern const struct verb mseries_verbs[];

bool mseries_get(struct panel *panel, struct request *req, const char *name);

/* view.c */
void mseries_describe_command(struct buffer *out, const struct command *cmd);
void mseries_describe(struct panel *panel, struct buffer *out, enum item kind, const u8 *data,
		      size_t len);
void mseries_draw(struct panel *panel, struct buffer *out, int rows, int columns);

#endif
