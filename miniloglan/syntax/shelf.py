"""The trees of one file's units, kept in the user's cache from one run to the next.

A tree is found by the whole text of its unit, and its spans count from the unit's start, so it serves
wherever an edit has moved the unit. It is kept as plain tuples, lists, strings and numbers.
"""

import marshal
import os
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from attrs import fields

from miniloglan.base.cache import Cache, digest
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Span
from miniloglan.syntax import tree

_KINDS = {kind.__name__: kind for kind in tree.KINDS}
_FIELDS = {
    kind: [each.name for each in fields(kind) if each.init and not each.kw_only] for kind in tree.KINDS
}


class Shelf:
    """`save` keeps the units that were taken or put since it was opened, and so drops those that are gone."""

    def __init__(self, path: str, dialect: Dialect) -> None:
        self._cache = Cache()
        self._key = digest("units", _our_code(), dialect.name, str(dialect.bits), os.path.realpath(path))
        self._old: dict[str, Any] = {}
        self._new: dict[str, Any] = {}
        if kept := self._cache.file(self._key):
            with suppress(OSError), open(kept, "rb") as file:  # another run may have needed the room
                self._old = marshal.loads(file.read())

    def take(self, place: Span) -> tree.Module | None:
        """The tree of the unit that stands there."""
        text = place.text
        if text not in self._old:
            return None
        self._new[text] = self._old[text]
        unit: tree.Module = _unpacked(self._old[text], place)
        return unit

    def put(self, unit: tree.Module) -> None:
        if self._cache.usable:
            self._new[unit.span.text] = _packed(unit, unit.span.start)

    def save(self) -> None:
        if self._new.keys() - self._old.keys():
            with suppress(ValueError):  # a tree too deep for marshal
                self._cache.set_file(self._key, marshal.dumps(self._new))


def _packed(value: Any, origin: int) -> Any:
    """A node becomes a tuple of its kind, its span and its fields, and a tuple becomes a list."""
    if isinstance(value, tuple):
        return [_packed(item, origin) for item in value]
    if not isinstance(value, tree.Node):
        return value
    parts = [_packed(getattr(value, name), origin) for name in _FIELDS[type(value)]]
    if isinstance(value, tree.Module):
        parts += [value.keyword.start - origin, value.keyword.end - origin]
    return type(value).__name__, value.span.start - origin, value.span.end - origin, parts


def _unpacked(unit: Any, place: Span) -> Any:
    source, origin = place.source, place.start

    def unpack(values: list[Any]) -> list[Any]:
        made = []
        for value in values:
            if type(value) is tuple:
                kind, start, end, parts = value
                span = Span(source, origin + start, origin + end)
                if kind == "Module":
                    keyword = Span(source, origin + parts[-2], origin + parts[-1])
                    value = tree.Module(*unpack(parts[:-2]), span=span, keyword=keyword)
                else:
                    value = _KINDS[kind](
                        *(parts if kind in ("Name", "Literal") else unpack(parts)), span=span
                    )
            elif type(value) is list:
                value = tuple(unpack(value))
            made.append(value)
        return made

    return unpack([unit])[0]


@cache
def _our_code() -> str:
    """Changes with anything that has a part in making a tree."""
    package = os.path.dirname(os.path.dirname(__file__))
    parts: list[str | bytes] = [sys.version]
    for folder in "base", "syntax":
        for path in sorted(each.path for each in os.scandir(os.path.join(package, folder)) if each.is_file()):
            with open(path, "rb") as file:
                parts.append(file.read())
    return digest(*parts)
