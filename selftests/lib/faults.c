// SPDX-License-Identifier: GPL-2.0-only
/* Silencing a panel, waiting for it to come back, and sweeping faults over an exchange. */
#include <string.h>

#include "faults.h"

#define LONGEST_TIMEOUT_MS	2000

static const char * const rows[] = {
	"frame lose", "frame late", "frame duplicate", "frame nak",
	"frame cut offset=4", "frame cut offset=9999",
	"frame junk", "frame event",
	"reply lose", "reply late", "reply duplicate",
	"reply cut offset=4", "reply cut offset=9999",
	"reply junk", "reply event",
	"ack lose", "ack late", "ack duplicate", "ack cut offset=1",
	"ack junk", "ack event",
	"frame corrupt offset=9", "reply corrupt offset=5",
	"reply corrupt offset=10", "ack corrupt",
	"data lose", "data late", "data cut",
	"data drop", "data nak",
};

#define ROW_COUNT	(sizeof(rows) / sizeof(rows[0]))

bool sim_is(struct sim *sim, const char *name, const char *value)
{
	return !strcmp(sim_text(sim, "get %s", name), value);
}

bool sim_holds(struct sim *sim, uint32_t address, const void *data, size_t len)
{
	const char *hex = sim_text(sim, "peek vp %u %zu", address, len);
	static const char digits[] = "0123456789abcdef";
	const uint8_t *bytes = data;

	for (size_t i = 0; i < len; i++)
		if (hex[2 * i] != digits[bytes[i] >> 4] || hex[2 * i + 1] != digits[bytes[i] & 15])
			return false;
	return true;
}

int lcd_expect_faults(struct lcd *lcd, unsigned int timeout_ms)
{
	lcd->noisy = true;
	return lcd_echo(lcd, "timeout_ms", "%u", timeout_ms);
}

int lcd_recover(struct lcd *lcd)
{
	struct smartlcd_pwm off = {};
	struct smartlcd_string version;

	if (lcd->config.mseries)
		return PATIENTLY(lcd_ioctl(lcd->fd, SMARTLCD_IOC_SET_PWM, &off));
	return PATIENTLY(lcd_ioctl(lcd->fd, SMARTLCD_IOC_GET_VERSION, &version));
}

int lcd_wait_link(int fd, enum smartlcd_state state)
{
	struct smartlcd_event event;
	int err;

	do
		err = lcd_wait_event(fd, SMARTLCD_EVENT_LINK, &event);
	while (!err && event.link.state != state);
	return err;
}

int lcd_silence(struct lcd *lcd, const char *setting)
{
	return sim_do(&lcd->sim, "set %s", setting) ?:
	       lcd_expect_faults(lcd, SHORT_TIMEOUT_MS) ?:
	       lcd_echo(lcd, "heartbeat_ms", "%u", SHORT_TIMEOUT_MS) ?:
	       lcd_wait_text(lcd, "state", "down");
}

int sweep_begin(struct sweep *sweep, struct lcd *lcd)
{
	bool topway = !lcd->config.mseries;

	*sweep = (struct sweep){
		.lcd = lcd,
		.acks = !topway || sim_is(&lcd->sim, "acks", "on"),
		.crc = topway && sim_is(&lcd->sim, "framing", "crc"),
		.nth = 1,
		.timeout_ms = SHORT_TIMEOUT_MS,
	};
	return lcd_expect_faults(lcd, sweep->timeout_ms);
}

static bool row_applies(const struct sweep *sweep)
{
	const char *fault = rows[sweep->row];

	if (!strncmp(fault, "ack", 3) && !sweep->acks)
		return false;
	if (!strncmp(fault, "reply", 5) && sweep->lcd->config.mseries)
		return false;
	if (!strncmp(fault, "data", 4))
		return sweep->bitmap;
	return sweep->crc || !strstr(fault, "corrupt");
}

bool sweep_next(struct sweep *sweep)
{
	struct sim *sim = &sweep->lcd->sim;

	while (sweep->row < ROW_COUNT && !row_applies(sweep))
		sweep->row++;
	if (sweep->row == ROW_COUNT)
		return false;
	sweep->round++;
	/* Late enough for one timeout, and too early for the link to go down. */
	snprintf(sweep->fault, sizeof(sweep->fault), "%s nth=%u ms=%u", rows[sweep->row],
		 sweep->nth, sweep->timeout_ms * 5 / 2);
	return !sim_do(sim, "fault %s", sweep->fault);
}

static int set_timeout(struct sweep *sweep, unsigned int ms)
{
	if (ms == sweep->timeout_ms)
		return 0;
	sweep->timeout_ms = ms;
	return lcd_expect_faults(sweep->lcd, ms);
}

int sweep_settle(struct sweep *sweep, int result)
{
	struct sim *sim = &sweep->lcd->sim;
	int err = sim_do(sim, "fault clear") ?: lcd_recover(sweep->lcd);
	long long fired = sim_number(sim, "get faults");
	bool hit = fired > sweep->fired;

	if (err)
		return err;
	sweep->fired = fired;
	if (sweep->at_most_once && hit) {
		if (result && result != -EREMOTEIO && !is_silence(result))
			return result;
	} else if (is_silence(result) && sweep->timeout_ms < LONGEST_TIMEOUT_MS) {
		/* It may be this machine that was slow: the same again, with more time. */
		return set_timeout(sweep, sweep->timeout_ms * 4);
	} else if (result) {
		return result;
	}

	if (hit) {
		sweep->nth *= 2;
	} else {
		sweep->nth = 1;
		sweep->row++;
	}
	return set_timeout(sweep, SHORT_TIMEOUT_MS);
}

int sweep_end(struct sweep *sweep)
{
	if (!sweep->round || (sweep->row == ROW_COUNT && sweep->fired))
		return 0;
	fprintf(stderr, "# stopped at 'fault %s'; last frames: %.600s\n", sweep->fault,
		sim_text(&sweep->lcd->sim, "log 12"));
	return -ECANCELED;
}
