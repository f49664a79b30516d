/* SPDX-License-Identifier: GPL-2.0-only */
/* What the verbs share. A function here that cannot do its job says why and exits. */
#ifndef SMARTLCDCTL_CTL_H
#define SMARTLCDCTL_CTL_H

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "../../ldisc/parse/parse.h"

#define EXIT_USAGE	2
#define CLASS_DIR	"/sys/class/smartlcd"
#define MANY		-1

/*
 * @run gets the arguments that are not options, ended by NULL; there are @min
 * to @max of them. @options is like "json count=", where = asks for a value.
 */
struct verb {
	const char *name;
	void (*run)(char **args);
	int min;
	int max;
	const char *options;
	const char *usage;
	const char *help;
};

/* Each table ends with an empty entry. */
extern const struct verb attach_verbs[], status_verbs[], load_verbs[], variable_verbs[],
			 monitor_verbs[], setting_verbs[], sound_verbs[], storage_verbs[],
			 upload_verbs[], draw_verbs[];

/* main.c. option() gives NULL if the option is absent, and "" if it takes no value. */
const char *option(const char *name);
void usage_error(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));
void expect_args(char **args, int min, int max);

/* args.c. A list of words ends with NULL, and "" in it is a gap. */
int count_args(char **args);
u32 number_arg(const char *what, const char *text, u32 min, u32 max);
u32 address_arg(const char *text, u32 max);
u32 stepped_arg(const char *what, const char *text, u32 min, u32 max, u32 step);
u32 number_option(const char *name, u32 min, u32 max, u32 fallback);
int timeout_option_ms(int fallback);
u32 word_arg(const char *what, const char *text, const char *const *words);
u32 word_option(const char *name, const char *const *words, u32 fallback);
u32 codepage_arg(const char *text);
u32 color_arg(const char *what, const char *text);

/* io.c */
void *allocate(size_t count, size_t size);
char *read_file(const char *path, size_t limit, size_t *len);
void flush_output(void);
s64 now_ms(void);
int stop_signals(void);
bool stop_requested(int signals);

/* progress.c. A bar on standard error, if that is a terminal. */
void progress_start(const char *label, u64 total);
void progress_update(u64 done);
void progress_end(void);

/* line.c */
struct line_rate {
	u32 baud;
	unsigned int speed;
};

extern const struct line_rate line_rates[8];

const struct line_rate *rate_arg(const char *text);
void line_take(const char *path, const struct line_rate *rate, bool crtscts);
void line_interrupt_on_each_byte(void);
void line_set_rate(const struct line_rate *rate);
u32 line_attach(void);
bool line_is_detached(void);
bool line_wait(int device, int signals);
void line_detach(const char *path);

/* panel.c */
struct panel {
	int fd;
	char path[32];
	struct smartlcd_info info;
	struct smartlcd_vp_def *defs;	/* once panel_list() has been called */
	u32 def_count;
};

extern struct panel panel;
extern const char *const protocol_names[], *const framing_names[], *const acks_names[];

const char *state_name(u32 state);
int panel_indexes(u32 **indexes);
const char *panel_attribute(u32 index, const char *name);
u32 panel_find(const char *device);
void panel_open_index(u32 index, int mode);
void panel_open(int mode);
void panel_list(void);
const struct smartlcd_vp_def *panel_def_at(u32 address);
const char *unsupported_by(u32 protocol);
const char *panel_strerror(int error);
void panel_call(const char *what, unsigned long request, void *arg);
void panel_command(const char *what, unsigned long request, void *arg);
void panel_query(const char *what, unsigned long request, void *arg);

/* value.c */
const char *type_name(unsigned int type);
struct smartlcd_vp_def find_variable(const char *text);
void check_run(const struct smartlcd_vp_def *def, u32 count);
char *panel_text(const char *what, const char *text, size_t max, u32 *len);
void item_from_text(const struct smartlcd_vp_def *def, const char *text,
		    struct smartlcd_item *item);
u16 *points_from_text(const struct smartlcd_vp_def *def, const char *text, u32 *count);

/* load.c */
struct def_file;
struct def_file *load_read(const char *path);
void load_check_family(const struct def_file *file, u32 protocol);
void load_define(const struct def_file *file);

static inline u64 user_pointer(const void *pointer)
{
	return (unsigned long)pointer;
}

#endif
