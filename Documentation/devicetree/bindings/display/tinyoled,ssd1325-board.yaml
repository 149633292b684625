# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled,ssd1325-board.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED boards with an SSD1325

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  Glass of 128x64 pixels in 16 grays, on 4-wire SPI.

allOf:
  - $ref: tinyoled-common.yaml#
  - $ref: tinyoled-board-wiring.yaml#

properties:
  compatible:
    const: tinyoled,ssd1325-board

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
            compatible = "tinyoled,ssd1325-board";
            reg = <0>;
            dc-gpios = <&gpio 24 0>;
            reset-gpios = <&gpio 25 1>;
        };
    };
