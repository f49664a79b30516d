/* SPDX-License-Identifier: GPL-2.0-only */
/* Who else uses a tty. */
#ifndef SMARTLCDCTL_RIVALS_H
#define SMARTLCDCTL_RIVALS_H

/* Names the kernel's console and each process that we may look into, with the cure. */
void warn_of_rivals(const char *path);

#endif
