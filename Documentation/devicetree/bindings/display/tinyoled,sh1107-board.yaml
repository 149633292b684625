# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled,sh1107-board.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED boards with an SH1107

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  Glass of up to 128x128 pixels in 1 bit, on I2C or 4-wire SPI. Its shorter side
  hangs on the COM lines.

allOf:
  - $ref: tinyoled-common.yaml#
  - $ref: tinyoled-board-wiring.yaml#

properties:
  compatible:
    const: tinyoled,sh1107-board

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The columns of the glass, a multiple of 16.
    minimum: 16
    maximum: 128
    default: 128

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The rows of the glass, a multiple of 16.
    minimum: 16
    maximum: 128
    default: 128

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The display offset. The default suits glass that is centred on the COM lines.
    maximum: 127

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "tinyoled,sh1107-board";
            reg = <0>;
            dc-gpios = <&gpio 24 0>;
            solomon,height = <64>;
        };
    };
