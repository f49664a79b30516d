// SPDX-License-Identifier: GPL-2.0-only
#include "client.h"

/* Returns the exit status. */
int control_client(const char *path, char **words)
{
	int fd = unix_connect(path), status;
	FILE *stream = fd < 0 ? NULL : fdopen(fd, "r");
	char *line = NULL;
	size_t size;

	if (!stream)
		die("%s: %m", path);
	for (char **word = words; *word; word++)
		if (strchr(*word, '\n'))
			die("a request is one line; write a newline in text as \\x0a");
	for (; *words; words++)
		if (dprintf(fd, "%s%c", *words, words[1] ? ' ' : '\n') < 0)
			die("%s: %m", path);
	if (getline(&line, &size, stream) < 3)
		die("%s: no reply", path);

	status = !!strncmp(line, "ok", 2);
	if (status)
		fprintf(stderr, "smartlcd-sim: %s", strncmp(line, "error ", 6) ? line : line + 6);
	else if (line[2] == ' ')
		fputs(line + 3, stdout);
	free(line);
	fclose(stream);
	if (fflush(stdout))
		die("standard output: %m");
	return status;
}
