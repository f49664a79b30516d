# SPDX-License-Identifier: GPL-2.0-only
ctl_text_fuzz-srcs := tools/smartlcdctl/text.c ldisc/parse/codepage.c
