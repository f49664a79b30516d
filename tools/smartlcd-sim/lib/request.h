/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One control request: its words and its result.
 *
 * The first error sticks, and the arg_*() functions return harmless values
 * after it. A handler takes all its arguments and then asks arg_end() once.
 */
#ifndef SIM_REQUEST_H
#define SIM_REQUEST_H

#include "util.h"

struct request {
	char *rest;
	struct buffer out;	/* the result, or the cause of the failure */
	bool failed;
};

/* A number that "get" can show. */
struct field {
	const char *name;
	s64 value;
};

__printf(2, 3) void request_fail(struct request *req, const char *fmt, ...);
struct buffer *result_word(struct request *req);
void result_number(struct request *req, s64 value);
bool result_field(struct request *req, const struct field *fields, const char *name);

void request_save(struct request *req, const void *data, size_t len);

bool same_name(const char *a, const char *b);
bool parse_number(const char *word, s64 *value);
int find_choice(const char *choices, const char *word);
void result_choice(struct request *req, const char *choices, int index);

bool arg_more(struct request *req);
bool arg_end(struct request *req);
char *arg_word(struct request *req, const char *what);
char *arg_rest(struct request *req, const char *what);
bool arg_key(struct request *req, const char *key);
s64 arg_number(struct request *req, const char *what, s64 min, s64 max);
int arg_choice(struct request *req, const char *what, const char *choices);
int arg_code(struct request *req);
const u8 *arg_hex(struct request *req, size_t max, size_t *len);
const u8 *arg_text(struct request *req, size_t max, size_t *len);

#endif
