/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated TOPWAY panel, for the files of this folder. */
#ifndef SIM_TOPWAY_MODEL_H
#define SIM_TOPWAY_MODEL_H

#include "memory.h"
#include "ymodem.h"

#define STORAGE_SIZE	0x040000	/* of the flash, and of usr.bin */
#define PAGES		1000

#define TOUCH_MODES	"off|down|release|key|all"
enum { TOUCH_OFF, TOUCH_DOWN, TOUCH_RELEASE, TOUCH_KEY, TOUCH_ALL };

/* A colour is RGB565 with one of these, or 0 for the project's own. */
#define COLOR_SET		0x10000
#define COLOR_TRANSPARENT	0x20000
#define STRING_ELEMENTS		128
#define NUMBER_ELEMENTS		120

/* Lost with the power, like the variables. */
struct topway_ram {
	u32 colors[2][2][PAGES][STRING_ELEMENTS];	/* background?, number?, page, element */
	int page, touch_mode, freeze, unlocked;
	int stale_page;		/* what 0x32 reports until stale_until */
	s64 stale_until;
	u8 buzzer[5];
	s64 buzzing_until, touched_at;

	/* The bitmap whose data is awaited, if bitmap_len is not 0. */
	u32 bitmap_address, bitmap_len;
	u8 bitmap_code;
};

struct topway {
	struct panel panel;
	struct topway_ram *ram;
	struct memory mem;
	struct rtc rtc;
	struct timer tick;	/* of the eight timers */
	struct drive drive;
	struct ymodem ymodem;
	u8 flash[STORAGE_SIZE], usrbin[STORAGE_SIZE];
	int project;

	/* What the user does as soon as the host has written this number. */
	struct {
		bool armed;
		u32 address, writes;
		s64 value;
	} next_edit;
};

static inline struct topway *to_topway(struct panel *panel)
{
	return container_of(panel, struct topway, panel);
}

#endif
