/* SPDX-License-Identifier: GPL-2.0-only */
/* The adapter: all that the model knows of the driver's core. */
#ifndef MODEL_DRIVER_H
#define MODEL_DRIVER_H

#include "op.h"

/* Told when a call may have ended, or there may be room for one. */
extern void (*driver_progress)(void);
/* How often the core's timer has fired. */
extern u64 driver_wakeups;

void driver_start(void);
void driver_disconnect(void);
void driver_reconnect(void);
void driver_end(void);

int driver_open(struct file *file);
void driver_close(struct file *file);
bool driver_has_room(struct file *file);
int driver_submit(struct call *call);
void driver_kill(struct call *call);
void driver_finish(struct call *call);

int driver_redraw(void);
/* Returns 1 while it goes on, and then 0 or an error. */
int driver_redraw_result(void);
int driver_set_sentinel(u32 address);
void driver_name(u32 address, bool is_volatile, int change);

bool driver_is_up(void);
bool driver_is_down(void);
bool driver_is_restoring(void);
size_t driver_memory(void);
/* One allocation in @odds fails, or none for 0. */
void driver_starve(u32 odds);

#endif
