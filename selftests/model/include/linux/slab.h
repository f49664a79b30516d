/* SPDX-License-Identifier: GPL-2.0-only */
/* Allocation that is counted, and can be made to fail. */
#ifndef SHIM_SLAB_H
#define SHIM_SLAB_H

#include <linux/kernel.h>

#define GFP_KERNEL		0
#define GFP_KERNEL_ACCOUNT	0

/**
 * struct shim_heap - what the core has allocated
 * @bytes: in use
 * @refuse: if set, is asked whether an allocation is to fail
 * @freeing: is told before a block with a tag is freed
 */
struct shim_heap {
	size_t bytes;
	bool (*refuse)(void);
	void (*freeing)(void *block, void *tag);
};

extern struct shim_heap shim_heap;

void *shim_alloc(size_t size, int fill);
void **shim_tag(void *block);
void kfree(const void *block);

#define kzalloc(size, gfp)		shim_alloc(size, 0)
#define kmalloc(size, gfp)		shim_alloc(size, 0x6b)
#define kcalloc(count, size, gfp)	kzalloc((count) * (size), gfp)
#define kvzalloc			kzalloc
#define kvmalloc			kmalloc
#define kvfree				kfree
#define kfree_sensitive			kfree
#define kvfree_sensitive(block, size)	kfree(block)

#endif
