# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/winstar,wea160128b.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Winstar WEA160128B OLED module

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  A white OLED of 160x128 pixels and 16 grays, with a CH1120 controller on
  4-wire SPI. The controller's datasheet demands a reset pulse after power-up.

allOf:
  - $ref: tinyoled-common.yaml#

properties:
  compatible:
    const: winstar,wea160128b

  reg:
    maxItems: 1

  dc-gpios:
    description: The A0 pin, high for data.
    maxItems: 1

  reset-gpios:
    description: The RES# pin, active low.
    maxItems: 1

  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The datasheet allows 20000000 Hz. The default is 10000000 Hz.

  vdd-supply:
    description: The only supply; 3.3 V for signals of 3.3 V.

  tinyoled,pixel-format:
    $ref: /schemas/types.yaml#/definitions/string
    description: What travels on the bus, 16 grays in 4 bits a pixel or black and white in 1.
    enum: [gray, mono]
    default: gray

required:
  - compatible
  - reg
  - dc-gpios

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "winstar,wea160128b";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 0>;
            reset-gpios = <&gpio 25 1>;
        };
    };
