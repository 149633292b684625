# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/tinyoled-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Properties of every small OLED module

maintainers:
  - The tinyoled project <maintainers@tinyoled.invalid>

properties:
  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Turns the picture counter-clockwise on the glass.
    enum: [0, 90, 180, 270]
    default: 0

  flip-horizontal:
    type: boolean
    description: Swaps the picture's left and right, before it is turned.

  flip-vertical:
    type: boolean
    description: Swaps the picture's top and bottom, before it is turned.

  tinyoled,invert:
    type: boolean
    description: Light and dark are swapped, until the user changes that.

  tinyoled,dither:
    $ref: /schemas/types.yaml#/definitions/string
    description: How grays that the glass lacks are shown, until the user changes it.
    enum: [none, ordered]
    default: none

  tinyoled,scroll:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      With "none" the start line stays at 0, and only the rows of RAM that are on
      the glass are used. That suits clones with less RAM. With "all" the chip
      also scrolls in the ways that its datasheet lists without showing their
      effect.
    enum: [rows, none, all]
    default: rows

  tinyoled,scroll-reversed:
    type: boolean
    description: The chip's commands for a shift by one column run the other way.

  tinyoled,refresh-sec:
    description: How often settings and RAM are sent again; 0 is never.
    maximum: 604800
    default: 60

  tinyoled,shift-sec:
    description: How often the picture moves by a step; 0 is never.
    maximum: 604800
    default: 0

  tinyoled,idle-sec:
    description: How long a still picture stays lit; 0 is for ever.
    maximum: 604800
    default: 0

  tinyoled,bpp:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bits of a pixel in the framebuffer, until a program changes them.
    enum: [1, 8, 16, 32]

  tinyoled,console:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Whether the text console makes way for programs, shares the display with
      them, or stays off it, until the user changes that.
    enum: [auto, share, "off"]
    default: auto

  tinyoled,desktop:
    type: boolean
    description: A desktop session may use the display as a monitor.

additionalProperties: true
