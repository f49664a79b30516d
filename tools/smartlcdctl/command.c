// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>

#include "command.h"

#define COMMON_OPTIONS	"device= help version"

const char *next_option(const struct command *cmd, const char *name, unsigned int *position)
{
	while (*position < cmd->option_count) {
		unsigned int i = (*position)++;

		if (cmd->options[i].len == strlen(name) &&
		    !memcmp(cmd->options[i].name, name, strlen(name)))
			return cmd->options[i].value;
	}
	return NULL;
}

const char *option(const struct command *cmd, const char *name)
{
	const char *value, *last = NULL;
	unsigned int position = 0;

	while ((value = next_option(cmd, name, &position)))
		last = value;
	return last;
}

void print_usage(FILE *out, const char *prefix, const struct verb *verb)
{
	const char *text = verb->usage;

	while (*text) {
		int len = strcspn(text, "\n");

		/* A line that starts with a blank continues the one before. */
		fprintf(out, "%*s%.*s\n", (int)strlen(prefix), *text == ' ' ? "" : prefix,
			len, text);
		text += len + !!text[len];
	}
}

void usage_error(const struct command *cmd, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vwarnx(format, args);
	va_end(args);
	if (cmd->verb)
		print_usage(stderr, "usage: smartlcdctl ", cmd->verb);
	else
		fputs("Try 'smartlcdctl --help'.\n", stderr);
	exit(EXIT_USAGE);
}

int count_args(const struct command *cmd)
{
	int count = 0;

	while (cmd->args[count])
		count++;
	return count;
}

/* An extra argument is not repeated: it may be a password. */
void expect_args(const struct command *cmd, int min, int max)
{
	if (count_args(cmd) < min)
		usage_error(cmd, "%s: missing argument", cmd->verb->name);
	if (max != MANY && count_args(cmd) > max)
		usage_error(cmd, "%s: too many arguments", cmd->verb->name);
}

static const struct verb *find_verb(const struct command *cmd, const struct verb *const *tables,
				    const char *name)
{
	const struct verb *each;

	for (; *tables; tables++)
		for (each = *tables; each->name; each++)
			if (!strcmp(each->name, name))
				return each;
	usage_error(cmd, "unknown verb '%s'", name);
}

/* What follows the option's name in @list, or NULL. */
static const char *find_option(const char *list, const char *name, size_t len)
{
	while (*list) {
		if (strcspn(list, "= ") == len && !memcmp(list, name, len))
			return list + len;
		list += strcspn(list, " ");
		list += strspn(list, " ");
	}
	return NULL;
}

/* Takes "name" or "name=value", and returns whether @next was used as the value. */
static bool add_option(struct command *cmd, const char *name, const char *next)
{
	int len = strcspn(name, "=");
	const char *kind = find_option(COMMON_OPTIONS, name, len);
	const char *value = name[len] ? name + len + 1 : NULL;

	if (!kind && cmd->verb)
		kind = find_option(cmd->verb->options, name, len);
	if (!kind)
		usage_error(cmd, "unknown option '--%.*s'", len, name);
	if (*kind != '=' && value)
		usage_error(cmd, "--%.*s takes no value", len, name);
	if (*kind == '=' && !value && !next)
		usage_error(cmd, "--%.*s needs a value", len, name);
	if (cmd->option_count == MAX_OPTIONS)
		usage_error(cmd, "too many options");
	cmd->options[cmd->option_count].name = name;
	cmd->options[cmd->option_count].len = len;
	cmd->options[cmd->option_count++].value = *kind == '=' ? value ?: next : "";
	return *kind == '=' && !value;
}

/* getopt_long() would take a negative value for an option. */
void command_parse(struct command *cmd, char **argv, const struct verb *const *tables)
{
	char **args = argv, **word;
	bool literal = false;

	*cmd = (struct command){ .args = argv };
	for (word = argv; *word; word++) {
		const char *text = *word;

		if (literal || text[0] != '-' || !(text[1] == '-' || isalpha((u8)text[1]))) {
			if (cmd->verb)
				*args++ = *word;
			else if (!strcmp(text, "help"))
				add_option(cmd, "help", NULL);
			else
				cmd->verb = find_verb(cmd, tables, text);
		} else if (!strcmp(text, "--")) {
			literal = true;
		} else if (text[1] == '-') {
			word += add_option(cmd, text + 2, word[1]);
		} else if (text[1] == 'd') {
			add_option(cmd, "device", text[2] ? text + 2 : *++word);
		} else if (!strcmp(text, "-h")) {
			add_option(cmd, "help", NULL);
		} else {
			usage_error(cmd, "unknown option '%.2s'", text);
		}
	}
	*args = NULL;
}
