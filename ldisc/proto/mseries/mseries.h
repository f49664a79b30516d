/* SPDX-License-Identifier: GPL-2.0-only */
/* Winstar M-Series: the bytes that its UART and SPI forms share. */
#ifndef SMARTLCD_MSERIES_H
#define SMARTLCD_MSERIES_H

#include "../proto.h"

#define MSERIES_ACK		0x06
#define MSERIES_NAK		0x15
#define MSERIES_FILLER		0x00
#define MSERIES_REPORT_TOUCH	0x41
#define MSERIES_MAX_COORD_HIGH	(SMARTLCD_MAX_COORD >> 8)
/* The bytes of the UART envelope that come before the body. */
#define MSERIES_ENVELOPE_HEAD	4
/* No command: the mode of the damaged frame that probes. */
#define MSERIES_MODE_PROBE	0x00

#endif
