"""Values and activations in a few words, for the post-mortem and the debugger alike."""

from collections.abc import Callable
from typing import Any

from miniloglan.base.diagnostics import visible
from miniloglan.rts.machine.inspection import Inspector, Named
from miniloglan.rts.machine.state import FILE, ID, Record
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module
from miniloglan.syntax.library import concealed

# Of an array or an object in one line; and of a string, or an array of chars.
PARTS_SHOWN, CHARS_SHOWN = 10, 60
_CONCEALED = concealed("")


def title(module: Module) -> str:
    return visible(module.title.removeprefix(_CONCEALED))


def own_variables(inspector: Inspector, record: Record, layer: Module) -> list[Named]:
    """Without those that the library keeps from programs. An output parameter has its variable's value."""
    return [
        each._replace(value=each.value[0][each.value[1]]) if _is_address(each) else each
        for each in inspector.variables(record, layer)
        if not each.name.startswith(_CONCEALED)
    ]


def _is_address(named: Named) -> bool:
    return isinstance(named.value, tuple) and not isinstance(named.type, types.Header)


class Wording:
    """`name_of` tells one record from the others of its module."""

    def __init__(self, inspector: Inspector, name_of: Callable[[Record], str]) -> None:
        self.inspector, self.name_of = inspector, name_of

    def attributes(self, record: Record) -> list[tuple[Module, Named]]:
        """The object's own layer comes first, and then each prefix."""
        module = self.inspector.module_of(record)
        layers = reversed(module.chain if module else ())
        return [(layer, each) for layer in layers for each in own_variables(self.inspector, record, layer)]

    def value(self, value: Any, type: types.Type, depth: int = 1) -> str:
        """With what is in it, down to `depth` references away."""
        if isinstance(value, tuple):
            shape = self.inspector.code.shapes.get(value[0])
            return f"{shape.module.kind} {title(shape.module)}" if shape else "none"
        if not isinstance(value, list):
            return self.inspector.worded(value, type, CHARS_SHOWN)
        if self.inspector.is_array(value):
            return self._array(value, depth)
        if not self.inspector.module_of(value):
            return "a file" if value[ID] == FILE else "none"
        name, attributes = self.name_of(value), self.attributes(value) if depth else []
        shown = [f"{visible(each.name)} = {self._part(each, depth)}" for _, each in attributes[:PARTS_SHOWN]]
        return f"{name} {{{_listed(shown, len(attributes))}}}" if shown else name

    def _array(self, array: Record, depth: int) -> str:
        indices = self.inspector.indices(array)
        bounds = f"array({indices[0]}:{indices[-1]})"
        if not depth:
            return bounds
        if self.inspector.element_type(array) == types.CHAR:
            data = bytes([each.value & 255 for each in self.inspector.elements(array, 0, CHARS_SHOWN)])
            text = visible(data.rstrip(b"\0").decode(errors="replace")).replace('"', '""')
            return f'{bounds} "{text}{"…" * (len(indices) > CHARS_SHOWN)}"'
        shown = [self._part(each, depth) for each in self.inspector.elements(array, 0, PARTS_SHOWN)]
        return f"{bounds} [{_listed(shown, len(indices))}]"

    def _part(self, part: Named, depth: int) -> str:
        return self.value(part.value, part.type, depth - 1)


def _listed(shown: list[str], count: int) -> str:
    return ", ".join(shown + [f"… {count - len(shown):,} more"] * (count > len(shown)))
