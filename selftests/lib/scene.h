/* SPDX-License-Identifier: GPL-2.0-only */
/* One of everything that a TOPWAY panel loses when it reboots. */
#ifndef SELFTESTS_SCENE_H
#define SELFTESTS_SCENE_H

#include "lcd.h"

#define SCENE_N16	0x080000	/* two of them */
#define SCENE_N32	0x020000
#define SCENE_N64	0x030000
#define SCENE_STRING	0x000080
#define SCENE_PAGE	7

int scene_draw(struct lcd *lcd);
/* Wait until the simulator shows all of it. */
int scene_wait(struct lcd *lcd);

#endif
