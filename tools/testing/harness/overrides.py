# SPDX-License-Identifier: GPL-2.0-only
"""Applies parameters to an overlay, as the Raspberry Pi's firmware does.

Debian has no dtmerge, and fdtoverlay ignores __overrides__. This knows the
forms that the project's overlays use, and refuses any other.
"""

import re
from collections.abc import Iterator

import libfdt

from .host import HarnessError

VALUE = r"(=(?P<fixed>[\w,/@-]+)|\{(?P<table>.*)\})?"
CELL = re.compile(rf"(?P<name>[\w,#-]+):(?P<offset>\d+){VALUE}")
TEXT = re.compile(rf"(?P<name>[\w,#-]+)(?P<boolean>[?!])?{VALUE}")
SWITCHES = re.compile(r"([-+=!]\d+)+")
BOOLEANS = {"": True, "on": True, "1": True, "off": False, "0": False}

QUIET = libfdt.QUIET_NOTFOUND


def properties(tree: libfdt.Fdt, path: str) -> dict[str, bytes]:
    found = {}
    node = tree.path_offset(path, QUIET)
    offset = tree.first_property_offset(node, QUIET) if node >= 0 else -1
    while offset >= 0:
        entry = tree.get_property_by_offset(offset)
        found[entry.name] = bytes(entry)
        offset = tree.next_property_offset(offset, QUIET)
    return found


def _path(tree: libfdt.Fdt, node: int) -> str:
    return f"{_path(tree, tree.parent_offset(node))}/{tree.get_name(node)}" if node else ""


def _rename(tree: libfdt.Fdt, path: str, name: str) -> None:
    """Renames a node if it exists, also in the tables that refer to it by path."""
    for copy in path, f"/__local_fixups__{path}":
        node = tree.path_offset(copy, QUIET)
        if node >= 0:
            tree.set_name(node, name)

    old = re.compile(re.escape(path).encode() + rb"(?=[/:\0])")
    new = f"{path.rpartition('/')[0]}/{name}".encode()
    for table in "/__fixups__", "/__symbols__":
        for label, paths in properties(tree, table).items():
            tree.setprop(tree.path_offset(table), label, old.sub(new, paths))


def _switch_fragments(tree: libfdt.Fdt, switches: str, value: str) -> None:
    for sign, number in re.findall(r"(\D)(\d+)", switches):
        on = sign == "+" if sign in "+-" else BOOLEANS[value] == (sign == "=")
        old, new = ("__dormant__", "__overlay__") if on else ("__overlay__", "__dormant__")
        _rename(tree, f"/fragment@{number}/{old}", new)


def _choose(target: re.Match[str], value: str) -> str:
    """What the target makes of the user's value"""
    if not target["table"]:
        return target["fixed"] or value
    table = {key: choice or key for key, _, choice
             in (entry.partition("=") for entry in target["table"].split(","))}
    return table[value if value in table else ""]


def _set_cell(tree: libfdt.Fdt, node: int, cell: re.Match[str], value: str) -> None:
    number = int(_choose(cell, value), 0)
    path, start = _path(tree, node), int(cell["offset"])
    content = properties(tree, path).get(cell["name"], b"").ljust(start + 4, b"\0")
    tree.setprop(node, cell["name"],
                 content[:start] + number.to_bytes(4, "big") + content[start + 4:])
    if cell["name"] == "reg":
        _rename(tree, path, f"{tree.get_name(node).partition('@')[0]}@{number:x}")


def _set_text(tree: libfdt.Fdt, node: int, text: re.Match[str], value: str) -> None:
    name, value = text["name"], _choose(text, value)
    if name == "name":
        _rename(tree, _path(tree, node), value)
    elif not text["boolean"]:
        tree.setprop_str(node, name, value)
    else:
        tree.delprop(node, name, QUIET)
        if BOOLEANS[value] == (text["boolean"] == "?"):
            tree.setprop(node, name, b"")

        # The firmware has resolved the labels by now, and fdtoverlay has not.
        place = f"{_path(tree, node)}:{name}:".encode()
        for label, users in properties(tree, "/__fixups__").items():
            kept = [user + b"\0" for user in users.split(b"\0")[:-1] if not user.startswith(place)]
            tree.delprop(tree.path_offset("/__fixups__"), label)
            if kept:
                tree.setprop(tree.path_offset("/__fixups__"), label, b"".join(kept))


def _dormant_fragments(tree: libfdt.Fdt) -> list[str]:
    return [f"/fragment@{number}" for number in range(100)
            if tree.path_offset(f"/fragment@{number}/__dormant__", QUIET) >= 0]


def _targets(declaration: bytes) -> Iterator[tuple[int, str]]:
    while declaration:
        target, _, rest = declaration[4:].partition(b"\0")
        yield int.from_bytes(declaration[:4], "big"), target.decode()
        declaration = rest


def parameter_names(overlay: bytes) -> set[str]:
    return set(properties(libfdt.Fdt(overlay), "/__overrides__"))


def with_parameters(overlay: bytes, parameters: list[str]) -> bytes:
    tree = libfdt.Fdt(overlay)
    tree.resize(2 * len(overlay))
    declarations = properties(tree, "/__overrides__")
    dormant = _dormant_fragments(tree)

    for parameter in parameters:
        name, _, value = parameter.partition("=")
        if name not in declarations:
            raise HarnessError(f"the overlay has no parameter '{name}'")
        for phandle, target in _targets(declarations[name]):
            try:
                if not phandle and SWITCHES.fullmatch(target):
                    _switch_fragments(tree, target, value)
                elif cell := CELL.fullmatch(target):
                    _set_cell(tree, tree.node_offset_by_phandle(phandle), cell, value)
                elif text := TEXT.fullmatch(target):
                    _set_text(tree, tree.node_offset_by_phandle(phandle), text, value)
                else:
                    raise HarnessError(f"'{name}' uses an unknown form of override: {target}")
            except (KeyError, ValueError, OverflowError) as error:
                raise HarnessError(f"'{value}' is no value for '{name}'") from error

    # Only the firmware can wake a fragment, and it does not copy that fragment's phandle. The
    # other fragments stay as they were compiled, since U-Boot applies them in that form.
    for fragment in dormant:
        if "phandle" in properties(tree, f"{fragment}/__overlay__"):
            tree.delprop(tree.path_offset(f"{fragment}/__overlay__"), "phandle")
    tree.pack()
    return bytes(tree.as_bytearray())
