/* SPDX-License-Identifier: MIT */
/* An open panel: calling its driver, and putting the driver's errors into words. */
#ifndef LIBSMARTLCD_HANDLE_H
#define LIBSMARTLCD_HANDLE_H

#include "../../ldisc/parse/parse.h"
#include "libsmartlcd.h"

struct slcd {
	int fd;
	int mode;			/* O_RDONLY, O_WRONLY or O_RDWR */
	char *path;
	char *message;
	int error;			/* stands in for @message when memory has run out */
	struct smartlcd_info info;	/* as last fetched */
	/* Each of these belongs to the file of its name, and is NULL until first used. */
	struct slcd_variables *variables;
	struct slcd_event *event;
	struct slcd_display *display;
};

/* What differs between the families, in what can go wrong. */
struct slcd_limits {
	const char *unsupported;	/* EOPNOTSUPP, in words */
	const char *unsendable;		/* EILSEQ, in words */
	bool only_fields;		/* no variable exists unless it is defined */
};

const struct slcd_limits *slcd_limits_of(u32 protocol);
const char *slcd_strerror(const struct slcd *lcd, int error);

/* Sets the message and errno, and returns -1. So do the others, when they fail. */
int slcd_fail(struct slcd *lcd, int error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
int slcd_no_memory(struct slcd *lcd);
int slcd_call(struct slcd *lcd, const char *what, unsigned long request, void *arg);
int slcd_fetch_info(struct slcd *lcd);

static inline u64 user_pointer(const void *pointer)
{
	return (unsigned long)pointer;
}

#endif
