// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's user flash in /sys/bus/nvmem.
 *
 * A consumer in the kernel keeps the nvmem device after it is unregistered. That
 * device pins its parent, so late calls find a detached panel and get ENODEV.
 */
#include <linux/nvmem-provider.h>

#include "adapter.h"

static int smartlcd_nvmem_read(void *panel, unsigned int offset, void *data, size_t len)
{
	return smartlcd_storage(panel, NULL, SMARTLCD_FLASH_READ, offset, data, len, NULL);
}

static int smartlcd_nvmem_write(void *panel, unsigned int offset, void *data, size_t len)
{
	return smartlcd_storage(panel, NULL, SMARTLCD_FLASH_WRITE, offset, data, len, NULL);
}

int smartlcd_nvmem_add(struct smartlcd_classes *classes)
{
	struct smartlcd_panel *panel = classes->panel;
	struct nvmem_config config = {
		.dev = panel->dev,
		.name = KBUILD_MODNAME "-flash",
		.id = panel->index,
		.owner = THIS_MODULE,
		.root_only = true,
		.size = smartlcd_proto_of(panel)->flash_size,
		.word_size = 1,
		.stride = 1,
		.reg_read = smartlcd_nvmem_read,
		.reg_write = smartlcd_nvmem_write,
		.priv = panel,
	};
	struct nvmem_device *nvmem;

	if (classes->nvmem)
		return 0;
	nvmem = nvmem_register(&config);
	if (IS_ERR(nvmem))
		return PTR_ERR(nvmem);
	classes->nvmem = nvmem;
	return 0;
}

void smartlcd_nvmem_remove(struct smartlcd_classes *classes)
{
	if (classes->nvmem)
		nvmem_unregister(classes->nvmem);
	classes->nvmem = NULL;
}
