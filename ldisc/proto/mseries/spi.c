// SPDX-License-Identifier: GPL-2.0-only
#include "mseries.h"
#include "spi.h"

/* 01 LENGTH 02 04 BODY 0A SUM 0D becomes 31 04 BODY 0A 00 0D. */
#define UART_ENVELOPE	(MSERIES_ENVELOPE_HEAD + 3)
#define SPI_START	0x31
#define SPI_SHORTER_BY	2

/*
 * Takes whole frames and filler. The link sends a frame only once it has stopped
 * waiting for the one before, so only the last counts. Returns whether there was one.
 */
bool smartlcd_spi_translate(const u8 *bytes, size_t len, struct smartlcd_spi_command *command)
{
	const u8 *frame = NULL;
	size_t at = 0;

	while (at + UART_ENVELOPE < len) {
		if (bytes[at] == MSERIES_FILLER) {
			at++;
			continue;
		}
		if (bytes[at + 1] <= UART_ENVELOPE || bytes[at + 1] > len - at)
			break;
		frame = bytes + at;
		at += frame[1];
	}
	if (!frame)
		return false;

	if (frame[MSERIES_ENVELOPE_HEAD] == MSERIES_MODE_PROBE) {
		command->answer = MSERIES_NAK;
		command->len = 0;
		return true;
	}
	command->answer = MSERIES_ACK;
	command->len = frame[1] - SPI_SHORTER_BY;
	memcpy(command->bytes, frame + SPI_SHORTER_BY, command->len);
	command->bytes[0] = SPI_START;
	command->bytes[command->len - 2] = 0;
	return true;
}

/* Nothing else may reach the link, which could take it for an answer. */
bool smartlcd_spi_is_touch(const u8 report[SMARTLCD_SPI_TOUCH_LEN])
{
	return report[0] == MSERIES_REPORT_TOUCH && report[1] <= MSERIES_MAX_COORD_HIGH &&
	       report[3] <= MSERIES_MAX_COORD_HIGH;
}
