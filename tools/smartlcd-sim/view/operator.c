// SPDX-License-Identifier: GPL-2.0-only
#include "keyboard.h"
#include "operator.h"

#include <langinfo.h>
#include <stdarg.h>

#define PAGE_ROWS	10
#define CONTROL(c)	((c) & 0x1f)

struct action {
	int key;
	const char *help;
	const char *needs;	/* a request that the family must have */
	const char *prompt;	/* NULL if it asks nothing */
	void (*run)(struct operator *op);
};

static void say(struct operator *op, const char *text)
{
	buffer_free(&op->outcome);
	buffer_printf(&op->outcome, "%s", text);
}

/* Leaves the result in op->outcome. */
static __printf(2, 3) bool request(struct operator *op, const char *fmt, ...)
{
	char line[4 * sizeof(op->typed) + 64];
	struct request req = { .rest = line };
	va_list ap;

	va_start(ap, fmt);
	vsnprintf(line, sizeof(line), fmt, ap);
	va_end(ap);
	dispatch(op->dispatcher, &req, false);
	buffer_free(&op->outcome);
	op->outcome = req.out;
	return !req.failed;
}

static bool was_sent(const struct operator *op)
{
	return !strcmp(buffer_string(&op->outcome), "sent");
}

static bool has_verb(const struct operator *op, const char *name)
{
	const struct verb *verb = op->dispatcher->panel->family->verbs;

	while (name && verb->name && strcmp(verb->name, name))
		verb++;
	return !name || verb->name;
}

static void edit_value(struct operator *op)
{
	struct panel *panel = op->dispatcher->panel;
	struct buffer value = {};
	const char *fault;
	struct cell cell;

	panel->family->get_cell(panel, op->edited.address, &cell);
	fault = value_parse(&value, &op->edited, &cell, op->typed);
	if (fault)
		say(op, fault);
	else
		request(op, "edit %u %s", op->edited.address, buffer_string(&value));
	buffer_free(&value);
}

static void press_key(struct operator *op)
{
	int page;

	request(op, "get page");
	page = atoi(buffer_string(&op->outcome));
	if (request(op, "key down %d %s", page, op->typed))
		request(op, "key up %d %s", page, op->typed);
}

static void press_switch(struct operator *op)
{
	if (request(op, "switch down %s", op->typed))
		request(op, "switch up");
}

/* A panel reports the press, the release or both. */
static void touch_screen(struct operator *op)
{
	bool sent;

	for (char *comma; (comma = strchr(op->typed, ','));)
		*comma = ' ';
	if (!request(op, "touch down %s", op->typed) || !has_verb(op, "key"))
		return;
	sent = was_sent(op);
	request(op, "touch up %s", op->typed);
	if (sent)
		say(op, "sent");
}

static void turn_page(struct operator *op)
{
	request(op, "page %s", op->typed);
}

static void reboot(struct operator *op)
{
	request(op, "reboot");
}

static void move_cable(struct operator *op)
{
	request(op, "set cable %s", op->dispatcher->panel->opt.cable_in ? "out" : "in");
}

static void any_request(struct operator *op)
{
	request(op, "%s", op->typed);
}

static void quit(struct operator *op)
{
	request(op, "quit");
}

static const struct action actions[] = {
	{ '\n', "Enter edit", "edit", "new value", edit_value },
	{ 'k', "k key", "key", "key number", press_key },
	{ 's', "s switch", "switch", "switch number", press_switch },
	{ 't', "t touch", "touch", "touch at X Y", touch_screen },
	{ 'p', "p page", "page", "page", turn_page },
	{ 'r', "r reboot", NULL, NULL, reboot },
	{ 'c', "c cable", NULL, NULL, move_cable },
	{ ':', ": request", NULL, "request", any_request },
	{ 'q', "q quit", NULL, NULL, quit },
	{}
};

static void begin(struct operator *op, const struct action *action)
{
	struct cell cell;

	buffer_free(&op->outcome);
	op->typed[0] = '\0';
	if (action->run == edit_value &&
	    !(list_selected(op->list, &op->edited, &cell) && cell.editable))
		say(op, "select a number or a string to edit");
	else if (action->prompt)
		op->asking = action;
	else
		action->run(op);
}

static void choose(struct operator *op, int key)
{
	int rows = key == KEY_PAGE_UP || key == KEY_PAGE_DOWN ? PAGE_ROWS : 1;

	if (key == KEY_UP || key == KEY_PAGE_UP)
		op->list->selected = max64(op->list->selected - rows, 0);
	else if (key == KEY_DOWN || key == KEY_PAGE_DOWN)
		op->list->selected += rows;
	for (const struct action *action = actions; action->key; action++)
		if (action->key == key && has_verb(op, action->needs))
			begin(op, action);
}

static void answer(struct operator *op, int key)
{
	const struct action *action = op->asking;
	size_t len = strlen(op->typed);

	if (key == '\n' || key == KEY_ESCAPE) {
		op->asking = NULL;
		if (key == '\n')
			action->run(op);
	} else if (key == 0x7f || key == '\b') {
		/* A whole character of UTF-8. */
		while (len && (op->typed[--len] & 0xc0) == 0x80)
			;
	} else if (key == CONTROL('U')) {
		len = 0;
	} else if (key >= ' ' && key < KEY_NONE && len + 1 < sizeof(op->typed)) {
		op->typed[len++] = key;
	}
	op->typed[len] = '\0';
}

void operator_type(struct operator *op, const u8 *bytes, size_t len)
{
	for (const u8 *end = bytes + len; bytes < end;) {
		int key = keyboard_take(&bytes, end);

		if (key == '\r')
			key = '\n';
		if (op->asking)
			answer(op, key);
		else
			choose(op, key);
	}
}

void operator_draw(struct operator *op, struct buffer *out)
{
	const char *outcome = buffer_string(&op->outcome);

	buffer_printf(out, "\033[7m");
	if (op->asking)
		buffer_printf(out, " Enter accepts  Esc cancels ");
	for (const struct action *action = actions; action->key && !op->asking; action++)
		if (has_verb(op, action->needs))
			buffer_printf(out, " %s ", action->help);
	buffer_printf(out, "\033[m\n ");
	if (op->asking) {
		buffer_printf(out, "%s: ", op->asking->prompt);
		text_show(out, nl_langinfo(CODESET), op->typed, strlen(op->typed));
		buffer_printf(out, "\033[7m \033[m");
	} else if (!strcmp(outcome, "ignored")) {
		buffer_printf(out, "ignored: the panel is off, frozen, or set not to report that");
	} else {
		buffer_printf(out, "%.200s", outcome);
	}
}

void operator_destroy(struct operator *op)
{
	buffer_free(&op->outcome);
}
