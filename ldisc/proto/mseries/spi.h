/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * M-Series on SPI: the same commands as on a UART, in another envelope, with a
 * busy flag in place of answers. These turn the one into the other, so that the
 * link sees a UART's frames, answers and reports.
 */
#ifndef SMARTLCD_MSERIES_SPI_H
#define SMARTLCD_MSERIES_SPI_H

#include "../proto.h"

/* The bus is in mode 3, most significant bit first. */
#define SMARTLCD_SPI_MAX_HZ	2000000

/* Send this byte, and read one. */
#define SMARTLCD_SPI_READ_BUSY	0x01
#define SMARTLCD_SPI_BUSY	0x01

/* Send this byte, and read a touch report. */
#define SMARTLCD_SPI_READ_TOUCH	0x0a
#define SMARTLCD_SPI_TOUCH_LEN	5

/**
 * struct smartlcd_spi_command - what stands for one of the link's frames
 * @answer: the byte that the link expects for it
 * @len: of @bytes; 0 for the probe, for which the busy flag stands in
 * @bytes: to send with the chip selected once
 */
struct smartlcd_spi_command {
	u8 answer;
	u8 len;
	u8 bytes[255];
};

bool smartlcd_spi_translate(const u8 *bytes, size_t len, struct smartlcd_spi_command *command);
bool smartlcd_spi_is_touch(const u8 report[SMARTLCD_SPI_TOUCH_LEN]);

#endif
