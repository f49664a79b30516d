// SPDX-License-Identifier: MIT
#include <float.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

#include "charset.h"
#include "value.h"

#define PLAIN_DIGITS	40
#define REPLACEMENT	"\xef\xbf\xbd"

void slcd_value_clear(struct slcd_value *value)
{
	free(value->text);
	value->text = NULL;
	value->is_bytes = false;
	value->decoded = DECODED_WHOLE;
}

/* @data may be the value's own. */
static int store(struct slcd_value *value, const void *data, size_t len)
{
	char *copy = len < SIZE_MAX ? calloc(len + 1, 1) : NULL;

	if (copy && len)
		memcpy(copy, data, len);
	slcd_value_clear(value);
	value->text = copy;
	value->len = len;
	return copy ? 0 : slcd_no_memory(value->lcd);
}

int slcd_value_set_text(struct slcd_value *value, const char *text)
{
	return store(value, text, strlen(text));
}

int slcd_value_set_bytes(struct slcd_value *value, const void *bytes, size_t len)
{
	if (store(value, bytes, len))
		return -1;
	value->is_bytes = true;
	return 0;
}

int slcd_value_set_int(struct slcd_value *value, int64_t number)
{
	char text[SMARTLCD_NUMBER_SIZE];

	snprintf(text, sizeof(text), "%" PRId64, number);
	return slcd_value_set_text(value, text);
}

/* The application's locale may have a decimal comma. Returns the thread's former one. */
static locale_t enter_c_locale(void)
{
	locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);

	return plain ? uselocale(plain) : (locale_t)0;
}

static void leave_c_locale(locale_t former)
{
	freelocale(uselocale(former));
}

/*
 * The fewest digits that read back the same, so that 0.15 rounds as it is written.
 * A text variable shows this to the operator, so only the absurd get an exponent.
 */
static void format_double(double number, char text[SMARTLCD_NUMBER_SIZE])
{
	int digits = DBL_DIG - 1, exponent;
	char *end;

	do
		snprintf(text, SMARTLCD_NUMBER_SIZE, "%.*e", digits, number);
	while (strtod(text, NULL) != number && ++digits < DBL_DECIMAL_DIG);
	end = strchr(text, 'e');
	if (!end)
		return;
	exponent = atoi(end + 1);
	for (; digits && end[-1] == '0'; end--)
		digits--;
	if (abs(exponent) > PLAIN_DIGITS)
		snprintf(text, SMARTLCD_NUMBER_SIZE, "%.*e", digits, number);
	else
		snprintf(text, SMARTLCD_NUMBER_SIZE, "%.*f", max_t(int, digits - exponent, 0),
			 number);
}

int slcd_value_set_double(struct slcd_value *value, double number)
{
	locale_t former = enter_c_locale();
	char text[SMARTLCD_NUMBER_SIZE];

	if (!former) {
		slcd_value_clear(value);
		return slcd_no_memory(value->lcd);
	}
	format_double(number, text);
	leave_c_locale(former);
	return slcd_value_set_text(value, text);
}

struct decoded {
	char text[SLCD_TEXT_SIZE];
	size_t len;
	bool damaged;
};

static void collect(void *context, const char *text, size_t size, u32 code)
{
	struct decoded *out = context;

	(void)code;
	if (!size) {
		text = REPLACEMENT;
		size = strlen(REPLACEMENT);
		out->damaged = true;
	}
	/* No byte of any code page becomes more than three. */
	if (out->len + size < sizeof(out->text)) {
		memcpy(out->text + out->len, text, size);
		out->len += size;
	}
}

int slcd_value_take(struct slcd_value *value, u64 bits)
{
	struct decoded out = { .len = 0 };
	int err = 0;

	value->codepage = value->lcd->info.codepage;
	if (smartlcd_is_text(value->def.type))
		err = slcd_decode(value->raw, value->raw_len, value->codepage, collect, &out);
	else
		out.len = smartlcd_format_number(&value->def, bits, out.text);
	if (store(value, out.text, out.len))
		return -1;
	value->decoded = err ? DECODED_NOT : out.damaged ? DECODED_PART : DECODED_WHOLE;
	return 0;
}

const char *slcd_value_name(const struct slcd_value *value)
{
	return value->name;
}

int slcd_value_error(const struct slcd_value *value)
{
	return value->error;
}

const char *slcd_value_get_text(const struct slcd_value *value)
{
	if (!value->text || value->is_bytes)
		slcd_fail(value->lcd, ENODATA, "%s: no value has been read or set", value->name);
	else if (value->decoded == DECODED_NOT)
		slcd_fail(value->lcd, ELIBACC, NO_ICONV, value->name, "read",
			  smartlcd_charset(value->codepage)->iconv);
	else
		return value->text;
	return NULL;
}

/* A text is not repeated: it may be a password that the operator typed. */
static int refuse(const struct slcd_value *value, int error)
{
	return slcd_fail(value->lcd, error, "%s: the value is %s", value->name,
			 error == ERANGE ? "out of this type's range" : "not a number");
}

int slcd_value_get_int(const struct slcd_value *value, int64_t *number)
{
	static const struct smartlcd_vp_def widest = { .type = SMARTLCD_VP_N64 };
	const char *text = slcd_value_get_text(value);
	u64 bits;
	int err;

	if (!text)
		return -1;
	err = smartlcd_parse_number(&widest, text, value->len, &bits);
	if (err)
		return refuse(value, -err);
	*number = bits;
	return 0;
}

int slcd_value_get_double(const struct slcd_value *value, double *number)
{
	const char *text = slcd_value_get_text(value);
	locale_t former;
	bool overflow;
	double result;
	char *end;

	if (!text)
		return -1;
	former = enter_c_locale();
	if (!former)
		return slcd_no_memory(value->lcd);
	errno = 0;
	result = strtod(text, &end);
	overflow = errno == ERANGE && isinf(result);
	leave_c_locale(former);
	if (end == text || end[strspn(end, " \t\r\n")])
		return refuse(value, EINVAL);
	if (overflow)
		return refuse(value, ERANGE);
	*number = result;
	return 0;
}
