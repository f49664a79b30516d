// SPDX-License-Identifier: GPL-2.0-only
#include "request.h"

#include <ctype.h>
#include <stdarg.h>

void request_fail(struct request *req, const char *fmt, ...)
{
	char cause[256];
	va_list ap;

	if (req->failed)
		return;
	va_start(ap, fmt);
	vsnprintf(cause, sizeof(cause), fmt, ap);
	va_end(ap);
	req->failed = true;
	buffer_free(&req->out);
	buffer_escaped(&req->out, (u8 *)cause, strlen(cause));
}

/* Starts another word of the result. */
struct buffer *result_word(struct request *req)
{
	if (req->out.len)
		buffer_add(&req->out, " ", 1);
	return &req->out;
}

void result_number(struct request *req, s64 value)
{
	buffer_printf(result_word(req), "%lld", value);
}

bool result_field(struct request *req, const struct field *fields, const char *name)
{
	for (; fields->name; fields++) {
		if (same_name(fields->name, name)) {
			result_number(req, fields->value);
			return true;
		}
	}
	return false;
}

bool same_name(const char *a, const char *b)
{
	for (; *a && *b; a++, b++)
		if (*a != *b && !(strchr("-_", *a) && strchr("-_", *b)))
			return false;
	return *a == *b;
}

/* Decimal, even with a leading zero; hex gives raw bits. */
bool parse_number(const char *word, s64 *value)
{
	char *end;

	errno = 0;
	if (!strncasecmp(word, "0x", 2))
		*value = strtoull(word, &end, 16);
	else
		*value = strtoll(word, &end, 10);
	return !errno && end != word && !*end && !isspace((u8)*word);
}

/* A list of choices is written "off|on", and they count from 0. */
int find_choice(const char *choices, const char *word)
{
	for (int index = 0; *choices; index++) {
		size_t len = strcspn(choices, "|");

		if (len == strlen(word) && !strncmp(choices, word, len))
			return index;
		choices += len + !!choices[len];
	}
	return -1;
}

void result_choice(struct request *req, const char *choices, int index)
{
	while (index--)
		choices = strchr(choices, '|') + 1;
	buffer_add(result_word(req), choices, strcspn(choices, "|"));
}

bool arg_more(struct request *req)
{
	return !req->failed && req->rest[strspn(req->rest, " ")];
}

bool arg_end(struct request *req)
{
	if (arg_more(req))
		request_fail(req, "unexpected '%.40s'", req->rest);
	return !req->failed;
}

char *arg_rest(struct request *req, const char *what)
{
	char *rest = req->rest + strspn(req->rest, " ");

	if (!*rest)
		request_fail(req, "missing %s", what);
	req->rest = strchr(rest, '\0');
	return rest;
}

char *arg_word(struct request *req, const char *what)
{
	char *word = req->rest + strspn(req->rest, " ");

	if (!*word)
		request_fail(req, "missing %s", what);
	req->rest = strchrnul(word, ' ');
	if (*req->rest)
		*req->rest++ = '\0';
	return word;
}

/* If "KEY=" comes next, steps over it so that the value can be taken. */
bool arg_key(struct request *req, const char *key)
{
	char *word = req->rest + strspn(req->rest, " ");
	size_t len = strlen(key);

	if (strncmp(word, key, len) || word[len] != '=')
		return false;
	req->rest = word + len + 1;
	return true;
}

s64 arg_number(struct request *req, const char *what, s64 min, s64 max)
{
	const char *word = arg_word(req, what);
	s64 value;

	if (parse_number(word, &value) && value >= min && value <= max)
		return value;
	request_fail(req, "%s must be %lld to %lld, not '%.40s'", what, min, max, word);
	return min;
}

int arg_choice(struct request *req, const char *what, const char *choices)
{
	const char *word = arg_word(req, what);
	int index = find_choice(choices, word);

	if (index >= 0)
		return index;
	request_fail(req, "%s must be %s, not '%.40s'", what, choices, word);
	return 0;
}

static int hex_byte(const char *digits)
{
	char pair[3] = {};

	if (!isxdigit((u8)digits[0]) || !isxdigit((u8)digits[1]))
		return -1;
	memcpy(pair, digits, 2);
	return strtol(pair, NULL, 16);
}

int arg_code(struct request *req)
{
	const char *word = arg_word(req, "code");

	if (!strncasecmp(word, "0x", 2))
		word += 2;
	if (hex_byte(word) >= 0 && !word[2])
		return hex_byte(word);
	request_fail(req, "a code is two hex digits, not '%.40s'", word);
	return 0;
}

static const u8 *decoded(struct request *req, const char *data, size_t max, size_t *len)
{
	if (*len > max) {
		request_fail(req, "%zu bytes, but only %zu fit", *len, max);
		*len = 0;
	}
	return (const u8 *)data;
}

/* This and arg_text() decode in place, so the bytes last as long as the request. */
const u8 *arg_hex(struct request *req, size_t max, size_t *len)
{
	char *word = arg_word(req, "hex bytes");

	*len = 0;
	for (const char *in = word; *in; in += 2) {
		int byte = hex_byte(in);

		if (byte < 0) {
			request_fail(req, "bad hex at byte %zu", *len);
			break;
		}
		word[(*len)++] = byte;
	}
	return decoded(req, word, max, len);
}

const u8 *arg_text(struct request *req, size_t max, size_t *len)
{
	char *text = req->rest;

	for (*len = 0; *req->rest; (*len)++) {
		int byte = (u8)*req->rest++;

		if (byte == '\\') {
			byte = *req->rest == 'x' ? hex_byte(req->rest + 1) : -1;
			if (byte < 0) {
				request_fail(req, "a backslash must start a hex escape");
				break;
			}
			req->rest += 3;
		}
		text[*len] = byte;
	}
	return decoded(req, text, max, len);
}

/* Ends a request whose last argument is a path, by writing @data there. */
void request_save(struct request *req, const void *data, size_t len)
{
	const char *path = arg_rest(req, "path");
	FILE *file = arg_end(req) ? fopen(path, "w") : NULL;
	bool written = file && fwrite(data, 1, len, file) == len;

	if (!file || fclose(file) || !written)
		request_fail(req, "%s: %m", path);
}
