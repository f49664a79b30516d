/* SPDX-License-Identifier: GPL-2.0-only */
/* What callers ask for. */
#ifndef MODEL_OP_H
#define MODEL_OP_H

#include "cell.h"

enum op_kind { OP_WRITE, OP_FILL, OP_APPEND, OP_READ };
enum op_group { GROUP_BARRIER, GROUP_WRITES, GROUP_READS };

/**
 * struct file - a caller, as docs/api.md means it
 * @ops: unfinished, oldest first
 * @backlog: the time that they may take
 * @epoch: of the newest; only plain writes, or only reads, share one
 * @group: what that epoch holds
 * @entangled: ops that wait for another file's
 * @id: for the trace
 * @closed: it has no more to say
 * @handle: the adapter's
 */
struct file {
	struct list_head ops;
	s64 backlog;
	u32 epoch;
	enum op_group group;
	u32 entangled;
	u32 id;
	bool closed;
	void *handle;
};

/**
 * struct stamp - the part of an op that concerns one cell
 * @node: in the cell's @stamps
 * @op: whose it is
 * @cell: where
 * @value: that it writes
 * @order: see &struct belief. Set when it is @held
 * @stored_at: when the panel last carried it out
 * @seen: for a read, what the panel has answered
 * @stores: how often the panel has carried it out, as far as values tell
 * @held: the panel has had its value, for whatever reason
 * @surely: no other op or restore explains that
 * @is_volatile: by a flag or a name
 */
struct stamp {
	struct list_head node;
	struct op *op;
	struct cell *cell;
	u64 value;
	u64 order;
	s64 stored_at;
	struct belief *seen;
	u8 stores;
	bool held;
	bool surely;
	bool is_volatile;
};

/* Its address tells a variable from a setting or a command. */
struct op {
	enum op_kind kind;
	u32 address;
	u32 count;		/* cells, or points to append */
	u32 graph_size;
	bool is_volatile;
	u32 len;
	u8 *data;

	/* Once it is queued. */
	struct list_head node;
	struct file *file;
	struct call *call;	/* that waits for it, or NULL */
	u64 seq;
	u32 epoch;
	enum op_group group;
	bool async;
	bool once;
	bool killed;
	bool entangled;
	s64 queued_at;
	s64 ended_at;
	s64 cost;
	s64 waits_since;	/* on a clock that slow commands stop */
	s64 allowance;
	struct stamp stamps[];
};

struct call {
	struct file *file;
	struct op **ops;
	u32 count;
	bool async;
	u32 pending;
	u32 failed;
	void *handle;		/* the adapter's */
};

/* @status is an &enum smartlcd_status. */
struct result {
	int error;
	u8 status;
	bool replaced;
	const u8 *reply;
	u32 reply_len;
};

#endif
