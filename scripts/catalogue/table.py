# SPDX-License-Identifier: GPL-2.0-only
"""Takes values of known types out of a TOML file, and names the place of any mistake."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from .entries import CatalogueError

T = TypeVar("T")


class Table:
    """A table of a TOML file. Each key is taken out once, so that unknown keys remain."""

    def __init__(self, where: str, content: dict[str, Any]) -> None:
        self.where = where
        self.content = dict(content)

    def refuse(self, cause: str) -> NoReturn:
        raise CatalogueError(f"{self.where}: {cause}")

    def take(self, key: str, kind: type[T], default: T | None = None) -> T:
        value = self.content.pop(key, default)
        if value is None:
            self.refuse(f"'{key}' is missing")
        if not isinstance(value, kind):
            self.refuse(f"'{key}' must be of type {kind.__name__}")
        return value

    def words(self, key: str) -> tuple[str, ...]:
        values = self.take(key, list, [])
        if not all(isinstance(value, str) for value in values):
            self.refuse(f"'{key}' must be a list of strings")
        return tuple(values)

    def digits(self, key: str) -> tuple[int, ...]:
        values = self.take(key, list, [])
        if not all(value in range(16) for value in values):
            self.refuse(f"'{key}' must be a list of numbers from 0 to 15")
        return tuple(values)

    def pair(self, key: str, default: tuple[int, int] | None = None) -> tuple[int, int]:
        values = self.take(key, list, list(default) if default else None)
        if len(values) != 2 or not all(isinstance(value, int) for value in values):
            self.refuse(f"'{key}' must be two numbers")
        return values[0], values[1]

    def mapping(self, key: str, kind: type[T]) -> dict[str, T]:
        table = self.table(key)
        return {name: table.take(name, kind) for name in list(table.content)}

    def table(self, key: str) -> "Table":
        return Table(f"{self.where}, {key}", self.take(key, dict, {}))

    def tables(self) -> Iterator[tuple[str, "Table"]]:
        for key in list(self.content):
            yield key, self.table(key)

    def finish(self) -> None:
        for key in self.content:
            self.refuse(f"the key '{key}' is unknown")


def open_table(path: Path) -> Table:
    try:
        return Table(str(path), tomllib.loads(path.read_text(encoding="utf-8")))
    except tomllib.TOMLDecodeError as error:
        raise CatalogueError(f"{path}: {error}") from error
