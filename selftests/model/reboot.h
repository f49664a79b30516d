/* SPDX-License-Identifier: GPL-2.0-only */
/* Convergence: reboots are noticed, none is imagined, and what is restored is right. */
#ifndef MODEL_REBOOT_H
#define MODEL_REBOOT_H

#include "cell.h"

/* From the panel. */
void reboot_happened(void);
void reboot_finished(void);
void reboot_greeted(void);
bool reboot_is_mark(struct cell *cell, u64 value, s64 sent);
void reboot_check_restored(struct cell *cell, u64 value, s64 sent);
void reboot_start_value_seen(struct cell *cell, u64 value);

/* From the driver and its callers. */
void reboot_reported(void);
void reboot_link_changed(bool up);
void reboot_asked(void);
void reboot_note_restoring(bool active);
void reboot_redraw_began(void);
void reboot_redraw_succeeded(s64 began);
void reboot_redraw_failed(s64 began);
void reboot_sentinel_set(u32 address);
void reboot_cannot_judge(void);

bool reboot_is_sentinel(u32 address, s64 since);
bool reboot_may_restore(void);
void reboot_check_converged(void);

#endif
