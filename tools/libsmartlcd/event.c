// SPDX-License-Identifier: MIT
/* Events are read one at a time, so that the caller's poll() sees all that wait. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "event.h"
#include "value.h"
#include "variables.h"

#define TYPE(name)	BIT(SMARTLCD_EVENT_##name)

struct slcd_event {
	struct smartlcd_event record;
	struct slcd_value value;
};

void slcd_event_free(struct slcd_event *event)
{
	if (event)
		slcd_value_clear(&event->value);
	free(event);
}

int slcd_event_read_as(struct slcd *lcd, const struct smartlcd_vp_def *def)
{
	const struct smartlcd_event *record = &lcd->event->record;
	struct slcd_value *value = &lcd->event->value;

	value->def = *def;
	value->name = value->def.name;
	value->raw_len = min_t(size_t, record->vp.len, sizeof(record->vp.text));
	memcpy(value->raw, record->vp.text, value->raw_len);
	return slcd_value_take(value, record->vp.value);
}

static int take_value(struct slcd *lcd, const struct smartlcd_event *record)
{
	struct smartlcd_vp_def plain = { .address = record->vp.address, .type = record->vp.type };
	const struct smartlcd_vp_def *known;
	const char *why;

	/* Events outlast a detach, and then go by the definitions last seen, if any. */
	if (slcd_variables_refresh(lcd) && errno != ENODEV)
		return -1;
	known = lcd->variables ? slcd_variable_at(lcd, record->vp.address) : NULL;
	if (known)
		return slcd_event_read_as(lcd, known);
	snprintf(plain.name, sizeof(plain.name), "0x%06x", plain.address);
	smartlcd_check_definition(&plain, &why);
	return slcd_event_read_as(lcd, &plain);
}

static int begin(struct slcd *lcd)
{
	if (lcd->mode == O_WRONLY)
		return slcd_fail(lcd, EBADF, "%s: opened without events", lcd->path);
	if (lcd->event)
		return 0;
	lcd->event = calloc(1, sizeof(*lcd->event));
	if (!lcd->event)
		return slcd_no_memory(lcd);
	lcd->event->value.lcd = lcd;
	return 0;
}

int slcd_read_event(struct slcd *lcd, int timeout_ms, const struct slcd_event **event)
{
	struct pollfd device = { .fd = lcd->fd, .events = POLLIN };
	struct smartlcd_event *record;
	ssize_t len;
	int error;

	*event = NULL;
	if (begin(lcd))
		return -1;
	record = &lcd->event->record;
	len = poll(&device, 1, timeout_ms);
	if (!len)
		return SLCD_EVENT_NONE;
	if (len > 0)
		len = read(lcd->fd, record, sizeof(*record));
	error = len < 0 ? errno : ENODEV;
	if (error == EAGAIN)
		return SLCD_EVENT_NONE;
	if (len != sizeof(*record))
		return slcd_fail(lcd, error, "%s: %s", lcd->path, slcd_strerror(lcd, error));
	if (record->type == SMARTLCD_EVENT_VP && take_value(lcd, record))
		return -1;
	*event = lcd->event;
	return record->type;
}

static int refuse(const struct slcd_event *event)
{
	return slcd_fail(event->value.lcd, ENODATA, "an event of type %u has no such field",
			 event->record.type);
}

int64_t slcd_event_get(const struct slcd_event *event, enum slcd_field field)
{
	const struct smartlcd_event *record = &event->record;
	bool key = record->type == SMARTLCD_EVENT_KEY;
	const struct {
		unsigned long types;
		s64 value;
	} fields[] = {
		[SLCD_FIELD_TIME_NS] = { ~0UL, record->timestamp_ns },
		[SLCD_FIELD_SEQ] = { ~0UL, record->seq },
		[SLCD_FIELD_DOWN] = { TYPE(TOUCH) | TYPE(KEY) | TYPE(SWITCH),
				      !!(record->flags & SMARTLCD_FLAG_DOWN) },
		[SLCD_FIELD_X] = { TYPE(TOUCH), record->touch.x },
		[SLCD_FIELD_Y] = { TYPE(TOUCH), record->touch.y },
		[SLCD_FIELD_PAGE] = { TYPE(KEY) | TYPE(PAGE),
				      key ? record->key.page : record->page.page },
		[SLCD_FIELD_NUMBER] = { TYPE(KEY) | TYPE(SWITCH),
					key ? record->key.key : record->sw.number },
		[SLCD_FIELD_ADDRESS] = { TYPE(VP), record->vp.address },
		[SLCD_FIELD_STATE] = { TYPE(LINK), record->link.state },
		[SLCD_FIELD_COUNT] = { TYPE(LOST), record->lost.count },
	};

	if (field >= ARRAY_SIZE(fields) ||
	    !(fields[field].types & BIT(min_t(u32, record->type, 31))))
		return refuse(event);
	return fields[field].value;
}

const struct slcd_value *slcd_event_value(const struct slcd_event *event)
{
	if (event->record.type == SMARTLCD_EVENT_VP)
		return &event->value;
	refuse(event);
	return NULL;
}
