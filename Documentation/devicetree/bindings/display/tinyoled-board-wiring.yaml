# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled-board-wiring.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: The wiring of OLED boards that are sold under the name of their controller

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

properties:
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
    description: The logic supply, which is the only one of many boards.

dependencies:
  spi-max-frequency: [dc-gpios]

additionalProperties: true
