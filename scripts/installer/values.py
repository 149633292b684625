# SPDX-License-Identifier: GPL-2.0-only
"""Reads a parameter's value as people write it. doctor-values.c does the same for the doctor."""

import re
from fractions import Fraction

from catalogue import Parameter, is_pi

from . import Refusal

ON = "on", "true", "yes", "y", "1"
OFF = "off", "false", "no", "n", "0"

# The header of a Pi has no higher GPIO.
LAST_ON_HEADER = 27


def _switch(text: str) -> str | None:
    if text in (*ON, "enable", "enabled"):
        return "on"
    return "off" if text in (*OFF, "disable", "disabled", "none") else None


def _word(parameter: Parameter, text: str) -> str | None:
    """A parameter with two choices, one of which means off, may be written as a switch."""
    choices = list(map(str, parameter.choices))
    if text in choices:
        return text

    state = _switch(text)
    same = [choice for choice in choices if (_switch(choice) or "on") == state]
    return same[0] if len(same) == 1 else None


def _address(parameter: Parameter, text: str) -> str | None:
    """i2cdetect leaves out the 0x, and boards are marked with the address and its write bit."""
    for choice in map(int, parameter.choices):
        for number in choice, 2 * choice:
            if re.fullmatch(f"(0x)?0*{number:x}h?|{number}", text):
                return parameter.spell(choice)
    return None


def _number(parameter: Parameter, text: str) -> str | None:
    text = re.sub("[ _]", "", text)
    if parameter.type == "gpio":
        text = re.sub("^(gpio|bcm)", "", text)

    if re.fullmatch("0x[0-9a-f]{1,8}", text):
        number = Fraction(int(text, 16))
    elif found := re.fullmatch(r"([0-9]{1,10}(\.[0-9]{1,6})?)(.*)", text):
        factor = parameter.units.get(found[3]) if found[3] else 1
        # Without a larger unit, a point may as well set off the thousands.
        if not factor or found[2] and factor == 1:
            return None
        number = Fraction(found[1]) * factor
    else:
        return None

    return str(number) if number.denominator == 1 and parameter.tolerates(int(number)) else None


def clean(typed: str) -> str:
    return typed.strip(" \t\"'").lower()


def understand(parameter: Parameter, typed: str | None, board: str) -> str:
    """Returns the value as config.txt spells it. `typed` is None for a name without `=`."""
    text = "on" if typed is None else clean(typed)
    text = parameter.spellings.get(text, text)
    if parameter.type == "switch":
        value = _switch(text)
    else:
        value = {"word": _word, "address": _address}.get(parameter.type, _number)(parameter, text)

    name = parameter.name
    if value is None:
        raise Refusal(f"{name} needs a value" if typed is None
                      else f"'{typed}' is no value for {name}",
                      parameter.hints.get(text, parameter.advice))
    if (parameter.type == "gpio" and int(value) > LAST_ON_HEADER
            and is_pi(board) and "Compute Module" not in board):
        raise Refusal(f"the header of this Pi has no GPIO {value}",
                      f"Give {name} the GPIO's number, from 0 to {LAST_ON_HEADER}, and not its "
                      "place on the header.")
    return value


def firmware_agrees(parameter: Parameter, typed: str | None, value: str) -> bool:
    """Tells whether the firmware, too, reads `typed` as `value`."""
    if parameter.type == "switch":
        # An alternative such as spi0-1 is chosen by its name, whatever value follows.
        return typed is None or typed in ON or typed in OFF and not parameter.one_of
    if parameter.type == "word" or typed is None:
        return typed == value

    # A leading zero makes a number octal.
    return (bool(re.fullmatch("0|[1-9][0-9]*|0[xX][0-9a-fA-F]+", typed))
            and int(typed, 0) == int(value, 0))
