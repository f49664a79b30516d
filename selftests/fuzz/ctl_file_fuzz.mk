# SPDX-License-Identifier: GPL-2.0-only
ctl_file_fuzz-srcs := $(addprefix tools/smartlcdctl/,deffile.c decode.c label.c project.c text.c) \
	ldisc/parse/*.c
ctl_file_fuzz-libs := -lexpat
