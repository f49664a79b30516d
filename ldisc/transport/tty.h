/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SMARTLCD_TTY_H
#define SMARTLCD_TTY_H

int smartlcd_tty_register(void);
void smartlcd_tty_unregister(void);

#endif
