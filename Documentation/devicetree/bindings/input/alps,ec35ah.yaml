# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/alps,ec35ah.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Alps EC35AH ring encoder

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

description:
  A knob with 30 detents a turn and three phases. At each detent one contact is
  closed. Its properties are those of rotary-encoder.

properties:
  compatible:
    const: alps,ec35ah

  gpios:
    description:
      The contacts A, B and C, active when closed. Each needs a pull-up and an
      interrupt. The count goes up when they close in the order A, B, C.
    minItems: 3
    maxItems: 3

  linux,axis:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The code of the axis.
    default: 0

  rotary-encoder,relative-axis:
    type: boolean
    description: Report each click, not a position.

  rotary-encoder,steps:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The clicks from one end of an absolute axis to the other.
    minimum: 1
    maximum: 65535
    default: 30

  rotary-encoder,rollover:
    type: boolean
    description: An absolute axis wraps to 0 where it would reach its steps.

  wakeup-source: true

required:
  - compatible
  - gpios

additionalProperties: false

examples:
  - |
    knob {
        compatible = "alps,ec35ah";
        gpios = <&gpio 5 1>, <&gpio 6 1>, <&gpio 13 1>;
        rotary-encoder,relative-axis;
    };
