# SPDX-License-Identifier: GPL-2.0-only
ctl_codepage_test-srcs := tools/smartlcdctl/text.c tools/libsmartlcd/charset.c ldisc/parse/codepage.c
