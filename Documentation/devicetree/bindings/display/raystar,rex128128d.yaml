# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/raystar,rex128128d.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Display of the Raystar REX128128D OLED module

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  A round white OLED of 128x128 pixels and 16 grays, with a Solomon SSD1327
  controller. Its BS1 pin selects I2C or 4-wire SPI.

allOf:
  - $ref: tinyoled-common.yaml#

properties:
  compatible:
    const: raystar,rex128128d

  reg:
    maxItems: 1

  dc-gpios:
    description: The D/C# pin, high for data. SPI needs it; I2C does not use it.
    maxItems: 1

  reset-gpios:
    description: The RES# pin, active low.
    maxItems: 1

  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The datasheet allows 6250000 Hz, which is also the default.

  vci-supply:
    description: The logic supply, 2.8 to 3.3 V.

  vcc-supply:
    description: The supply of the glass, 14 to 15 V.

required:
  - compatible
  - reg

dependencies:
  spi-max-frequency: [dc-gpios]

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "raystar,rex128128d";
            reg = <0>;
            spi-max-frequency = <6250000>;
            dc-gpios = <&gpio 24 0>;
            reset-gpios = <&gpio 25 1>;
            vci-supply = <&vdd_3v3>;
            vcc-supply = <&boost_14v5>;
        };
    };
