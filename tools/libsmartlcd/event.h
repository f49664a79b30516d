/* SPDX-License-Identifier: MIT */
#ifndef LIBSMARTLCD_EVENT_H
#define LIBSMARTLCD_EVENT_H

#include "handle.h"

/* Gives the last event's value by another of the definitions at its address. */
int slcd_event_read_as(struct slcd *lcd, const struct smartlcd_vp_def *def);
void slcd_event_free(struct slcd_event *event);

#endif
