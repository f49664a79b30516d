# SPDX-License-Identifier: GPL-2.0-only
number_test-srcs := ldisc/parse/*.c ldisc/proto/region.c
