/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture "wiring" has a variant for each framing, with acks on and off. */
#ifndef SELFTESTS_WIRINGS_H
#define SELFTESTS_WIRINGS_H

#include "harness.h"

FIXTURE(wiring) {
	struct lcd lcd;
};

FIXTURE_VARIANT(wiring) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(wiring, basic_acks) {
	.sim = "--framing basic --acks on",
};

FIXTURE_VARIANT_ADD(wiring, basic_no_acks) {
	.sim = "--framing basic --acks off",
};

FIXTURE_VARIANT_ADD(wiring, length_acks) {
	.sim = "--framing length --acks on",
};

FIXTURE_VARIANT_ADD(wiring, length_no_acks) {
	.sim = "--framing length --acks off",
};

FIXTURE_VARIANT_ADD(wiring, crc_acks) {
	.sim = "--framing crc --acks on",
};

FIXTURE_VARIANT_ADD(wiring, crc_no_acks) {
	.sim = "--framing crc --acks off",
};

#endif
