# SPDX-License-Identifier: GPL-2.0-only
encode_test-srcs := ldisc/proto/*.c ldisc/proto/*/*.c selftests/host/lib/*.c
