// SPDX-License-Identifier: GPL-2.0-only
/*
 * An M-Series panel on SPI.
 *
 * The panel acknowledges nothing, so this answers the link itself once a command
 * has gone out and the busy flag is clear. The link's timeout bounds that wait:
 * its next frame, a probe, takes the place of a command that has not gone out.
 */
#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "device.h"
#include "power.h"
#include "proto/mseries/spi.h"

#define DEFAULT_POLL_MS		20
#define MAX_POLL_MS		60000

/* A busy flag is read again after pauses that double, and then at a steady pace. */
#define FIRST_PAUSE_US		100
#define DOUBLINGS		7
#define STEADY_PAUSE_MS		10

/**
 * struct smartlcd_spi - a panel's bus
 * @transport: what the panel knows of it
 * @spi: the chip
 * @device: the panel
 * @poll_ms: between reads of the touch; with an interrupt, at least
 * @irq_masked: the interrupt has fired, and is off until the touch has been read
 * @lock: guards @unsent and @command
 * @unsent: @command waits for the flag
 * @command: the link's latest
 * @work: makes every transfer, and alone uses the members below
 * @answer: what the link gets once the flag is clear again, or 0
 * @busy_reads: how often in a row the flag was set
 * @failing: the last transfer failed
 * @has_touch: @touch has been read
 * @touch: the last that was read
 * @touch_read_at: when, in jiffies
 */
struct smartlcd_spi {
	struct smartlcd_transport transport;
	struct spi_device *spi;
	struct smartlcd_device *device;
	u32 poll_ms;
	bool irq_masked;

	spinlock_t lock;	/* see above */
	bool unsent;
	struct smartlcd_spi_command command;

	struct delayed_work work;
	u8 answer;
	unsigned int busy_reads;
	bool failing;
	bool has_touch;
	u8 touch[SMARTLCD_SPI_TOUCH_LEN];
	unsigned long touch_read_at;
};

static struct smartlcd_spi *to_bus(struct smartlcd_transport *transport)
{
	return container_of(transport, struct smartlcd_spi, transport);
}

static void run_now(struct smartlcd_spi *bus)
{
	mod_delayed_work(system_freezable_wq, &bus->work, 0);
}

static size_t smartlcd_spi_write(struct smartlcd_transport *transport, const u8 *bytes, size_t len)
{
	struct smartlcd_spi *bus = to_bus(transport);

	spin_lock(&bus->lock);
	if (smartlcd_spi_translate(bytes, len, &bus->command))
		WRITE_ONCE(bus->unsent, true);
	spin_unlock(&bus->lock);
	run_now(bus);
	return len;
}

static bool smartlcd_spi_is_sending(struct smartlcd_transport *transport)
{
	return READ_ONCE(to_bus(transport)->unsent);
}

static void smartlcd_spi_flush(struct smartlcd_transport *transport)
{
	struct smartlcd_spi *bus = to_bus(transport);

	spin_lock(&bus->lock);
	WRITE_ONCE(bus->unsent, false);
	spin_unlock(&bus->lock);
}

/* The family has no command that changes the rate. */
static const struct smartlcd_transport_ops smartlcd_spi_ops = {
	.write		= smartlcd_spi_write,
	.is_sending	= smartlcd_spi_is_sending,
	.flush		= smartlcd_spi_flush,
};

static bool transfer(struct smartlcd_spi *bus, const u8 *out, size_t out_len, u8 *in, size_t in_len)
{
	int err = spi_write_then_read(bus->spi, out, out_len, in, in_len);

	if (err && !bus->failing)
		dev_err_ratelimited(&bus->spi->dev, "bus error %d\n", err);
	bus->failing = err;
	return !err;
}

static bool is_ready(struct smartlcd_spi *bus)
{
	u8 code = SMARTLCD_SPI_READ_BUSY, flags;

	if (!transfer(bus, &code, 1, &flags, 1) || flags & SMARTLCD_SPI_BUSY)
		return false;
	bus->busy_reads = 0;
	return true;
}

/* In jiffies, or MAX_JIFFY_OFFSET for never. */
static unsigned long time_to_touch_read(struct smartlcd_spi *bus)
{
	unsigned long period = msecs_to_jiffies(READ_ONCE(bus->poll_ms));

	if (!bus->has_touch)
		return 0;
	if (bus->spi->irq > 0 ? !READ_ONCE(bus->irq_masked) : !period)
		return MAX_JIFFY_OFFSET;
	/* An interrupt that is stuck must not keep the bus to itself. */
	period = period ?: 1;
	return period - min(jiffies - bus->touch_read_at, period);
}

/*
 * Reading a touch may not clear it. So the first that is read is old, and
 * without an interrupt to say otherwise, so is one that has not changed.
 */
static void read_touch(struct smartlcd_spi *bus)
{
	u8 code = SMARTLCD_SPI_READ_TOUCH, touch[SMARTLCD_SPI_TOUCH_LEN];
	bool interrupted = READ_ONCE(bus->irq_masked);

	bus->touch_read_at = jiffies;
	if (transfer(bus, &code, 1, touch, sizeof(touch))) {
		if (bus->has_touch && smartlcd_spi_is_touch(touch) &&
		    (interrupted || memcmp(touch, bus->touch, sizeof(touch))))
			smartlcd_panel_receive(bus->transport.panel, touch, NULL, sizeof(touch));
		memcpy(bus->touch, touch, sizeof(touch));
	}
	bus->has_touch = true;
	if (interrupted) {
		WRITE_ONCE(bus->irq_masked, false);
		enable_irq(bus->spi->irq);
	}
}

static void send_command(struct smartlcd_spi *bus)
{
	struct smartlcd_spi_command command;
	bool unsent;

	spin_lock(&bus->lock);
	unsent = bus->unsent;
	command = bus->command;
	WRITE_ONCE(bus->unsent, false);
	spin_unlock(&bus->lock);

	/* One that fails gets no answer, like a frame that is lost. */
	if (unsent && (!command.len || transfer(bus, command.bytes, command.len, NULL, 0)))
		bus->answer = command.answer;
}

static bool has_command(struct smartlcd_spi *bus)
{
	return bus->answer || READ_ONCE(bus->unsent);
}

/*
 * Takes one step, so that no command goes out on a flag that was read before it
 * came. Returns false if the panel is busy.
 */
static bool serve_command(struct smartlcd_spi *bus)
{
	u8 answer = bus->answer;

	if (!has_command(bus))
		return true;
	if (!is_ready(bus))
		return false;

	bus->answer = 0;
	if (answer)
		smartlcd_panel_receive(bus->transport.panel, &answer, NULL, 1);
	else
		send_command(bus);
	return true;
}

/* Returns false if a read is due and the panel is busy. */
static bool serve_touch(struct smartlcd_spi *bus)
{
	if (time_to_touch_read(bus))
		return true;
	if (!is_ready(bus))
		return false;
	read_touch(bus);
	return true;
}

static void smartlcd_spi_work(struct work_struct *work)
{
	struct smartlcd_spi *bus = container_of(to_delayed_work(work), struct smartlcd_spi, work);
	unsigned long delay = 0, us;

	if (serve_touch(bus) && serve_command(bus)) {
		if (!has_command(bus))
			delay = time_to_touch_read(bus);
	} else if (bus->busy_reads < DOUBLINGS) {
		us = FIRST_PAUSE_US << bus->busy_reads++;
		usleep_range(us, 2 * us);
	} else {
		delay = msecs_to_jiffies(STEADY_PAUSE_MS);
	}
	/* This does not put off a run that was asked for meanwhile. */
	if (delay != MAX_JIFFY_OFFSET)
		queue_delayed_work(system_freezable_wq, &bus->work, delay);
}

/* The panel may be too busy to be read, and the interrupt may be a level. */
static irqreturn_t smartlcd_spi_interrupt(int irq, void *data)
{
	struct smartlcd_spi *bus = data;

	disable_irq_nosync(irq);
	WRITE_ONCE(bus->irq_masked, true);
	run_now(bus);
	return IRQ_HANDLED;
}

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct smartlcd_spi *bus = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(bus->poll_ms));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct smartlcd_spi *bus = dev_get_drvdata(dev);
	u32 ms;
	int err = kstrtou32(buf, 10, &ms);

	if (err)
		return err;
	if (ms > MAX_POLL_MS)
		return -ERANGE;
	WRITE_ONCE(bus->poll_ms, ms);
	run_now(bus);
	return count;
}
static DEVICE_ATTR_RW(poll_interval_ms);

static struct attribute *smartlcd_spi_attrs[] = {
	&dev_attr_poll_interval_ms.attr,
	NULL
};
ATTRIBUTE_GROUPS(smartlcd_spi);

/* The interrupt is off, so once the panel has stopped nothing can queue the work again. */
static void remove_panel(struct smartlcd_spi *bus)
{
	smartlcd_device_stop(bus->device);
	cancel_delayed_work_sync(&bus->work);
	smartlcd_device_remove(bus->device);
}

static int smartlcd_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct smartlcd_spi *bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	int err;

	if (!bus)
		return -ENOMEM;
	bus->spi = spi;
	spin_lock_init(&bus->lock);
	INIT_DELAYED_WORK(&bus->work, smartlcd_spi_work);
	spi_set_drvdata(spi, bus);
	if (device_property_read_u32(dev, "poll-interval", &bus->poll_ms))
		bus->poll_ms = DEFAULT_POLL_MS;
	if (bus->poll_ms > MAX_POLL_MS)
		return dev_err_probe(dev, -ERANGE, "poll-interval is over %u\n", MAX_POLL_MS);

	spi->mode = (spi->mode & ~SPI_LSB_FIRST) | SPI_MODE_3;
	spi->bits_per_word = 8;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)SMARTLCD_SPI_MAX_HZ);
	err = spi_setup(spi);
	if (err)
		return dev_err_probe(dev, err, "cannot set the bus up\n");
	err = smartlcd_power_on(dev);
	if (err)
		return err;

	bus->transport.ops = &smartlcd_spi_ops;
	bus->transport.flags = SMARTLCD_INFO_SPI;
	bus->transport.baud = spi->max_speed_hz;
	bus->device = smartlcd_device_add_child(&bus->transport, dev, SMARTLCD_PROTOCOL_MSERIES);
	if (IS_ERR(bus->device))
		return PTR_ERR(bus->device);

	if (spi->irq > 0)
		err = devm_request_any_context_irq(dev, spi->irq, smartlcd_spi_interrupt, 0,
						   dev_name(dev), bus);
	if (err < 0) {
		remove_panel(bus);
		return dev_err_probe(dev, err, "cannot get the interrupt\n");
	}
	smartlcd_device_start(bus->device);
	return 0;
}

static COMPAT_SPI_REMOVE_RESULT smartlcd_spi_remove(struct spi_device *spi)
{
	if (spi->irq > 0)
		disable_irq(spi->irq);
	remove_panel(spi_get_drvdata(spi));
	return COMPAT_SPI_REMOVE_DONE;
}

static const struct of_device_id smartlcd_spi_of_match[] = {
	{ .compatible = "winstar,m-series" },
	{ }
};
MODULE_DEVICE_TABLE(of, smartlcd_spi_of_match);

static const struct spi_device_id smartlcd_spi_ids[] = {
	{ .name = "m-series" },
	{ }
};
MODULE_DEVICE_TABLE(spi, smartlcd_spi_ids);

static struct spi_driver smartlcd_spi_driver = {
	.driver = {
		.name		= "smartlcd",
		.of_match_table	= smartlcd_spi_of_match,
		.dev_groups	= smartlcd_spi_groups,
	},
	.id_table	= smartlcd_spi_ids,
	.probe		= smartlcd_spi_probe,
	.remove		= smartlcd_spi_remove,
};
module_spi_driver(smartlcd_spi_driver);

MODULE_DESCRIPTION("Winstar M-Series panels on SPI");
MODULE_LICENSE("GPL");
MODULE_VERSION(SMARTLCD_VERSION);
