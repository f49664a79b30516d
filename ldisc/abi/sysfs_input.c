// SPDX-License-Identifier: GPL-2.0-only
/* Reads the words and numbers that are written to the fixed files. */
#include "sysfs.h"

/* Copies what was written, without the blanks around it, to @word. */
int smartlcd_sysfs_word(const char *buf, size_t count, char word[SMARTLCD_NAME_SIZE])
{
	if (count >= PAGE_SIZE)
		return -EMSGSIZE;
	while (count && isspace(*buf) && isascii(*buf)) {
		buf++;
		count--;
	}
	while (count && isspace(buf[count - 1]) && isascii(buf[count - 1]))
		count--;
	if (count >= SMARTLCD_NAME_SIZE || memchr(buf, 0, count))
		return -EINVAL;
	memcpy(word, buf, count);
	word[count] = '\0';
	return 0;
}

/* Returns the index in @choices of what was written. */
int smartlcd_sysfs_choice(const char *buf, size_t count, const char * const *choices, size_t n)
{
	char word[SMARTLCD_NAME_SIZE];

	return smartlcd_sysfs_word(buf, count, word) ?: match_string(choices, n, word);
}

int smartlcd_sysfs_number(const char *buf, size_t count, u32 *value)
{
	return count >= PAGE_SIZE ? -EMSGSIZE : smartlcd_parse_u32(buf, count, value);
}
