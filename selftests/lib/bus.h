/* SPDX-License-Identifier: GPL-2.0-only */
/* Panels that a bus driver finds by itself. An int that is returned is 0 or a negative errno. */
#ifndef SELFTESTS_BUS_H
#define SELFTESTS_BUS_H

#include "lcd.h"

/* Modules such as "smartlcd-spi", from the directory of $SMARTLCD_KO. */
bool module_exists(const char *name);
int module_load(const char *name, const char *parameters);
int module_unload(const char *name);

/* Write to a file outside the panel's directory. */
int put_file(const char *path, const char *text);

/*
 * Wait for the panel on @bus ("spi" or "serial") that speaks @lcd's family, and
 * open it. lcd->tty_path is then its parent's name.
 */
int bus_find(struct lcd *lcd, const char *bus);
/* @action is "bind" or "unbind". */
int bus_driver(struct lcd *lcd, const char *bus, const char *action);

/* Run a shell command, and give what it printed on both streams and then "status N". */
PRINTF_LIKE(1, 2) const char *shell_output(const char *fmt, ...);

#endif
