# SPDX-License-Identifier: GPL-2.0-only
single_byte_fuzz-srcs := ldisc/parse/single_byte.c ldisc/parse/scan.c
