# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled,ssd1322-board.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED boards with an SSD1322

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  Glass of 256x64 or 128x64 pixels in 16 grays, on 4-wire SPI.

allOf:
  - $ref: tinyoled-common.yaml#
  - $ref: tinyoled-board-wiring.yaml#

properties:
  compatible:
    const: tinyoled,ssd1322-board

  tinyoled,glass:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The usual 3.12-inch glass, that of Newhaven's NHD-2.7-12864WD with 128
      columns, or ZJY's 2.7-inch glass.
    enum: ["3.12", nhd-2.7, zjy]
    default: "3.12"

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
            compatible = "tinyoled,ssd1322-board";
            reg = <0>;
            dc-gpios = <&gpio 24 0>;
            tinyoled,glass = "nhd-2.7";
        };
    };
