# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/osptek,oed042-7240w006.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Osptek OED042-7240W006 OLED module

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  A white OLED of 72x40 pixels and 1 bit a pixel, with a Solomon SSD1315
  controller. Its BS1 pin selects I2C or 4-wire SPI. The glass is driven either
  by the controller's charge pump, from VBAT, or by an external VCC.

allOf:
  - $ref: tinyoled-common.yaml#

properties:
  compatible:
    const: osptek,oed042-7240w006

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
    description: The datasheet allows 3333333 Hz, which is also the default.

  spi-cpha:
    type: boolean
    description: With spi-cpol, selects mode 3 in place of mode 0.

  spi-cpol:
    type: boolean
    description: See spi-cpha.

  vdd-supply:
    description: The logic supply, 1.65 to 3.3 V.

  vbat-supply:
    description: The input of the charge pump.

  vcc-supply:
    description: The supply of the glass when the pump is off, 8.5 to 9.5 V.

  solomon,charge-pump-microvolt:
    description:
      The output of the charge pump, or 0 for an external VCC. 7.5 V needs a
      VBAT of 3.0 V, 8.5 V one of 3.6 V, and 9 V one of 3.8 V. The default is
      0 with a vcc-supply, and 7500000 without.
    enum: [0, 7500000, 8500000, 9000000]

required:
  - compatible
  - reg

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]
  spi-max-frequency: [dc-gpios]

if:
  required:
    - vcc-supply
then:
  properties:
    solomon,charge-pump-microvolt:
      const: 0

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "osptek,oed042-7240w006";
            reg = <0x3c>;
            reset-gpios = <&gpio 25 1>;
            vdd-supply = <&vdd_3v3>;
            vbat-supply = <&vbat_4v0>;
            solomon,charge-pump-microvolt = <9000000>;
        };
    };
