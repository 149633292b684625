# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/amson,acm041b.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Amson ACM041B OLED module

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  An OLED of 128x64 pixels and 1 bit a pixel behind a microcontroller, which
  takes bitmaps and drawing commands on a UART at 115200 baud.

allOf:
  - $ref: tinyoled-common.yaml#

properties:
  compatible:
    const: amson,acm041b

  vdd-supply:
    description: The only supply, 4.5 to 5 V.

  amson,bitmap-layout:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The order of a bitmap's pixels, which the datasheet leaves out. In "rows" a
      byte is 8 pixels side by side, bit 7 leftmost. In "pages" it is 8 stacked
      pixels, bit 0 on top.
    enum: [rows, pages]
    default: rows

  amson,starts-in-at-mode:
    type: boolean
    description: The firmware powers up in AT mode, and must be told to leave it.

  amson,shows-bitmap-at-once:
    type: boolean
    description: The firmware shows a bitmap without the command D1 after it.

  max-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The greatest level that the firmware takes.
    minimum: 1
    maximum: 255
    default: 11

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    serial {
        display {
            compatible = "amson,acm041b";
            amson,bitmap-layout = "pages";
        };
    };
