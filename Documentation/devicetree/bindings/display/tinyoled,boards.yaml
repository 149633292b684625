# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled,boards.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common OLED boards

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  Boards that many makers sell under the name of their controller, on I2C or
  4-wire SPI. The compatibles avoid the bare names, which other drivers claim.

allOf:
  - $ref: tinyoled-common.yaml#
  - $ref: tinyoled-board-wiring.yaml#
  - if:
      not:
        properties:
          compatible:
            enum:
              - tinyoled,ssd1306-board
              - tinyoled,ssd1315-board
    then:
      properties:
        solomon,internal-iref: false
        solomon,charge-pump-microvolt: false
  - if:
      not:
        properties:
          compatible:
            enum:
              - tinyoled,ssd1305-board
              - tinyoled,ssd1306-board
              - tinyoled,ssd1315-board
    then:
      properties:
        solomon,height: false
  - if:
      not:
        properties:
          compatible:
            enum:
              - tinyoled,ssd1306-board
    then:
      properties:
        solomon,width: false
        solomon,col-offset:
          maximum: 4
        tinyoled,ssd1316: false
  - if:
      properties:
        compatible:
          enum:
            - tinyoled,sh1106-board
            - waveshare,oled-1in5
    then:
      properties:
        solomon,com-lrremap: false

properties:
  compatible:
    enum:
      - tinyoled,sh1106-board
      - tinyoled,ssd1305-board
      - tinyoled,ssd1306-board
      - tinyoled,ssd1309-board
      - tinyoled,ssd1315-board
      - waveshare,oled-1in5

  vbat-supply:
    description: The input of the charge pump of an SSD1306, SSD1315 or SH1106.

  vcc-supply:
    description: The supply of the glass of a chip that has no pump, or has it off.

  solomon,charge-pump-microvolt:
    description: The output of the charge pump, or 0 for an external VCC.
    enum: [0, 7500000]

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The columns of the glass, a multiple of 8.
    minimum: 16
    maximum: 128
    default: 128

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The rows of the glass, a multiple of 8, or of 32 on an SSD1305. The
      default is 32 on an SSD1305 or SSD1316, and else 64.
    minimum: 16
    maximum: 64

  tinyoled,ssd1316:
    type: boolean
    description: The chip is an SSD1316, on glass of 128x32 pixels.

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The column of RAM at the left edge of a 1-bit glass. The default is 2 on
      an SH1106 and 4 on an SSD1305. Otherwise it centres glass of fewer than
      96 columns, and is 0 for wider glass.
    maximum: 116

  tinyoled,com-pins:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The order in which the rows are connected to the COM pins. The default is
      sequential on an SSD1306 or SSD1315 with at least 96 columns and fewer
      than 64 rows, and otherwise alternating.
    enum: [alternating, sequential]

  solomon,com-lrremap:
    type: boolean
    description: The two sides of the COM pins are swapped.

  solomon,internal-iref:
    type: boolean
    description: The board has an SSD1315 without a resistor on its IREF pin.

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "tinyoled,ssd1306-board";
            reg = <0x3c>;
            solomon,height = <32>;
            rotation = <180>;
        };
    };
