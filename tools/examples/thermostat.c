// SPDX-License-Identifier: MIT
/*
 * Show a sensor's temperature, and heat while it is below the operator's setpoint.
 *
 *   cc thermostat.c -o thermostat $(pkg-config --cflags --libs smartlcd)
 *   smartlcdctl attach /dev/ttyS1 --load thermostat.map --background
 *   ./thermostat /sys/class/thermal/thermal_zone0/temp [DEVICE]
 */
#include <err.h>
#include <libsmartlcd.h>
#include <stdio.h>
#include <string.h>

static double read_sensor(const char *path)
{
	FILE *file = fopen(path, "r");
	long millidegrees;

	if (!file || fscanf(file, "%ld", &millidegrees) != 1)
		errx(1, "%s: no temperature", path);
	fclose(file);
	return millidegrees / 1000.0;
}

int main(int argc, char **argv)
{
	char error[SLCD_ERROR_SIZE];
	double setpoint = 20.5;
	struct slcd *lcd;

	if (argc < 2)
		errx(2, "usage: thermostat SENSOR [DEVICE]");
	lcd = slcd_open(argv[2], 0, error, sizeof(error));
	if (!lcd)
		errx(1, "%s", error);
	if (slcd_set_double(lcd, "setpoint", setpoint))
		errx(1, "%s", slcd_error(lcd));

	for (;;) {
		double temp = read_sensor(argv[1]);
		const struct slcd_event *event;
		const struct slcd_value *value;
		int type;

		/* A panel that is unplugged is no reason to stop heating. */
		if (slcd_set_double(lcd, "temp", temp) ||
		    slcd_set_text(lcd, "status", temp < setpoint ? "Heating" : "Idle"))
			warnx("%s", slcd_error(lcd));

		/* With sockets or timers of your own, put slcd_fd() in your poll(). */
		type = slcd_read_event(lcd, 1000, &event);
		if (type < 0)
			errx(1, "%s", slcd_error(lcd));
		value = type == SLCD_EVENT_VALUE ? slcd_event_value(event) : NULL;
		if (value && !strcmp(slcd_value_name(value), "setpoint"))
			slcd_value_get_double(value, &setpoint);
	}
}
