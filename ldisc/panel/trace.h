/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints. They carry no payload, which may be a password. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM smartlcd

#if !defined(SMARTLCD_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SMARTLCD_TRACE_H

#include <linux/tracepoint.h>

#define SMARTLCD_TRACE_NAME	24
#define SMARTLCD_TRACE_CAUSE	48

DECLARE_EVENT_CLASS(smartlcd_frame,
	TP_PROTO(unsigned int index, const char *name, u8 code, u32 address, u32 len),
	TP_ARGS(index, name, code, address, len),
	TP_STRUCT__entry(
		__field(unsigned int, index)
		__field(u32, address)
		__field(u32, len)
		__field(u8, code)
		__array(char, name, SMARTLCD_TRACE_NAME)
	),
	TP_fast_assign(
		__entry->index = index;
		__entry->address = address;
		__entry->len = len;
		__entry->code = code;
		snprintf(__entry->name, SMARTLCD_TRACE_NAME, "%s", name);
	),
	TP_printk("smartlcd%u %s code=0x%02x address=0x%06x len=%u", __entry->index,
		  __entry->name, __entry->code, __entry->address, __entry->len)
);

DEFINE_EVENT(smartlcd_frame, smartlcd_tx,
	TP_PROTO(unsigned int index, const char *name, u8 code, u32 address, u32 len),
	TP_ARGS(index, name, code, address, len)
);

DEFINE_EVENT(smartlcd_frame, smartlcd_rx,
	TP_PROTO(unsigned int index, const char *name, u8 code, u32 address, u32 len),
	TP_ARGS(index, name, code, address, len)
);

TRACE_EVENT(smartlcd_retry,
	TP_PROTO(unsigned int index, const char *name, u32 address, int err),
	TP_ARGS(index, name, address, err),
	TP_STRUCT__entry(
		__field(unsigned int, index)
		__field(u32, address)
		__field(int, err)
		__array(char, name, SMARTLCD_TRACE_NAME)
	),
	TP_fast_assign(
		__entry->index = index;
		__entry->address = address;
		__entry->err = err;
		snprintf(__entry->name, SMARTLCD_TRACE_NAME, "%s", name);
	),
	TP_printk("smartlcd%u %s address=0x%06x error=%d", __entry->index, __entry->name,
		  __entry->address, __entry->err)
);

TRACE_EVENT(smartlcd_state,
	TP_PROTO(unsigned int index, const char *state, const char *cause),
	TP_ARGS(index, state, cause),
	TP_STRUCT__entry(
		__field(unsigned int, index)
		__array(char, state, SMARTLCD_TRACE_NAME)
		__array(char, cause, SMARTLCD_TRACE_CAUSE)
	),
	TP_fast_assign(
		__entry->index = index;
		snprintf(__entry->state, SMARTLCD_TRACE_NAME, "%s", state);
		snprintf(__entry->cause, SMARTLCD_TRACE_CAUSE, "%s", cause);
	),
	TP_printk("smartlcd%u %s: %s", __entry->index, __entry->state, __entry->cause)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH panel
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
