/* SPDX-License-Identifier: GPL-2.0-only */
/* What both families share: power, the receive buffer, being busy and being deaf. */
#ifndef MODEL_PANEL_H
#define MODEL_PANEL_H

#include "line.h"
#include "memory.h"

/**
 * struct family - a panel's protocol
 * @parse: takes the next byte
 * @reset: forgets a partial frame
 * @is_from_panel: see &struct line_ends
 * @greet: sends what a project sends when it starts
 * @touch: reports a touch
 * @report: tells of an edit
 */
struct family {
	void (*parse)(struct wire_byte byte);
	void (*reset)(void);
	bool (*is_from_panel)(const u8 *bytes, u32 len);
	void (*greet)(void);
	void (*touch)(u16 x, u16 y);
	void (*report)(u32 address, struct value value);
};

extern const struct family topway, mseries;

/**
 * struct frame - a frame being received
 * @len: bytes so far
 * @began: when
 * @sent: see &struct wire_byte
 * @damaged: it is not what the driver sent
 * @wedged: nor is its length, or some is missing, so that it may swallow any amount
 * @bytes: from its head on
 */
struct frame {
	u32 len;
	s64 began;
	s64 sent;
	bool damaged;
	bool wedged;
	u8 bytes[4200];
};

/* For the families. */
extern struct frame frame;
void frame_add(struct wire_byte byte);
void frame_end(const char *outcome);
void panel_store(u32 address, struct value value);
struct value panel_load(u32 address);
void panel_works(s64 time);
void panel_calibrates(void);
void panel_ack(const u8 *bytes, u32 len);
void panel_unasked(const u8 *bytes, u32 len);
void panel_lacks(bool learnable);

/* For the world around it. @panel_stored is told the last address that each frame wrote. */
extern void (*panel_stored)(u32 address);
void panel_start(const struct family *family);
void panel_reboot(s64 off_for);
void panel_stall(s64 until);
bool panel_takes_touches(void);
void panel_touch(u16 x, u16 y);
void panel_edit(u32 address, struct value value);

#endif
