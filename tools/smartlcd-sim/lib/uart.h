/* SPDX-License-Identifier: GPL-2.0-only */
/* A UART that listens at the wrong rate. */
#ifndef SIM_LIB_UART_H
#define SIM_LIB_UART_H

#include "util.h"

void uart_mishear(struct buffer *out, const u8 *data, size_t len, int sent_baud, int heard_baud);

#endif
