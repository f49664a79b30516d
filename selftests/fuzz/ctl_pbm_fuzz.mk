# SPDX-License-Identifier: GPL-2.0-only
ctl_pbm_fuzz-srcs := tools/smartlcdctl/pbm.c
