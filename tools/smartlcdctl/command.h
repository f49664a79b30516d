/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line: a verb, its options and its arguments. */
#ifndef SMARTLCDCTL_COMMAND_H
#define SMARTLCDCTL_COMMAND_H

#include "io.h"

#define EXIT_USAGE	2
#define MANY		-1
#define MAX_OPTIONS	32

struct command;

/* It takes @min to @max arguments. @options is like "json count=", where = asks for a value. */
struct verb {
	const char *name;
	void (*run)(const struct command *cmd);
	int min;
	int max;
	const char *options;
	const char *usage;
	const char *help;
};

struct command {
	const struct verb *verb;	/* NULL if none was given */
	char **args;			/* what is not an option, ended by NULL */
	struct {
		const char *name;
		size_t len;
		const char *value;
	} options[MAX_OPTIONS];
	unsigned int option_count;
};

/* @tables ends with NULL, and each table with an empty entry. @argv is reused for the arguments. */
void command_parse(struct command *cmd, char **argv, const struct verb *const *tables);
/* NULL if the option is absent, and "" if it takes no value. */
const char *option(const struct command *cmd, const char *name);
/* Each value of an option that may be repeated, and then NULL. Start *@position at 0. */
const char *next_option(const struct command *cmd, const char *name, unsigned int *position);
int count_args(const struct command *cmd);
void expect_args(const struct command *cmd, int min, int max);
void print_usage(FILE *out, const char *prefix, const struct verb *verb);
void usage_error(const struct command *cmd, const char *format, ...)
	__attribute__((noreturn, format(printf, 2, 3)));

#endif
