// SPDX-License-Identifier: GPL-2.0-only
/* The command line: finding the verb, its options and its help. */
#include <stdarg.h>

#include "ctl.h"

#define COMMON_OPTIONS	"device= help version"
#define MAX_OPTIONS	32

static const struct verb *const tables[] = {
	attach_verbs, status_verbs, load_verbs, variable_verbs, monitor_verbs,
	setting_verbs, sound_verbs, storage_verbs, upload_verbs, draw_verbs,
};

static const struct verb *verb;

static struct {
	const char *name;
	size_t len;
	const char *value;
} options[MAX_OPTIONS];

static unsigned int option_count;

const char *option(const char *name)
{
	unsigned int i = option_count;

	while (i--)
		if (options[i].len == strlen(name) && !memcmp(options[i].name, name, strlen(name)))
			return options[i].value;
	return NULL;
}

/* Each line of @text, after @prefix. */
static void print_lines(FILE *out, const char *prefix, const char *text)
{
	while (*text) {
		int len = strcspn(text, "\n");

		/* A line that starts with a blank continues the one before. */
		fprintf(out, "%*s%.*s\n", (int)strlen(prefix), *text == ' ' ? "" : prefix,
			len, text);
		text += len + !!text[len];
	}
}

void usage_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vwarnx(format, args);
	va_end(args);
	if (verb)
		print_lines(stderr, "usage: smartlcdctl ", verb->usage);
	else
		fputs("Try 'smartlcdctl --help'.\n", stderr);
	exit(EXIT_USAGE);
}

/* An extra argument is not repeated: it may be a password. */
void expect_args(char **args, int min, int max)
{
	if (count_args(args) < min)
		usage_error("%s: missing argument", verb->name);
	if (max != MANY && count_args(args) > max)
		usage_error("%s: too many arguments", verb->name);
}

static void print_help(void)
{
	const struct verb *each;
	unsigned int i;

	if (verb) {
		print_lines(stdout, "usage: smartlcdctl ", verb->usage);
		printf("\n%s\n", verb->help);
		return;
	}
	puts("usage: smartlcdctl [-d DEVICE] VERB [ARGUMENT...]\n\n"
	     "Attach and drive TOPWAY Smart LCD and Winstar M-Series panels.\n\n"
	     "  -d, --device DEVICE  /dev/smartlcdN, a link to it, smartlcdN, N or the tty;\n"
	     "                       not needed when there is one panel\n"
	     "  -h, --help           this text or, with a verb, what that verb does\n"
	     "      --version\n\n"
	     "A VP is a variable's name or address. The verbs:");
	for (i = 0; i < ARRAY_SIZE(tables); i++) {
		putchar('\n');
		for (each = tables[i]; each->name; each++)
			print_lines(stdout, "  ", each->usage);
	}
	puts("\nThe exit status is 0, 1 for a failure, or 2 for wrong usage.");
}

static const struct verb *find_verb(const char *name)
{
	const struct verb *each;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tables); i++)
		for (each = tables[i]; each->name; each++)
			if (!strcmp(each->name, name))
				return each;
	usage_error("unknown verb '%s'", name);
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
static bool add_option(const char *name, const char *next)
{
	int len = strcspn(name, "=");
	const char *kind = find_option(COMMON_OPTIONS, name, len);
	const char *value = name[len] ? name + len + 1 : NULL;

	if (!kind && verb)
		kind = find_option(verb->options, name, len);
	if (!kind)
		usage_error("unknown option '--%.*s'", len, name);
	if (*kind != '=' && value)
		usage_error("--%.*s takes no value", len, name);
	if (*kind == '=' && !value && !next)
		usage_error("--%.*s needs a value", len, name);
	if (option_count == MAX_OPTIONS)
		usage_error("too many options");
	options[option_count].name = name;
	options[option_count].len = len;
	options[option_count++].value = *kind == '=' ? value ?: next : "";
	return *kind == '=' && !value;
}

/* getopt_long() would take a negative value for an option. */
static void parse_command_line(char **argv)
{
	char **args = argv, **word;
	bool literal = false;

	for (word = argv; *word; word++) {
		const char *text = *word;

		if (literal || text[0] != '-' || !(text[1] == '-' || isalpha((u8)text[1]))) {
			if (verb)
				*args++ = *word;
			else if (!strcmp(text, "help"))
				add_option("help", NULL);
			else
				verb = find_verb(text);
		} else if (!strcmp(text, "--")) {
			literal = true;
		} else if (text[1] == '-') {
			word += add_option(text + 2, word[1]);
		} else if (text[1] == 'd') {
			add_option("device", text[2] ? text + 2 : *++word);
		} else if (!strcmp(text, "-h")) {
			add_option("help", NULL);
		} else {
			usage_error("unknown option '%.2s'", text);
		}
	}
	*args = NULL;
}

int main(int argc, char **argv)
{
	char **args = argv + !!argc;

	parse_command_line(args);
	if (option("help")) {
		print_help();
	} else if (option("version")) {
		puts("smartlcdctl " SMARTLCD_VERSION);
	} else if (verb) {
		expect_args(args, verb->min, verb->max);
		verb->run(args);
	} else {
		usage_error("no verb given");
	}
	flush_output();
	return 0;
}
