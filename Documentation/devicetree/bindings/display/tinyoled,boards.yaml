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
  - if:
      not:
        properties:
          compatible:
            enum:
              - tinyoled,ssd1306-board
              - tinyoled,ssd1315-board
    then:
      properties:
        solomon,height: false
        solomon,internal-iref: false
        solomon,charge-pump-microvolt: false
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
      - tinyoled,ssd1306-board
      - tinyoled,ssd1309-board
      - tinyoled,ssd1315-board
      - waveshare,oled-1in5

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
    description: The default is the datasheet's limit.

  vdd-supply:
    description: The logic supply, which is the Waveshare board's only one.

  vbat-supply:
    description: The input of the charge pump of an SSD1306, SSD1315 or SH1106.

  vcc-supply:
    description: The supply of the glass of an SSD1309, or of a chip whose pump is off.

  solomon,charge-pump-microvolt:
    description: The output of the charge pump, or 0 for an external VCC.
    enum: [0, 7500000]

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The rows of the glass.
    enum: [32, 64]
    default: 64

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The column of RAM at the left edge of a 1-bit glass. The default is 2 on
      an SH1106, and else 0.
    maximum: 4

  tinyoled,com-pins:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The order in which the rows are connected to the COM pins. The default is
      sequential with 32 rows, and otherwise alternating.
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

dependencies:
  spi-max-frequency: [dc-gpios]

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
