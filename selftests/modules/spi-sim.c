// SPDX-License-Identifier: GPL-2.0-only
/*
 * For tests only: an SPI controller whose far end is /dev/spi-sim. Opening that
 * adds a controller with an M-Series panel on it, and closing it removes both.
 * The records are those of "smartlcd-sim --protocol mseries-spi".
 */
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>

#define MAX_DATA	512
#define RECORD_DATA	'D'
#define RECORD_INT	'I'

static uint max_hz = 10000000;
module_param(max_hz, uint, 0644);
MODULE_PARM_DESC(max_hz, "The panel's spi-max-frequency");

static uint poll_interval;
module_param(poll_interval, uint, 0444);
MODULE_PARM_DESC(poll_interval, "The panel's poll-interval, or 0 for none");

static char label[64];
module_param_string(label, label, sizeof(label), 0444);
MODULE_PARM_DESC(label, "The panel's label");

static bool interrupt;
module_param(interrupt, bool, 0644);
MODULE_PARM_DESC(interrupt, "The panel's INT pin is wired");

static bool fail;
module_param(fail, bool, 0644);
MODULE_PARM_DESC(fail, "Every transfer fails");

struct spi_sim_record {
	u8 mode;
	u8 bits;
	__be32 hz;
	__be16 len;
	u8 data[MAX_DATA];
} __packed;

enum spi_sim_state { SIM_IDLE, SIM_UNREAD, SIM_UNANSWERED, SIM_CLOSED };

struct spi_sim {
	struct spi_controller *host;
	int irq;
	struct property_entry properties[3];
	struct software_node node;
	wait_queue_head_t wait;
	struct mutex lock;	/* guards the rest */
	enum spi_sim_state state;
	struct spi_sim_record record;
};

static struct miscdevice spi_sim_misc;

static void set_state(struct spi_sim *sim, enum spi_sim_state state)
{
	lockdep_assert_held(&sim->lock);
	WRITE_ONCE(sim->state, state);
	wake_up_all(&sim->wait);
}

/* One record has one set of bus settings, and the chip selected throughout. */
static int gather(struct spi_sim_record *record, struct spi_message *msg)
{
	struct spi_transfer *first, *xfer;
	unsigned int len = 0;

	first = list_first_entry(&msg->transfers, struct spi_transfer, transfer_list);
	memset(record, 0, sizeof(*record));
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		if (xfer->len > MAX_DATA - len || xfer->cs_change ||
		    xfer->speed_hz != first->speed_hz ||
		    xfer->bits_per_word != first->bits_per_word)
			return -EINVAL;
		if (xfer->tx_buf)
			memcpy(record->data + len, xfer->tx_buf, xfer->len);
		len += xfer->len;
	}
	record->mode = msg->spi->mode;
	record->bits = first->bits_per_word;
	record->hz = cpu_to_be32(first->speed_hz);
	record->len = cpu_to_be16(len);
	return 0;
}

static void scatter(const struct spi_sim_record *record, struct spi_message *msg)
{
	struct spi_transfer *xfer;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		if (xfer->rx_buf)
			memcpy(xfer->rx_buf, record->data + msg->actual_length, xfer->len);
		msg->actual_length += xfer->len;
	}
}

static bool is_settled(struct spi_sim *sim)
{
	enum spi_sim_state state = READ_ONCE(sim->state);

	return state == SIM_IDLE || state == SIM_CLOSED;
}

static int spi_sim_transfer(struct spi_controller *host, struct spi_message *msg)
{
	struct spi_sim *sim = spi_controller_get_devdata(host);
	int err;

	mutex_lock(&sim->lock);
	err = sim->state == SIM_CLOSED || READ_ONCE(fail) ? -EIO : gather(&sim->record, msg);
	if (!err) {
		set_state(sim, SIM_UNREAD);
		mutex_unlock(&sim->lock);
		wait_event(sim->wait, is_settled(sim));
		mutex_lock(&sim->lock);
		if (sim->state == SIM_CLOSED)
			err = -EIO;
		else
			scatter(&sim->record, msg);
	}
	mutex_unlock(&sim->lock);
	msg->status = err;
	spi_finalize_current_message(host);
	return 0;
}

static ssize_t spi_sim_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct spi_sim *sim = file->private_data;
	ssize_t len;

	mutex_lock(&sim->lock);
	len = offsetof(struct spi_sim_record, data) + be16_to_cpu(sim->record.len);
	if (sim->state != SIM_UNREAD)
		len = -EAGAIN;
	else if (count < len)
		len = -EINVAL;
	else if (copy_to_user(buf, &sim->record, len))
		len = -EFAULT;
	else
		set_state(sim, SIM_UNANSWERED);
	mutex_unlock(&sim->lock);
	return len;
}

static void pulse_interrupt(struct spi_sim *sim)
{
	unsigned long flags;

	local_irq_save(flags);
	if (sim->irq)
		generic_handle_irq(sim->irq);
	local_irq_restore(flags);
}

static ssize_t spi_sim_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct spi_sim *sim = file->private_data;
	ssize_t result = count;
	char kind;

	if (!count || get_user(kind, buf))
		return -EFAULT;
	mutex_lock(&sim->lock);
	if (kind == RECORD_INT && count == 1)
		pulse_interrupt(sim);
	else if (kind != RECORD_DATA || sim->state != SIM_UNANSWERED ||
		 count - 1 != be16_to_cpu(sim->record.len))
		result = -EINVAL;
	else if (copy_from_user(sim->record.data, buf + 1, min_t(size_t, count - 1, MAX_DATA)))
		result = -EFAULT;
	else
		set_state(sim, SIM_IDLE);
	mutex_unlock(&sim->lock);
	return result;
}

static __poll_t spi_sim_poll(struct file *file, poll_table *wait)
{
	struct spi_sim *sim = file->private_data;

	poll_wait(file, &sim->wait, wait);
	return EPOLLOUT | (READ_ONCE(sim->state) == SIM_UNREAD ? EPOLLIN : 0);
}

static int add_interrupt(struct spi_sim *sim)
{
	int irq = irq_alloc_desc(NUMA_NO_NODE);

	if (irq < 0)
		return irq;
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	irq_clear_status_flags(irq, IRQ_NOREQUEST | IRQ_NOAUTOEN);
	sim->irq = irq;
	return 0;
}

/* The mode is left wrong, for the driver to set. */
static int add_panel(struct spi_sim *sim)
{
	struct spi_board_info info = {
		.modalias = "m-series",
		.max_speed_hz = max_hz,
		.irq = sim->irq,
	};
	struct property_entry *property = sim->properties;

	if (poll_interval)
		*property++ = PROPERTY_ENTRY_U32("poll-interval", poll_interval);
	if (*label)
		*property++ = PROPERTY_ENTRY_STRING("label", label);
#ifdef SOFTWARE_NODE_REFERENCE	/* came with swnode, in 5.13 */
	sim->node.properties = sim->properties;
	info.swnode = &sim->node;
#else
	info.properties = sim->properties;
#endif
	return spi_new_device(sim->host, &info) ? 0 : -ENODEV;
}

static int spi_sim_release(struct inode *inode, struct file *file)
{
	struct spi_sim *sim = file->private_data;

	mutex_lock(&sim->lock);
	set_state(sim, SIM_CLOSED);
	mutex_unlock(&sim->lock);
	if (sim->host)
		spi_unregister_controller(sim->host);
	if (sim->irq)
		irq_free_desc(sim->irq);
	kfree(sim);
	return 0;
}

static int add_host(struct spi_sim *sim)
{
	struct spi_controller *host = __spi_alloc_controller(spi_sim_misc.this_device, 0, false);
	int err;

	if (!host)
		return -ENOMEM;
	spi_controller_set_devdata(host, sim);
	host->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST;
	host->transfer_one_message = spi_sim_transfer;
	err = spi_register_controller(host);
	if (err)
		spi_controller_put(host);
	else
		sim->host = host;
	return err;
}

static int spi_sim_open(struct inode *inode, struct file *file)
{
	struct spi_sim *sim = kzalloc(sizeof(*sim), GFP_KERNEL);
	int err;

	if (!sim)
		return -ENOMEM;
	mutex_init(&sim->lock);
	init_waitqueue_head(&sim->wait);
	file->private_data = sim;
	err = (interrupt ? add_interrupt(sim) : 0) ?: add_host(sim) ?: add_panel(sim);
	if (err)
		spi_sim_release(inode, file);
	return err;
}

static const struct file_operations spi_sim_fops = {
	.owner		= THIS_MODULE,
	.open		= spi_sim_open,
	.release	= spi_sim_release,
	.read		= spi_sim_read,
	.write		= spi_sim_write,
	.poll		= spi_sim_poll,
};

static struct miscdevice spi_sim_misc = {
	.minor	= MISC_DYNAMIC_MINOR,
	.name	= "spi-sim",
	.fops	= &spi_sim_fops,
};
module_misc_device(spi_sim_misc);

MODULE_DESCRIPTION("An SPI controller with smartlcd-sim at its far end");
MODULE_LICENSE("GPL");
