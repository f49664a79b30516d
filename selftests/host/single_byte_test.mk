# SPDX-License-Identifier: GPL-2.0-only
single_byte_test-srcs := ldisc/parse/single_byte.c ldisc/parse/scan.c ldisc/parse/codepage.c
