# SPDX-License-Identifier: GPL-2.0-only
wire_fuzz-srcs := ldisc/proto/*.c ldisc/parse/region.c selftests/host/lib/*.c
