# SPDX-License-Identifier: GPL-2.0-only
model_test-srcs := $(filter-out %_test.c,$(wildcard selftests/model/*.c)) ldisc/core/*.c \
	ldisc/proto/*.c ldisc/proto/*/*.c

ifneq ($(filter host fuzz musl model,$(FLAVOR)),)
model_objects := $(call objects,selftests/model/*.c ldisc/core/*.c)
$(model_objects): own_flags += -Ildisc -Iselftests/model/include -Wno-unused-parameter \
	-Wno-pointer-sign
endif

# Optimised, and without the sanitizers.
model := .build/model/selftests/model/model_test
HOURS ?= 1000
SEED ?= 1

.PHONY: soak-model
soak: soak-model
soak-model:
	@tools/vm/packages guest
	@$(build) FLAVOR=model T=model $(model)
	@$(model) -j "$$(nproc)" -H $(HOURS) $(SEED)
