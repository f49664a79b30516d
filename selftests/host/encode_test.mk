# SPDX-License-Identifier: GPL-2.0-only
encode_test-srcs := ldisc/proto/*.c ldisc/parse/region.c selftests/host/lib/*.c
