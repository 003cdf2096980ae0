"""What an editor sees of a run that stands still: frames, scopes and variables, each known by a number."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from miniloglan.base.diagnostics import visible
from miniloglan.debugger.stepping import Stepper
from miniloglan.debugger.wire import Arguments, Client, Json, Refusal
from miniloglan.debugger.wording import own_variables, title
from miniloglan.rts.machine.activations import Frame
from miniloglan.rts.machine.inspection import Named
from miniloglan.rts.machine.state import Record
from miniloglan.semantics import types
from miniloglan.semantics.binding import member
from miniloglan.semantics.modules import Module
from miniloglan.syntax import tree

# An editor that does not ask for a page of frames or elements gets no more than so many.
MOST_AT_ONCE = 10_000


class _Layer(NamedTuple):
    """One layer of a record, as the text of another sees it at the level of `minmod`."""

    record: Record
    layer: Module
    minmod: Module
    text: Module
    has_result: bool


class _Opened(NamedTuple):
    """An object or an array, and an expression for it if there is one."""

    record: Record
    type: types.Type
    expression: str


class Views:
    """The numbers hold until the run goes on, and none is used again."""

    def __init__(self, stepper: Stepper, client: Client) -> None:
        self.stepper, self.client, self.inspector = stepper, client, stepper.inspector
        self._numbers = count(1)
        self._known: dict[int, Frame | _Layer | _Opened] = {}
        self._stacks: dict[int, list[Frame]] = {}

    def forget(self) -> None:
        self._known.clear()
        self._stacks.clear()

    def _number(self, item: Frame | _Layer | _Opened) -> int:
        self._known[number := next(self._numbers)] = item
        return number

    def frame(self, number: int) -> Frame:
        if not isinstance(found := self._known.get(number), Frame):
            raise Refusal(f"there is no frame {number} at this stop")
        return found

    # Frames

    def stack_trace(self, thread: Record, given: Arguments) -> Json:
        if id(thread) not in self._stacks:
            self._stacks[id(thread)] = list(self.stepper.frames_of(thread))
        stack, start = self._stacks[id(thread)], given.count("startFrame")
        chosen = stack[start : start + (given.count("levels") or MOST_AT_ONCE)]
        return {"stackFrames": list(map(self._frame, chosen)), "totalFrames": len(stack)}

    def _frame(self, frame: Frame) -> Json:
        code = self.stepper.code
        span, text, module = code.sites[frame.site].span, code.texts[frame.site], self._module(frame.record)
        name = title(text) + f" (prefix of {title(module)})" * (module is not text)
        shown = {"id": self._number(frame), "name": name, "source": self.client.source(span.source.path)}
        if span.source.in_library:
            shown |= {
                "presentationHint": "subtle",
                "source": self.client.source(span.source.path) | {"presentationHint": "deemphasize"},
            }
        return shown | self.client.place(span)

    def _module(self, record: Record) -> Module:
        module = self.inspector.module_of(record)
        assert module
        return module

    # Scopes

    def scopes(self, frame: Frame) -> Iterator[Json]:
        """In the order in which a name is looked for. The layers that the text cannot see end each level."""
        stepper, text = self.stepper, self.stepper.code.texts[frame.site]
        has_result = bool(stepper.returned) and frame.record is stepper.place[0]
        for minmod, record in stepper.evaluator.levels(stepper.state, frame.record, text).items():
            module = self._module(record)
            for layer in (*reversed(minmod.chain), *module.chain[len(minmod.chain) :]):
                is_first = layer is text and minmod is text
                if is_first or own_variables(self.inspector, record, layer):
                    name = title(layer) + f" in {title(module)}" * (layer is not module)
                    number = self._number(_Layer(record, layer, minmod, text, has_result and is_first))
                    scope = {"name": f"{name}, level {minmod.level}", "variablesReference": number}
                    yield scope | {"expensive": False} | ({"presentationHint": "locals"} if is_first else {})

    # Variables

    def variables(self, given: Arguments) -> list[Json]:
        number, wanted = given.required("variablesReference", int), given.optional("filter", str)
        start, most = given.count("start"), given.count("count") or MOST_AT_ONCE
        found = self._known.get(number)
        if not isinstance(found, _Layer | _Opened):
            raise Refusal(f"there are no variables {number} at this stop")
        is_array = self.inspector.is_array(found.record)
        if wanted == ("named" if is_array else "indexed"):
            return []
        if isinstance(found, _Layer):
            parts = self._of_layer(found)[start:][:most]
        elif is_array:
            elements = self.inspector.elements(found.record, start, most)
            parts = [(each, found.expression and _indexed(found.expression, each.name)) for each in elements]
        else:
            parts = self._of_object(found)[start:][:most]
        return [
            {"name": visible(each.name), **self.described(each, expression, "value")}
            | ({"evaluateName": expression} if expression else {})
            for each, expression in parts
        ]

    def _of_layer(self, scope: _Layer) -> list[tuple[Named, str]]:
        """A variable has an expression only where its name means it."""
        binder, returned = self.stepper.program.analysis.binder, self.stepper.returned
        parts = (
            [(returned._replace(name=f"(result of {returned.name})"), "")]
            if returned and scope.has_result
            else []
        )
        for each in own_variables(self.inspector, scope.record, scope.layer):
            name = tree.Name(each.name, span=scope.text.node.span)
            is_meant = binder.find(scope.text, name) == (scope.layer.declarations.get(name.key), scope.minmod)
            parts.append((each, each.name * is_meant))
        return parts

    def _of_object(self, opened: _Opened) -> list[tuple[Named, str]]:
        """An attribute that a later layer declares again has its own layer after its name."""
        module, parts = self._module(opened.record), []
        declared = opened.type.module if isinstance(opened.type, types.Instance) else None
        for layer, each in self.stepper.wording.attributes(opened.record):
            key = tree.key_of(each.name)
            variable = layer.declarations.get(key)
            name = each.name + f" ({title(layer)})" * (member(module, key) is not variable)
            view = "" if declared and member(declared, key) is variable else f" qua {layer.title}"
            parts.append(
                (each._replace(name=name), opened.expression and f"{opened.expression}{view}.{each.name}")
            )
        return parts

    def described(self, named: Named, expression: str, key: str) -> Json:
        """The protocol has its text under the `key` "value" in a variable, and "result" in an evaluation."""
        value, wording = named.value, self.stepper.wording
        shown: Json = {
            key: wording.value(value, named.type),
            "type": str(named.type),
            "variablesReference": 0,
        }
        if self.inspector.is_array(value):
            shown["indexedVariables"] = min(len(self.inspector.indices(value)), 2**31 - 1)
        elif isinstance(value, list) and (attributes := wording.attributes(value)):
            shown["namedVariables"] = len(attributes)
        else:
            return shown
        return shown | {"variablesReference": self._number(_Opened(value, named.type, expression))}


def _indexed(array: str, index: str) -> str:
    """Mini-LOGLAN has only `a(1, 2)`, and no `a(1)(2)`."""
    return (
        f"{array[:-1]}, {index[1:]}" if array.endswith(")") and not array.startswith("(") else array + index
    )
