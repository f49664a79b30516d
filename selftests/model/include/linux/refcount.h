/* SPDX-License-Identifier: GPL-2.0-only */
/* The model has one thread. */
#ifndef SHIM_REFCOUNT_H
#define SHIM_REFCOUNT_H

#define refcount_t			unsigned int
#define refcount_set(ref, count)	(*(ref) = (count))
#define refcount_inc(ref)		(++*(ref))
#define refcount_dec_and_test(ref)	(!--*(ref))

#endif
