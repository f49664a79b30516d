# SPDX-License-Identifier: GPL-2.0-only
encode_fuzz-srcs := ldisc/proto/*.c ldisc/proto/*/*.c selftests/host/lib/*.c
