/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's optional supply and reset line. It is inline, as two modules share it. */
#ifndef SMARTLCD_POWER_H
#define SMARTLCD_POWER_H

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

/* An assumption, meant to be generous. */
#define SMARTLCD_RESET_MS	50

static inline void smartlcd_supply_off(void *supply)
{
	regulator_disable(supply);
}

static inline void smartlcd_reset_assert(void *reset)
{
	gpiod_set_value_cansleep(reset, 1);
}

/* Starts the panel until @dev is unbound. The link's probes wait for it to boot. */
static inline int smartlcd_power_on(struct device *dev)
{
	struct gpio_desc *reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	struct regulator *supply;
	int err;

	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get the reset line\n");

	supply = devm_regulator_get_optional(dev, "power");
	if (supply != ERR_PTR(-ENODEV)) {
		err = PTR_ERR_OR_ZERO(supply) ?: regulator_enable(supply) ?:
		      devm_add_action_or_reset(dev, smartlcd_supply_off, supply);
		if (err)
			return dev_err_probe(dev, err, "cannot switch the supply on\n");
	}
	if (!reset)
		return 0;

	msleep(SMARTLCD_RESET_MS);
	gpiod_set_value_cansleep(reset, 0);
	return devm_add_action_or_reset(dev, smartlcd_reset_assert, reset);
}

#endif
