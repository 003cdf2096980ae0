"""The library's insides, which pictures and pages leave out unless they are asked for."""

import os
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice, zip_longest
from typing import Any

from miniloglan.base.source import LIBRARY, Source
from miniloglan.diagrams.history import HELD_KEPT
from miniloglan.ir.layout import REFERENCE_ARRAY
from miniloglan.rts.machine.inspection import Inspector
from miniloglan.rts.machine.state import FIRST_ELEMENT, ID, Record
from miniloglan.semantics.modules import Declaration, Module, Variable, declaring_module
from miniloglan.semantics.types import is_reference
from miniloglan.syntax.library import concealed

# The search for what an object holds looks at so many cells from each of its variables.
_CELLS_SEARCHED = 1000


def file_name(source: Source) -> str:
    """A file of the library is not named by where it is installed."""
    if not source.in_library:
        return source.path
    inside = os.path.relpath(os.path.realpath(source.path), os.path.realpath(LIBRARY))
    return f"library/{inside.replace(os.sep, '/')}"


def in_library(declaration: Declaration) -> bool:
    return declaration.name.span.source.in_library


def is_inside(declaration: Declaration) -> bool:
    """Whether it is the library's, and kept from programs."""
    layer, key = declaring_module(declaration), declaration.name.key
    is_protected = layer and any(key in layer.protections.get(word, ()) for word in ("hidden", "close"))
    return in_library(declaration) and (bool(is_protected) or key.startswith(concealed("")))


def is_shown(variable: Variable, module: Module) -> bool:
    """In a record of this module. The library's objects are used by their routines, not by variables."""
    is_state = in_library(variable) and variable.role == "variable" and module.is_class
    return not (is_state or is_inside(variable))


class Holdings:
    """The program's objects that a record keeps in the library's insides. It will `watch` all on the way.

    Its variables take turns, so that a map's keys and values come in pairs.
    """

    def __init__(self, inspector: Inspector, record: Record, watch: Callable[[Record], None]) -> None:
        module = inspector.module_of(record)
        assert module
        self._inspector, self._record, self._module, self._watch = inspector, record, module, watch
        self._seen = {id(record)}

    def __iter__(self) -> Iterator[Record]:
        searches = [
            self._search(values)
            for variable, values in self._cells(self._record)
            if not is_shown(variable, self._module)
        ]
        return (each for turn in zip_longest(*searches) for each in turn if each is not None)

    def _search(self, starts: list[Any]) -> Iterator[Record]:
        pending, budget = [(each, "variable") for each in reversed(starts)], _CELLS_SEARCHED
        while pending and budget > 0:
            value, place = pending.pop()
            if (
                not isinstance(value, list)
                or not value[ID]
                or (id(value) in self._seen and place != "element")
            ):
                continue
            self._seen.add(id(value))
            found = self._inspector.module_of(value)
            if place == "element" or (found and not in_library(found)):
                yield value
                continue
            if value[ID] == REFERENCE_ARRAY:
                inside = value[FIRST_ELEMENT : FIRST_ELEMENT + budget]
            elif found and (place != "variable" or self._is_part(found)):
                inside = [each for _, values in self._cells(value) for each in values]
            else:
                continue
            self._watch(value)
            budget -= len(inside)
            pending += [(each, "attribute" if found else "element") for each in reversed(inside)]

    def _is_part(self, part: Module) -> bool:
        """A simulation holds its queue of events, but a process in that queue does not."""
        return in_library(self._module) or bool(part.enclosing and self._module.has_layer(part.enclosing))

    def _cells(self, record: Record) -> Iterator[tuple[Variable, list[Any]]]:
        module = self._inspector.module_of(record)
        assert module
        for variable, is_ring in _references(module):
            address = self._inspector.addresses(variable.module)[variable]
            yield (
                variable,
                list(islice(self._ring(record, address), HELD_KEPT + 1)) if is_ring else [record[address]],
            )

    def _ring(self, head: Record, address: int) -> Iterator[Record]:
        member = head[address]
        while member is not head and member[ID]:
            self._watch(member)
            yield member
            member = member[address]


@lru_cache
def _references(module: Module) -> list[tuple[Variable, bool]]:
    """A list of SIMSET is a ring. Its head is said to hold the members, and they hold nothing."""
    is_head = any(in_library(layer) and layer.name.span.text == "head" for layer in module.chain)
    variables = [each for layer in module.chain for each in layer.variables if is_reference(each.type)]
    rings = [each for each in variables if in_library(each) and each.name.key.endswith("_in_ring")]
    return [(each, False) for each in variables if each not in rings] + [
        (each, True) for each in rings[:is_head]
    ]
