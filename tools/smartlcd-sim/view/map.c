// SPDX-License-Identifier: GPL-2.0-only
/* "smartlcdctl load --print" turns every kind of file into plain lines, which are read here. */
#include "map.h"

#include <sys/wait.h>
#include <unistd.h>

/* The helper beside this program, installed or in the source tree, or else on the PATH. */
static __noreturn void run_helper(const char *path)
{
	static const char *const places[] = { "smartlcdctl", "../smartlcdctl/smartlcdctl" };
	const char *const args[] = { "smartlcdctl", "load", "--print", "--", path, NULL };
	char *self = realpath("/proc/self/exe", NULL), helper[PATH_MAX];

	for (size_t i = 0; self && i < ARRAY_SIZE(places); i++) {
		snprintf(helper, sizeof(helper), "%.*s/%s", (int)(strrchr(self, '/') - self), self,
			 places[i]);
		execv(helper, (char **)args);
	}
	execvp(args[0], (char **)args);
	fprintf(stderr, "smartlcd-sim: --load needs smartlcdctl: %m\n");
	_exit(1);
}

static void take_word(struct variable *variable, const char *word)
{
	const char *equals = strchr(word, '=');
	int value = equals ? atoi(equals + 1) : 0;

	if (!strncmp(word, "0x", 2))
		variable->address = strtoul(word, NULL, 16);
	else if (!strncmp(word, "decimals=", 9))
		variable->decimals = value;
	else if (!strncmp(word, "x=", 2))
		variable->x = value;
	else if (!strncmp(word, "y=", 2))
		variable->y = value;
	variable->is_field |= !strcmp(word, "text") || !strcmp(word, "picture");
	variable->is_unsigned |= !strcmp(word, "unsigned");
	variable->is_float |= !strcmp(word, "float");
}

static void take_line(struct map *map, char *line)
{
	const char *word = strsep(&line, "\n ");
	struct variable variable = {};

	/* No name starts like an address. */
	if (strncmp(word, "0x", 2))
		snprintf(variable.name, sizeof(variable.name), "%s", word);
	else
		take_word(&variable, word);
	while (line)
		take_word(&variable, strsep(&line, "\n "));
	map->variables = realloc(map->variables, (map->count + 1) * sizeof(variable));
	if (!map->variables)
		die("out of memory");
	map->variables[map->count++] = variable;
}

void map_load(struct map *map, const char *path)
{
	int ends[2], status;
	pid_t child = pipe(ends) ? -1 : fork();
	char line[256];
	FILE *lines;

	if (child < 0)
		die("cannot run smartlcdctl: %m");
	if (!child) {
		close(ends[0]);
		dup2(ends[1], STDOUT_FILENO);
		run_helper(path);
	}
	close(ends[1]);
	lines = fdopen(ends[0], "r");
	if (!lines)
		die("out of memory");
	while (fgets(line, sizeof(line), lines))
		take_line(map, line);
	fclose(lines);
	if (waitpid(child, &status, 0) < 0 || status)
		die("cannot load %s", path);
}

const char *map_field_name(const struct map *map, int x, int y)
{
	for (int i = 0; i < map->count; i++)
		if (map->variables[i].is_field && map->variables[i].x == x &&
		    map->variables[i].y == y)
			return map->variables[i].name;
	return NULL;
}

void map_destroy(struct map *map)
{
	free(map->variables);
}
