# SPDX-License-Identifier: GPL-2.0-only
# kselftest's usual targets, for running the tests on a board.

# Not $(abspath), which would split the path at a space.
INSTALL_PATH ?= ../.build/selftests
destination := $(if $(filter /%,$(firstword $(INSTALL_PATH))),,$(CURDIR)/)$(INSTALL_PATH)

.PHONY: all install run_tests
all:
	$(MAKE) -C .. programs guest-tests

install:
	$(MAKE) -C .. install-tests INSTALL_PATH='$(destination)'

run_tests: install
	'$(destination)/run'
