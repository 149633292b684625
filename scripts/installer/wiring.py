# SPDX-License-Identifier: GPL-2.0-only
"""Checks an overlay's bus and pins against the Pi and the rest of config.txt.

doctor-wiring.c does the same for the doctor.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

import catalogue
from catalogue import Feature

from . import Refusal
from .config_lines import Entry
from .overlay import DEFAULT_I2C, Overlay

GPIO_BUS = "i2c_gpio"
SLOW_I2C, FAST_I2C = 100000, 400000


@dataclass(frozen=True)
class Claim:
    pin: int
    owner: str
    """A parameter of ours, a bus, or another project's overlay"""
    is_bus: bool


def _controller(bus: str) -> str:
    return bus.partition("-")[0]


def _number(text: str | None, default: int) -> int:
    return int(text, 0) if text and re.fullmatch("0|[1-9][0-9]*|0x[0-9a-fA-F]+", text) else default


def _claims_of(feature: Feature, entry: Entry | None,
               user: Overlay | None = None) -> Iterator[Claim]:
    owner = _controller(feature.buses[0]) if feature.buses else ""
    pins = dict(feature.pins)
    if entry:
        owner = owner or entry.key.partition("=")[2]
        for word in entry.words:
            if found := re.fullmatch("pins_([0-9]+)_([0-9]+)", word.partition("=")[0]):
                pins = {"first": int(found[1]), "second": int(found[2])}
        pins = {name: _number(entry.setting(name), pin) for name, pin in pins.items()
                if entry.setting(f"no_{name}") is None}
    for name, pin in pins.items():
        if not user or user.value(f"no_{name}") != "on":
            yield Claim(pin, owner, bool(feature.buses))


class Wiring:
    """All that config.txt sets up on one board. A `position` is an index into its entries."""

    def __init__(self, entries: list[Entry], board: str) -> None:
        self.entries = entries
        self.features = [feature for feature in catalogue.pi().features
                         if not catalogue.is_pi(board) or re.search(feature.boards, board)]

    def _feature(self, entry: Entry) -> Feature | None:
        return next((feature for feature in self.features if entry.key in feature.lines), None)

    def _maker(self, bus: str, position: int) -> tuple[Feature | None, Entry | None]:
        """Returns what sets up the controller of a bus, and its entry unless it is built in."""
        makers = [feature for feature in self.features
                  if _controller(bus) in map(_controller, feature.buses)]
        for index, entry in reversed(list(enumerate(self.entries))):
            feature = self._feature(entry)
            if feature and feature in makers and (index < position or not feature.above):
                return feature, entry
        return next((feature for feature in makers if feature.built_in), None), None

    def _place(self, overlay: Overlay, position: int) -> tuple[str, str, Entry | None]:
        maker = self._maker(GPIO_BUS, position)[1] if overlay.bus == GPIO_BUS else None
        return overlay.bus, overlay.value("address"), maker

    def ours(self) -> list[tuple[Entry, Overlay]]:
        """Returns those of our overlays that are certain to apply."""
        return [(entry, overlay) for entry in self.entries
                if entry.line.applies and (overlay := entry.ours)]

    def in_place_of(self, overlay: Overlay) -> list[Entry]:
        """Returns our entries for the bus and address that `overlay` would have as the last."""
        place = self._place(overlay, len(self.entries))
        return [entry for entry, other in self.ours()
                if self._place(other, self.entries.index(entry)) == place]

    def _claims(self, overlay: Overlay, position: int) -> Iterator[Claim]:
        more_buses = [each.frees for each in overlay.entry.parameters.values()
                      if each.frees and overlay.value(each.name) != "on"]
        for bus in dict.fromkeys([overlay.bus, *more_buses]):
            feature, entry = self._maker(bus, position)
            if feature:
                yield from _claims_of(feature, entry, overlay)
        for name, pin in overlay.pins():
            yield Claim(pin, name, False)

    def _check_bus(self, overlay: Overlay, position: int) -> None:
        bus = overlay.bus
        for entry in self.entries:
            if entry.key == "dtoverlay=i2c-gpio" and f"i2c{entry.setting('bus')}" == bus:
                raise Refusal(f"{bus} is made by i2c-gpio in {entry.line.where}",
                              f"Choose it with the parameter {GPIO_BUS}, which takes the last "
                              "i2c-gpio above our line.")

        fit = next((feature for feature in self.features if bus in feature.buses), None)
        if not fit:
            raise Refusal(f"this Pi has no {bus}", "Choose another bus.")

        feature, maker = self._maker(bus, position)
        if maker and feature and bus not in feature.buses:
            raise Refusal(f"{maker.key} in {maker.line.where} does not set up {bus}",
                          "Choose another chip select." if fit.built_in
                          else f"Change that line to {fit.lines[0]}.")
        if not feature:
            raise Refusal(f"{bus} needs the line {fit.lines[0]}", "Add it to config.txt"
                          + (", above any line for this display." if fit.above else "."))

    def _check_rivals(self, overlay: Overlay) -> None:
        address = overlay.value("address")
        for entry in self.entries:
            feature = self._feature(entry)
            if not feature or not feature.takes:
                continue

            bus = [feature.takes, *filter(re.compile("spi[0-9]-[0-9]").fullmatch, entry.words)][-1]
            if bus == overlay.bus and int(address or "0", 0) == _number(entry.setting("address"),
                                                                        feature.address):
                place = f"address {address} on {bus}" if address else bus
                raise Refusal(f"{entry.line.text} in {entry.line.where} also wants {place}",
                              "Remove that line, or put a # before it.")

    def _other_claims(self, own: list[Entry]) -> Iterator[tuple[Entry, Claim]]:
        for index, entry in enumerate(self.entries):
            feature, overlay = self._feature(entry), entry.ours
            if overlay and entry.line.applies and entry not in own:
                yield from ((entry, claim) for claim in self._claims(overlay, index))
            elif feature and entry.key.startswith("dtoverlay="):
                yield from ((entry, claim) for claim in _claims_of(feature, entry))

    def _check_pins(self, overlay: Overlay, own: list[Entry], position: int) -> None:
        def clash(first: Claim, second: Claim) -> bool:
            return first.pin == second.pin and not (first.is_bus and first.owner == second.owner)

        claims = list(self._claims(overlay, position))
        for first, second in itertools.combinations(claims, 2):
            if clash(first, second):
                raise Refusal(f"GPIO {first.pin} is both for {first.owner} and for {second.owner}",
                              _move(overlay, first, second))

        for entry, other in self._other_claims(own):
            for claim in filter(lambda claim: clash(claim, other), claims):
                cure = "Otherwise change that line."
                if ours := entry.ours:
                    cure = ("If that line is a mistake, remove it first: "
                            f"sudo make uninstall OVERLAY={ours.short_text}")
                elif claim.is_bus and other.owner in overlay.entry.parameters:
                    cure = f"The parameter {other.owner} chooses that one."
                raise Refusal(f"GPIO {claim.pin} is both for {claim.owner} and for {other.owner} "
                              f"in {entry.line.where}", f"{_move(overlay, claim)} {cure}")

    def check(self, overlay: Overlay) -> None:
        """Raises a Refusal unless `overlay` can work in the place of our line for its display."""
        own = self.in_place_of(overlay)
        position = self.entries.index(own[-1]) if own else len(self.entries)
        self._check_bus(overlay, position)
        self._check_rivals(overlay)
        self._check_pins(overlay, own, position)

    def _i2c_clock(self, overlay: Overlay) -> int:
        clock = SLOW_I2C
        maker = self._maker(overlay.bus, len(self.entries))[1]
        aliases = {DEFAULT_I2C: "i2c|i2c_arm|i2c1", "i2c0": "i2c_vc|i2c0"}.get(overlay.bus)
        for entry in self.entries:
            other = entry.ours
            if aliases and (found := re.fullmatch(f"dtparam=({aliases})_baudrate=(.*)", entry.key)):
                clock = _number(found[2], clock)
            elif entry is maker:
                clock = _number(entry.setting("baudrate"), clock)
            elif other and other.bus == overlay.bus and entry not in self.in_place_of(overlay):
                clock = _number(other.value("speed"), clock)
        return _number(overlay.value("speed"), clock)

    def notes(self, overlay: Overlay) -> Iterator[str]:
        """Yields what the user should know about a line that works."""
        speed = _number(overlay.given.get("speed"), 0)
        if speed > overlay.entry.hertz:
            yield (f"speed={speed} is above the module's limit of {overlay.entry.hertz}. "
                   "Lower it if the picture is damaged.")
        if (overlay.entry.bus == "i2c" and overlay.bus != GPIO_BUS
                and self._i2c_clock(overlay) == SLOW_I2C):
            yield (f"I2C runs at 100 kHz. The parameter speed={FAST_I2C} is four times as fast, "
                   "if all on the bus can take it.")


def _move(overlay: Overlay, *claims: Claim) -> str:
    """Suggests moving a pin, and prefers one that the user did not choose."""
    movable = sorted((claim.owner for claim in claims if not claim.is_bus),
                     key=overlay.given.__contains__)
    if not movable:
        return "Choose another bus."
    if overlay.entry.parameters[movable[0]].pins:
        return f"Do without the keys: {movable[0]}=off."
    return f"Wire a free GPIO, and give its number as {movable[0]}=N."
