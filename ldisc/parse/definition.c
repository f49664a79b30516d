// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A definition as a line of text. check.c has the rules. */
#include "scan.h"

#define COLOR_DIGITS	6

static const char *const layers[] = {
	[SMARTLCD_LAYER_DISPLAY] = "display",
	[SMARTLCD_LAYER_ICON] = "icon",
	[SMARTLCD_LAYER_BACKGROUND] = "background",
	[SMARTLCD_LAYER_ERASE_ICON] = "erase-icon",
};

static bool is_color(unsigned int option)
{
	return option == OPTION_FG || option == OPTION_BG;
}

/* Empty at the end of the line. */
static struct span take_word(struct span *line)
{
	struct span word = { line->at, line->at };

	while (word.end < line->end && !is_white(*word.end))
		word.end++;
	*line = smartlcd_trim(word.end, line->end - word.end);
	return word;
}

static unsigned int field_type(struct span word)
{
	if (smartlcd_span_is(word, "text"))
		return SMARTLCD_VP_TEXT;
	return smartlcd_span_is(word, "picture") ? SMARTLCD_VP_PICTURE : 0;
}

static bool is_address(struct span word)
{
	u32 address;

	return field_type(word) ||
	       smartlcd_parse_address(word.at, span_len(word), &address) != -EINVAL;
}

/* [NAME] and then ADDRESS, "text" or "picture". */
static int take_head(struct span *line, struct smartlcd_vp_def *def, const char **why)
{
	struct span word = take_word(line), rest = *line, second = take_word(&rest);

	if (is_address(second)) {
		if (span_len(word) >= sizeof(def->name) || memchr(word.at, 0, span_len(word)))
			return refuse(why, -EINVAL, NAME_RULE);
		memcpy(def->name, word.at, span_len(word));
		word = second;
		*line = rest;
	} else if (!is_address(word)) {
		return refuse(why, -EINVAL,
			      "expected [NAME] ADDRESS [OPTION...] or NAME text|picture x=N y=N [OPTION...]");
	}

	if (smartlcd_lacks_0x(word.at, span_len(word)))
		return refuse(why, -EINVAL, SMARTLCD_0X_RULE);
	def->type = field_type(word);
	if (!def->type && smartlcd_parse_address(word.at, span_len(word), &def->address))
		return refuse(why, -EINVAL, ADDRESS_RULE);
	return 0;
}

/* @text is what follows the option's name. */
static int parse_value(unsigned int option, struct span text, u32 *value)
{
	u64 color;

	if (smartlcd_option_rules[option].flag) {
		*value = 1;
		return span_len(text) ? -EINVAL : 0;
	}
	if (!smartlcd_take(&text, "="))
		return -EINVAL;

	if (is_color(option)) {
		if (span_len(text) != COLOR_DIGITS || smartlcd_scan_hex(text, &color))
			return -EINVAL;
		*value = color;
		return 0;
	}
	if (option == OPTION_LAYER) {
		for (*value = 0; *value < ARRAY_SIZE(layers); ++*value)
			if (smartlcd_span_is(text, layers[*value]))
				return 0;
		return -EINVAL;
	}
	return smartlcd_parse_u32(text.at, span_len(text), value);
}

static int parse_option(struct span word, struct options *options, const char **why)
{
	unsigned int i;
	int err;

	for (i = 0; i < OPTIONS; i++) {
		struct span rest = word;

		if (!smartlcd_take(&rest, smartlcd_option_rules[i].name) ||
		    (span_len(rest) && *rest.at != '='))
			continue;
		if (options->given & BIT(i))
			return refuse(why, -EINVAL, "an option is given twice");
		options->given |= BIT(i);
		err = parse_value(i, rest, &options->value[i]);
		return err ? refuse(why, err, smartlcd_option_rules[i].usage) : 0;
	}
	return refuse(why, -EINVAL,
		      "unknown option: there are unsigned, decimals, float, size, async and volatile, and for fields x, y, width, font, fg, bg and layer");
}

int smartlcd_parse_definition(const char *text, size_t len, struct smartlcd_vp_def *def,
			      const char **why)
{
	const u32 position = BIT(OPTION_X) | BIT(OPTION_Y);
	struct span line = smartlcd_trim(text, len);
	struct options options = {};
	int err;

	memset(def, 0, sizeof(*def));
	if (memchr(line.at, '\n', span_len(line)) || memchr(line.at, '\r', span_len(line)))
		return refuse(why, -EINVAL, "a definition is one line");

	err = take_head(&line, def, why);
	while (!err && span_len(line))
		err = parse_option(take_word(&line), &options, why);
	if (err)
		return err;

	if (smartlcd_is_field(def->type) && (options.given & position) != position)
		return refuse(why, -EINVAL, "a field needs x=N and y=N, each 0 to 4095");
	if (def->type == SMARTLCD_VP_TEXT && !(options.given & BIT(OPTION_FG)))
		options.value[OPTION_FG] = DEFAULT_FG;
	return smartlcd_complete_definition(def, &options, why);
}

/* Leaves out the defaults, and what the address implies. */
static bool is_shown(const struct smartlcd_vp_def *def, unsigned int option, u32 value)
{
	switch (option) {
	case OPTION_X:
	case OPTION_Y:
		return smartlcd_is_field(def->type);
	case OPTION_FG:
		return def->type == SMARTLCD_VP_TEXT && value != DEFAULT_FG;
	case OPTION_UNSIGNED:
		return value && def->type != SMARTLCD_VP_REGISTER;
	case OPTION_VOLATILE:
		return value && !smartlcd_range_is_volatile(def->address, def->address);
	default:
		return value;
	}
}

static int format_option(unsigned int option, u32 value, char *text, size_t size)
{
	const struct option_rule *rule = &smartlcd_option_rules[option];

	if (rule->flag)
		return scnprintf(text, size, " %s", rule->name);
	if (is_color(option))
		return scnprintf(text, size, " %s=%06x", rule->name, value);
	if (option == OPTION_LAYER && value < ARRAY_SIZE(layers))
		return scnprintf(text, size, " %s=%s", rule->name, layers[value]);
	return scnprintf(text, size, " %s=%u", rule->name, value);
}

int smartlcd_format_definition(const struct smartlcd_vp_def *def,
			       char text[SMARTLCD_DEFINITION_SIZE])
{
	const size_t size = SMARTLCD_DEFINITION_SIZE;
	struct options options;
	unsigned int i;
	int len = 0;

	if (smartlcd_name_is_valid(def->name, strnlen(def->name, sizeof(def->name))))
		len = scnprintf(text, size, "%s ", def->name);
	if (smartlcd_is_field(def->type))
		len += scnprintf(text + len, size - len, "%s",
				 def->type == SMARTLCD_VP_TEXT ? "text" : "picture");
	else
		len += scnprintf(text + len, size - len, "0x%06x", def->address);

	smartlcd_get_options(def, &options);
	for (i = 0; i < OPTIONS; i++)
		if (is_shown(def, i, options.value[i]))
			len += format_option(i, options.value[i], text + len, size - len);
	return len;
}
