# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/smartlcd.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TOPWAY Smart LCD and Winstar M-Series HMI panels

maintainers:
  - smartlcd developers <smartlcd@example.org>

description:
  Displays with a touch screen and a controller of their own, which take commands
  rather than pixels. The node is a child of a UART. An M-Series panel may instead
  be a child of an SPI controller, and then has a reg.

properties:
  compatible:
    enum:
      - topway,smart-lcd
      - winstar,m-series

  label:
    description: A name for the panel that does not depend on the order of probing.
    pattern: '^[A-Za-z][A-Za-z0-9_-]{0,30}$'

  reset-gpios:
    maxItems: 1

  power-supply: true

  current-speed:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The baud rate at which the panel starts. Without it, 115200 for TOPWAY and
      19200 for M-Series.
    enum: [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200]

  hw-flow-control:
    type: boolean
    description: The panel's BUSY output is wired to the UART's CTS.

  reg:
    maxItems: 1

  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 2000000

  spi-cpha: true
  spi-cpol: true

  interrupts:
    description: The INT pin, taken to mean that there is a touch to read.
    maxItems: 1

  poll-interval:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Milliseconds between reads of the touch screen, or 0 for none. With an
      interrupt, the least time between them.
    default: 20
    maximum: 60000

required:
  - compatible

if:
  required:
    - reg
then:
  properties:
    compatible:
      const: winstar,m-series
    current-speed: false
    hw-flow-control: false
else:
  properties:
    spi-max-frequency: false
    spi-cpha: false
    spi-cpol: false
    interrupts: false
    poll-interval: false

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "topway,smart-lcd";
            label = "front";
            current-speed = <115200>;
            hw-flow-control;
            reset-gpios = <&gpio 23 1>;
            power-supply = <&panel_power>;
        };
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "winstar,m-series";
            reg = <0>;
            spi-max-frequency = <2000000>;
            spi-cpha;
            spi-cpol;
            poll-interval = <20>;
        };
    };
