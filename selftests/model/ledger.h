/* SPDX-License-Identifier: GPL-2.0-only */
/* Safety: sets what the panel does against what callers asked for and were told. */
#ifndef MODEL_LEDGER_H
#define MODEL_LEDGER_H

#include "op.h"

struct op *op_new(enum op_kind kind, u32 address, u32 count, u32 len);
const char *op_text(const struct op *op);

/* From the callers and the driver. */
void ledger_queued(struct call *call, struct op *op);
void ledger_ended(struct op *op, const struct result *result);
void ledger_edit_reported(u32 address, u64 value);
bool ledger_page_was_contested(s64 since, int error);
void ledger_check_at_rest(void);

/* From the panel. @sent is when the driver let go of the frame. */
void ledger_stored(u32 address, u64 value, s64 sent);
void ledger_appended(u32 address, u32 size, u16 point, s64 sent);
void ledger_loaded(u32 address, u64 value);
void ledger_edited(u32 address, u64 value);

#endif
