// SPDX-License-Identifier: GPL-2.0-only
/* A panel that the firmware describes as the child of a UART. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/serdev.h>

#include "compat.h"
#include "device.h"
#include "power.h"

#define DRAIN_JIFFIES	HZ

struct smartlcd_serdev_family {
	enum smartlcd_protocol protocol;
	u32 baud;
};

/**
 * struct smartlcd_serdev - a panel's UART
 * @transport: what the panel knows of it
 * @serdev: the port
 * @device: NULL until the panel exists, which is after the port has been opened
 */
struct smartlcd_serdev {
	struct smartlcd_transport transport;
	struct serdev_device *serdev;
	struct smartlcd_device *device;
};

static struct serdev_device *to_serdev(struct smartlcd_transport *transport)
{
	return container_of(transport, struct smartlcd_serdev, transport)->serdev;
}

static size_t smartlcd_serdev_write(struct smartlcd_transport *transport, const u8 *bytes,
				    size_t len)
{
	return max(serdev_device_write_buf(to_serdev(transport), bytes, len), 0);
}

/* serdev does not say what the port still holds, but only CTS can hold it back. */
static bool smartlcd_serdev_is_sending(struct smartlcd_transport *transport)
{
	return transport->crtscts && !serdev_device_get_cts(to_serdev(transport));
}

static void smartlcd_serdev_flush(struct smartlcd_transport *transport)
{
	serdev_device_write_flush(to_serdev(transport));
}

static void smartlcd_serdev_set_baud(struct smartlcd_transport *transport, u32 baud)
{
	struct serdev_device *serdev = to_serdev(transport);

	serdev_device_wait_until_sent(serdev, DRAIN_JIFFIES);
	smartlcd_panel_note_line(transport->panel, serdev_device_set_baudrate(serdev, baud),
				 transport->crtscts);
}

static const struct smartlcd_transport_ops smartlcd_serdev_ops = {
	.write		= smartlcd_serdev_write,
	.is_sending	= smartlcd_serdev_is_sending,
	.flush		= smartlcd_serdev_flush,
	.set_baud	= smartlcd_serdev_set_baud,
};

static struct smartlcd_panel *panel_of(struct serdev_device *serdev)
{
	struct smartlcd_serdev *port = serdev_device_get_drvdata(serdev);

	/* Pairs with the release in smartlcd_serdev_probe(). */
	return smp_load_acquire(&port->device) ? port->transport.panel : NULL;
}

static COMPAT_SERDEV_RX_RESULT smartlcd_serdev_receive(struct serdev_device *serdev,
						       const u8 *bytes, size_t len)
{
	struct smartlcd_panel *panel = panel_of(serdev);

	if (panel)
		smartlcd_panel_receive(panel, bytes, NULL, len);
	return len;
}

static void smartlcd_serdev_wakeup(struct serdev_device *serdev)
{
	struct smartlcd_panel *panel = panel_of(serdev);

	if (panel)
		smartlcd_panel_wakeup(panel);
}

static const struct serdev_device_ops smartlcd_serdev_client_ops = {
	.receive_buf	= smartlcd_serdev_receive,
	.write_wakeup	= smartlcd_serdev_wakeup,
};

static int smartlcd_serdev_probe(struct serdev_device *serdev)
{
	struct device *dev = &serdev->dev;
	const struct smartlcd_serdev_family *family = device_get_match_data(dev);
	struct smartlcd_transport *transport;
	struct smartlcd_device *device;
	struct smartlcd_serdev *port;
	u32 baud;
	int err;

	if (!family)
		return -ENODEV;
	if (device_property_read_u32(dev, "current-speed", &baud))
		baud = family->baud;
	if (!baud)
		return dev_err_probe(dev, -EINVAL, "current-speed is 0\n");

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;
	port->serdev = serdev;
	transport = &port->transport;
	transport->ops = &smartlcd_serdev_ops;
	transport->flags = SMARTLCD_INFO_SERDEV;
	transport->crtscts = device_property_present(dev, "hw-flow-control");
	serdev_device_set_drvdata(serdev, port);
	serdev_device_set_client_ops(serdev, &smartlcd_serdev_client_ops);

	err = smartlcd_power_on(dev);
	if (err)
		return err;
	err = serdev_device_open(serdev);
	if (err)
		return dev_err_probe(dev, err, "cannot open the port\n");
	serdev_device_set_flow_control(serdev, transport->crtscts);
	transport->baud = serdev_device_set_baudrate(serdev, baud);

	device = smartlcd_device_add_child(transport, dev, family->protocol);
	if (IS_ERR(device)) {
		serdev_device_close(serdev);
		return PTR_ERR(device);
	}
	/* The port may be calling us already. */
	smp_store_release(&port->device, device);
	smartlcd_device_start(device);
	return 0;
}

static void smartlcd_serdev_remove(struct serdev_device *serdev)
{
	struct smartlcd_serdev *port = serdev_device_get_drvdata(serdev);

	smartlcd_device_stop(port->device);
	/* Closing would wait half a minute for bytes that CTS holds back. */
	serdev_device_wait_until_sent(serdev, DRAIN_JIFFIES);
	serdev_device_write_flush(serdev);
	serdev_device_close(serdev);
	smartlcd_device_remove(port->device);
}

static const struct smartlcd_serdev_family topway = { SMARTLCD_PROTOCOL_TOPWAY, 115200 };
static const struct smartlcd_serdev_family mseries = { SMARTLCD_PROTOCOL_MSERIES, 19200 };

static const struct of_device_id smartlcd_serdev_of_match[] = {
	{ .compatible = "topway,smart-lcd", .data = &topway },
	{ .compatible = "winstar,m-series", .data = &mseries },
	{ }
};
MODULE_DEVICE_TABLE(of, smartlcd_serdev_of_match);

static struct serdev_device_driver smartlcd_serdev_driver = {
	.driver = {
		.name		= "smartlcd",
		.of_match_table	= smartlcd_serdev_of_match,
	},
	.probe	= smartlcd_serdev_probe,
	.remove	= smartlcd_serdev_remove,
};
module_serdev_device_driver(smartlcd_serdev_driver);

MODULE_DESCRIPTION("TOPWAY Smart LCD and Winstar M-Series panels on a serdev port");
MODULE_LICENSE("GPL");
MODULE_VERSION(SMARTLCD_VERSION);
