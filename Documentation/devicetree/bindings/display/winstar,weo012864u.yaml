# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/winstar,weo012864u.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Winstar WEO012864U OLED module

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  A yellow OLED of 128x64 pixels and 16 grays, with a Solomon SSD1357
  controller. Its BS1 and BS2 pins select I2C or 4-wire SPI.

allOf:
  - $ref: tinyoled-common.yaml#

properties:
  compatible:
    const: winstar,weo012864u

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
    description: The datasheet allows 10000000 Hz, which is also the default.

  vdd-supply:
    description: The logic supply, 2.8 to 3.3 V.

  vcc-supply:
    description: The supply of the glass, 8.5 to 9.5 V.

  solomon,pixel-format:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      What travels on the bus. "gray" is 16 grays in 3 bytes a pixel, and "mono"
      is black and white in 1. "gray565" is 16 grays in 2, which the module's
      datasheet does not document.
    enum: [gray, mono, gray565]
    default: gray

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
            compatible = "winstar,weo012864u";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 0>;
            reset-gpios = <&gpio 25 1>;
            solomon,pixel-format = "mono";
        };
    };
