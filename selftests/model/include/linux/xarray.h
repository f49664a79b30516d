/* SPDX-License-Identifier: GPL-2.0-only */
/* A sparse array, whose nodes take as much memory as the kernel's. */
#ifndef SHIM_XARRAY_H
#define SHIM_XARRAY_H

#include <linux/slab.h>

struct xarray {
	void *root;
};

#define XA_PRESENT		0
#define xa_init(xa)		((xa)->root = NULL)
#define xa_empty(xa)		(!(xa)->root)
#define xa_mk_value(value)	((void *)((unsigned long)(value) << 1 | 1))
#define xa_to_value(entry)	((unsigned long)(entry) >> 1)
#define xa_is_err(entry)	((entry) == (void *)-2L)
#define xa_err(entry)		(xa_is_err(entry) ? -ENOMEM : 0)

void *xa_load(struct xarray *xa, unsigned long index);
void *xa_store(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
void *xa_erase(struct xarray *xa, unsigned long index);
int xa_insert(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
int xa_reserve(struct xarray *xa, unsigned long index, gfp_t gfp);
void *xa_find(struct xarray *xa, unsigned long *index, unsigned long last, int filter);
void xa_destroy(struct xarray *xa);

#define xa_for_each_range(xa, index, entry, first, last) \
	for (index = (first); (entry = xa_find(xa, &(index), last, XA_PRESENT)); (index)++)
#define xa_for_each_start(xa, index, entry, first) \
	xa_for_each_range(xa, index, entry, first, ULONG_MAX)
#define xa_for_each(xa, index, entry)	xa_for_each_start(xa, index, entry, 0)

#endif
