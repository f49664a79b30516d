# SPDX-License-Identifier: GPL-2.0-only
definition_test-srcs := ldisc/parse/*.c ldisc/proto/region.c
