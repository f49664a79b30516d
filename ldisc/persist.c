// SPDX-License-Identifier: GPL-2.0-only
/*
 * Panels that outlast their lines. Two things keep such a device: being in the
 * list, and being connected. Whoever takes away the last of them removes it.
 */
#include <linux/module.h>

#include "persist.h"

/*
 * Guards the list, and each device's @kept and @connected. Only a panel's lock
 * is taken inside it, so one panel's slow port never holds up another.
 */
static DEFINE_MUTEX(persist_lock);
static LIST_HEAD(kept_devices);

/* Those in the list, and those on their way there. */
static atomic_t kept_count;

static int forget(struct smartlcd_abi *abi)
{
	struct smartlcd_device *device = container_of(abi, struct smartlcd_device, abi);
	bool was_kept, connected;

	mutex_lock(&persist_lock);
	was_kept = !list_empty(&device->kept);
	list_del_init(&device->kept);
	WRITE_ONCE(abi->forget, NULL);
	connected = device->connected;
	mutex_unlock(&persist_lock);
	if (!was_kept)
		return 0;

	if (!connected)
		smartlcd_device_remove(device);
	atomic_dec(&kept_count);
	/* The caller's open file has a reference too. */
	module_put(THIS_MODULE);
	return 0;
}

static struct smartlcd_device *create(struct smartlcd_transport *transport, const char *name,
				      const struct smartlcd_proto *proto)
{
	struct smartlcd_device *device;

	if (!atomic_add_unless(&kept_count, 1, SMARTLCD_MAX_PERSISTENT))
		return ERR_PTR(-ENOSPC);
	device = smartlcd_device_add_named(transport, name, proto);
	if (IS_ERR(device)) {
		atomic_dec(&kept_count);
		return device;
	}

	__module_get(THIS_MODULE);
	mutex_lock(&persist_lock);
	device->connected = true;
	list_add(&device->kept, &kept_devices);
	WRITE_ONCE(device->abi.forget, forget);
	mutex_unlock(&persist_lock);
	return device;
}

static struct smartlcd_device *find_free(const char *name, const struct smartlcd_proto *proto)
{
	struct smartlcd_device *device;

	lockdep_assert_held(&persist_lock);
	list_for_each_entry(device, &kept_devices, kept) {
		if (strcmp(device->abi.name, name))
			continue;
		if (smartlcd_proto_of(&device->panel) != proto)
			return ERR_PTR(-EPROTOTYPE);
		return device->connected ? ERR_PTR(-EBUSY) : device;
	}
	return ERR_PTR(-ENOENT);
}

static struct smartlcd_device *take_over(struct smartlcd_transport *transport, const char *name,
					 const struct smartlcd_proto *proto)
{
	struct smartlcd_device *device;

	mutex_lock(&persist_lock);
	device = find_free(name, proto);
	if (!IS_ERR(device)) {
		device->connected = true;
		smartlcd_abi_set_line(&device->abi, transport);
		dev_info(&device->abi.dev, "attached to %s\n", transport->name);
	}
	mutex_unlock(&persist_lock);
	return device;
}

struct smartlcd_device *smartlcd_persist_connect(struct smartlcd_transport *transport,
						 const struct smartlcd_persist *request)
{
	const struct smartlcd_proto *proto = smartlcd_protocol(request->protocol);
	size_t len = strnlen(request->name, sizeof(request->name));

	if (!proto || request->flags & ~SMARTLCD_PERSIST_CREATE ||
	    !smartlcd_is_blank((const u8 *)request->padding, sizeof(request->padding)) ||
	    len == sizeof(request->name) || !smartlcd_device_is_valid_name(request->name) ||
	    !smartlcd_is_blank(request->name + len, sizeof(request->name) - len))
		return ERR_PTR(-EINVAL);
	if (request->flags & SMARTLCD_PERSIST_CREATE)
		return create(transport, request->name, proto);
	return take_over(transport, request->name, proto);
}

static bool is_kept(struct smartlcd_device *device)
{
	bool kept;

	mutex_lock(&persist_lock);
	kept = !list_empty(&device->kept);
	mutex_unlock(&persist_lock);
	return kept;
}

void smartlcd_persist_disconnect(struct smartlcd_device *device)
{
	bool kept = is_kept(device);

	/* This may wait for the port, and the panel may be forgotten meanwhile. */
	if (kept) {
		smartlcd_panel_disconnect(&device->panel);
		smartlcd_panel_leave_transport(&device->panel);

		mutex_lock(&persist_lock);
		kept = !list_empty(&device->kept);
		if (kept) {
			dev_info(&device->abi.dev, "lost %s\n", device->abi.tty_name);
			smartlcd_abi_set_line(&device->abi, NULL);
			device->connected = false;
		}
		mutex_unlock(&persist_lock);
	}
	if (!kept)
		smartlcd_device_remove(device);
}
