// SPDX-License-Identifier: GPL-2.0-only
/*
 * For tests only: while this is loaded, a system suspend passes over the virtio
 * devices. The guest's files come through 9p, which does not survive their reset.
 */
#include <linux/module.h>
#include <linux/pci.h>

static void keep_awake(bool awake)
{
	struct pci_dev *pci = NULL;

	while ((pci = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, PCI_ANY_ID, pci)))
		dev_pm_syscore_device(&pci->dev, awake);
}

static int __init virtio_awake_init(void)
{
	keep_awake(true);
	return 0;
}
module_init(virtio_awake_init);

static void __exit virtio_awake_exit(void)
{
	keep_awake(false);
}
module_exit(virtio_awake_exit);

MODULE_DESCRIPTION("Keep virtio devices out of system suspend, for smartlcd's tests");
MODULE_LICENSE("GPL");
