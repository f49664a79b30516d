// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The panel's code pages, and what iconv calls them. */
#include "parse.h"

static const struct smartlcd_charset charsets[SMARTLCD_CODEPAGES] = {
	{ "cp437", "CP437" },
	{ "cp737", "CP737" },
	{ "cp852", "CP852" },
	{ "cp860", "CP860" },
	{ "cp863", "CP863" },
	{ "cp865", "CP865" },
	{ "cp866", "CP866" },
	{ "cp874", "CP874" },
	{ "cp932", "CP932" },
	{ "cp1250", "CP1250" },
	{ "cp1251", "CP1251" },
	{ "cp1252", "CP1252" },
	{ "cp1253", "CP1253" },
	{ "cp1254", "CP1254" },
	{ "cp1255", "CP1255" },
	{ "cp1256", "CP1256" },
	{ "cp1257", "CP1257" },
	{ "cp1258", "CP1258" },
	[SMARTLCD_CODEPAGE_GB2312 - 1] = { "gb2312", "GB2312" },
	[SMARTLCD_CODEPAGE_GBK - 1] = { "gbk", "GBK" },
	[SMARTLCD_CODEPAGE_EUC_KR - 1] = { "euc-kr", "EUC-KR" },
	[SMARTLCD_CODEPAGE_BIG5 - 1] = { "big5", "BIG5" },
};

/* NULL if there is no such code page. */
const struct smartlcd_charset *smartlcd_charset(unsigned int codepage)
{
	return codepage && codepage <= SMARTLCD_CODEPAGES ? &charsets[codepage - 1] : NULL;
}
