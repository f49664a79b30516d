# SPDX-License-Identifier: GPL-2.0-only
ctl_file_fuzz-srcs := tools/smartlcdctl/map/*.c ldisc/parse/*.c ldisc/proto/region.c
ctl_file_fuzz-libs := -lexpat
