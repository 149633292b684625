# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/touchscreen/ite,it7259.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ITE IT7259 touch controller

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  A capacitive touch controller on I2C. The touchscreen-* properties mean what
  they do for any touchscreen, and describe how the panel lies on the glass.

properties:
  compatible:
    const: ite,it7259

  reg:
    maxItems: 1

  interrupts:
    description: Active at a low level. Without it, the chip is polled.
    maxItems: 1

  vdd-supply:
    description: The supply, 2.8 to 3.3 V.

  ite,display:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The display behind the panel. Positions follow its rotation,
      flip-horizontal and flip-vertical.

  tinyoled,desktop:
    type: boolean
    description: A desktop session may use the panel.

  wakeup-source: true

patternProperties:
  "^touchscreen-(min|size|fuzz)-[xy]$":
    $ref: /schemas/types.yaml#/definitions/uint32

  "^touchscreen-(inverted-[xy]|swapped-x-y)$":
    type: boolean

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        touchscreen@46 {
            compatible = "ite,it7259";
            reg = <0x46>;
            interrupts = <17 8>;
            touchscreen-inverted-x;
        };
    };
