# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled,ssd1362-board.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED boards with an SSD1362

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  Glass of 256x64 pixels in 16 grays, on I2C or 4-wire SPI.

allOf:
  - $ref: tinyoled-common.yaml#
  - $ref: tinyoled-board-wiring.yaml#

properties:
  compatible:
    const: tinyoled,ssd1362-board

  vcc-supply:
    description: The supply of the glass.

  tinyoled,glass:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The maker of the glass, which decides its wiring and its analogue settings.
    enum: [winstar, raystar, futaba, truly-2.8, truly-3.12]
    default: winstar

  tinyoled,swap-pairs:
    type: boolean
    description: The two pixels of a byte are connected the other way round than on that glass.

  solomon,internal-iref:
    type: boolean
    description: The board has no resistor on the IREF pin.

  tinyoled,no-vp-capacitor:
    type: boolean
    description: The board has no capacitor on the VP pin.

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
            compatible = "tinyoled,ssd1362-board";
            reg = <0>;
            dc-gpios = <&gpio 24 0>;
            tinyoled,glass = "futaba";
        };
    };
