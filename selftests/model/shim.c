// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's allocator, tree and sparse array, as far as the core needs them. */
#include <linux/rbtree.h>
#include <linux/slab.h>
#include <linux/xarray.h>
#include <stdlib.h>

#include "sim.h"

struct shim_heap shim_heap;

struct header {
	size_t size;
	void *tag;
};

bool shim_warn(const char *file, int line)
{
	fail("warning", "at %s:%d", file, line);
	return true;
}

void *shim_alloc(size_t size, int fill)
{
	struct header *header;

	if (shim_heap.refuse && shim_heap.refuse())
		return NULL;
	header = malloc(sizeof(*header) + size);
	*header = (struct header){ .size = size };
	shim_heap.bytes += size;
	return memset(header + 1, fill, size);
}

void **shim_tag(void *block)
{
	return &((struct header *)block)[-1].tag;
}

void kfree(const void *block)
{
	struct header *header;

	if (!block)
		return;
	header = (struct header *)block - 1;
	if (header->tag)
		shim_heap.freeing(header + 1, header->tag);
	shim_heap.bytes -= header->size;
	free(header);
}

static struct rb_node **link_to(struct rb_node *node, struct rb_root *root)
{
	if (!node->parent)
		return &root->rb_node;
	return node->parent->rb_left == node ? &node->parent->rb_left : &node->parent->rb_right;
}

static void adopt_children(struct rb_node *node)
{
	if (node->rb_left)
		node->rb_left->parent = node;
	if (node->rb_right)
		node->rb_right->parent = node;
}

static void rotate_up(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *parent = node->parent;

	*link_to(parent, root) = node;
	node->parent = parent->parent;
	if (parent->rb_left == node) {
		parent->rb_left = node->rb_right;
		node->rb_right = parent;
	} else {
		parent->rb_right = node->rb_left;
		node->rb_left = parent;
	}
	parent->parent = node;
	adopt_children(parent);
}

void rb_link_node(struct rb_node *node, struct rb_node *parent, struct rb_node **link)
{
	static u64 count;

	*node = (struct rb_node){ .parent = parent, .rank = mix(++count) };
	*link = node;
}

void rb_insert_color(struct rb_node *node, struct rb_root *root)
{
	while (node->parent && node->parent->rank < node->rank)
		rotate_up(node, root);
}

void rb_erase(struct rb_node *node, struct rb_root *root)
{
	while (node->rb_left || node->rb_right) {
		struct rb_node *left = node->rb_left, *right = node->rb_right;

		rotate_up(!right || (left && left->rank > right->rank) ? left : right, root);
	}
	*link_to(node, root) = NULL;
}

void rb_replace_node(struct rb_node *old, struct rb_node *node, struct rb_root *root)
{
	*link_to(old, root) = node;
	*node = *old;
	adopt_children(node);
}

static struct rb_node *child(const struct rb_node *node, bool right)
{
	return right ? node->rb_right : node->rb_left;
}

static struct rb_node *outermost(struct rb_node *node, bool right)
{
	while (node && child(node, right))
		node = child(node, right);
	return node;
}

static struct rb_node *beside(const struct rb_node *node, bool right)
{
	if (child(node, right))
		return outermost(child(node, right), !right);
	while (node->parent && child(node->parent, right) == node)
		node = node->parent;
	return node->parent;
}

struct rb_node *rb_first(const struct rb_root *root)
{
	return outermost(root->rb_node, false);
}

struct rb_node *rb_last(const struct rb_root *root)
{
	return outermost(root->rb_node, true);
}

struct rb_node *rb_next(const struct rb_node *node)
{
	return beside(node, true);
}

struct rb_node *rb_prev(const struct rb_node *node)
{
	return beside(node, false);
}

/* Five levels of 64 slots. Unlike the kernel's, nodes stay until the array is destroyed. */
#define XA_BITS		6
#define XA_SLOTS	BIT(XA_BITS)
#define XA_TOP		(4 * XA_BITS)
#define XA_LAST		(BIT(XA_TOP + XA_BITS) - 1)
#define XA_NODE_BYTES	576

/* Without @create, a missing node gives NULL and the indices that it covers, less 1, in *@span. */
static void **xa_slot(struct xarray *xa, unsigned long index, bool create, unsigned long *span)
{
	void **slot = &xa->root;

	WARN_ON_ONCE(index > XA_LAST);
	for (int shift = XA_TOP; shift >= 0; shift -= XA_BITS) {
		if (!*slot && create)
			*slot = kzalloc(XA_NODE_BYTES, GFP_KERNEL);
		if (!*slot) {
			if (span)
				*span = BIT(shift + XA_BITS) - 1;
			return NULL;
		}
		slot = (void **)*slot + (index >> shift) % XA_SLOTS;
	}
	return slot;
}

void *xa_load(struct xarray *xa, unsigned long index)
{
	void **slot = xa_slot(xa, index, false, NULL);

	return slot ? *slot : NULL;
}

void *xa_store(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp)
{
	void **slot = xa_slot(xa, index, entry, NULL);
	void *old;

	if (!slot)
		return entry ? (void *)-2L : NULL;
	old = *slot;
	*slot = entry;
	return old;
}

void *xa_erase(struct xarray *xa, unsigned long index)
{
	return xa_store(xa, index, NULL, GFP_KERNEL);
}

int xa_insert(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp)
{
	return xa_load(xa, index) ? -EBUSY : xa_err(xa_store(xa, index, entry, gfp));
}

int xa_reserve(struct xarray *xa, unsigned long index, gfp_t gfp)
{
	return xa_slot(xa, index, true, NULL) ? 0 : -ENOMEM;
}

void *xa_find(struct xarray *xa, unsigned long *index, unsigned long last, int filter)
{
	for (unsigned long at = *index; at <= min(last, XA_LAST); at++) {
		unsigned long span = 0;
		void **slot = xa_slot(xa, at, false, &span);

		if (slot && *slot) {
			*index = at;
			return *slot;
		}
		at |= span;
	}
	return NULL;
}

static void xa_free(void **node, int shift)
{
	for (unsigned int i = 0; node && shift && i < XA_SLOTS; i++)
		xa_free(node[i], shift - XA_BITS);
	kfree(node);
}

void xa_destroy(struct xarray *xa)
{
	xa_free(xa->root, XA_TOP);
	xa->root = NULL;
}
