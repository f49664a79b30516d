# SPDX-License-Identifier: GPL-2.0-only
# kselftest's usual targets, for running the tests on a board.

override INSTALL_PATH := $(abspath $(or $(INSTALL_PATH),../.build/selftests))

.PHONY: all install run_tests
all:
	$(MAKE) -C .. programs guest-tests

install:
	$(MAKE) -C .. install-tests INSTALL_PATH=$(INSTALL_PATH)

run_tests: install
	$(INSTALL_PATH)/run
