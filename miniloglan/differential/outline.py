"""The modules of a generated program and their names, chosen before any of their statements."""

from collections import deque
from collections.abc import Iterator
from random import Random
from typing import Literal

from attrs import Factory, define, frozen

DEEPEST = 9
ROW, TABLE = "arrayof integer", "arrayof arrayof real"
# Few spellings, so that they hide each other. Each is mostly of one kind, so that dynamic scoping gets far.
_SPELLINGS = {
    "integer": "x y z u",
    "real": "r s",
    "boolean": "b",
    "string": "w",
    ROW: "a",
    TABLE: "m",
    "constant": "n o",
    "class": "C D E K L",
    "proc": "p q",
    "function": "f g",
    "formal": "h j",
}
_ANY_SPELLING = " ".join(_SPELLINGS.values())
_VARIABLE_TYPES = ("integer",) * 10 + ("real", "real", "boolean", "string", ROW, ROW, TABLE)


@frozen
class Header:
    """Each parameter is a mode and a type. A procedure has no result."""

    parameters: tuple[tuple[str, "str | Header"], ...] = ()
    result: str = ""

    @property
    def kind(self) -> Literal["proc", "function"]:
        return "function" if self.result else "proc"

    @property
    def formals(self) -> list["Header"]:
        return [type for _, type in self.parameters if isinstance(type, Header)]


_INTEGER, _OUTPUT = ("input", "integer"), ("output", "integer")
_PLAIN, _SETTER, _SOURCE = Header(), Header((_OUTPUT,)), Header((), "integer")
_CALLER = Header((("input", _PLAIN),))
# Few headers, so that there is often an actual for a formal.
_HEADERS = (
    *(_PLAIN, _CALLER) * 3,
    *(_SETTER, _SOURCE) * 2,
    Header((_INTEGER,), "integer"),
    Header((("input", "real"), ("output", "real"))),
    Header((("output", ROW), _INTEGER, _OUTPUT)),
    Header((("input", _SETTER), _INTEGER)),
    Header((("input", _SOURCE), _OUTPUT), "integer"),
    Header((("input", _CALLER), ("input", _PLAIN))),
    Header((("input", ROW), ("input", "string")), "boolean"),
    Header((("input", "real"),), "real"),
    Header((("input", "boolean"),), ROW),
)


@define(eq=False)
class Variable:
    """Or a parameter, a formal or a constant. Only its own loop may change a counter."""

    name: str
    type: str | Header
    role: Literal["variable", "parameter", "counter", "constant"] = "variable"


@define(eq=False)
class Module:
    kind: Literal["block", "class", "proc", "function"]
    name: str
    enclosing: "Module | None"
    header: Header | None = None
    # Its layers, itself last. Empty until its prefix is chosen.
    chain: tuple["Module", ...] = ()
    names: dict[str, "Variable | Module"] = Factory(dict)
    # About how many statements its own text runs, once that is written, and how often it reaches `inner`.
    cost: int | None = None
    rounds: int = 1
    # Whether a statement runs it, itself or as a prefix.
    used: bool = False

    def outward(self) -> Iterator["Module"]:
        module: Module | None = self
        while module:
            yield module
            module = module.enclosing

    @property
    def level(self) -> int:
        return len(list(self.outward()))

    @property
    def children(self) -> list["Module"]:
        return [each for each in self.names.values() if isinstance(each, Module)]

    def visible(self) -> dict["Variable | Module", "Module"]:
        """What a name can mean here, each with the module around this place that has it."""
        found: dict[str, tuple[Variable | Module, Module]] = {}
        for holder in self.outward():
            for layer in reversed(holder.chain):
                for key, declaration in layer.names.items():
                    found.setdefault(key, (declaration, holder))
        return dict(found.values())

    def hazard(self, holder: "Module") -> bool:
        """Whether a class that this text finds in `holder` has surroundings with a nearer copy from here."""
        inside = list(self.outward())[: self.level - holder.level]
        nearer = {layer for module in inside for layer in module.chain}
        return any(layer in nearer for module in holder.outward() for layer in module.chain)


class Planner:
    def __init__(self, random: Random) -> None:
        self.random = random
        # How many more classes, procedures and functions the program may declare.
        self.modules_left = random.choice((3, 3, 4, 4, 5, 6, 9))
        # The class that has most of the blocks in its text, as in pi4; without one, the main block has them.
        self.host: Module | None = None
        # The headers for whose formals some block has declared actuals.
        self.served: set[Header] = set()

    def block(self, label: str, enclosing: Module | None) -> Module:
        """With all the modules that it declares. Level by level, because a prefix brings names with it."""
        pending = deque([block := Module("block", label, enclosing)])
        while pending:
            module = pending.popleft()
            prefix = self._prefix(module)
            module.chain = (*prefix.chain, module) if prefix else (module,)
            self._declare(module)
            pending += module.children
        return block

    def _prefix(self, module: Module) -> Module | None:
        if not (place := module.enclosing):
            return None
        # Static scoping is hard where one class is in the surroundings twice, with another declared between.
        first_copies = {
            layer
            for outer in place.outward()
            if any(child.kind == "class" for child in outer.children)
            for holder in outer.outward()
            for layer in holder.chain
        }
        weights: dict[Module | None, float] = {
            None: (1.2 if place.enclosing else 0.05) if module.kind == "block" else 10
        }
        for each, holder in place.visible().items():
            if isinstance(each, Module) and each.kind == "class" and each.chain:
                again = module.kind == "block" and not first_copies.isdisjoint(each.chain)
                weights[each] = 12 if place.hazard(holder) else 12 / len(each.chain) ** 2 if again else 1
        return self.random.choices(list(weights), list(weights.values()))[0]

    def _declare(self, module: Module) -> None:
        choose, level = self.random.choice, module.level
        if module.header:
            if module.header.result:
                module.names["result"] = Variable("result", module.header.result, "parameter")
            for _, type in module.header.parameters:
                name = self._name(module, type if isinstance(type, str) else "formal")
                module.names[name.lower()] = Variable(name, type, "parameter")
        types = ["integer"] * (module.kind == "class" or level == 1)
        for type in types + self.random.choices(_VARIABLE_TYPES, k=choose((0, 0, 0, 0, 1, 1, 2))):
            name = self._name(module, type)
            module.names[name.lower()] = Variable(name, type)
        if self.random.random() < 0.08:
            name = self._name(module, "constant")
            module.names[name.lower()] = Variable(name, "integer", "constant")
        for header in self._nested(module) if level < DEEPEST else ():
            kind: Literal["class", "proc", "function"] = header.kind if header else "class"
            name = self._name(module, kind)
            module.names[name.lower()] = Module(kind, name, module, header)
        if level == 1 and self.random.random() < 0.3:
            self.host = module.children[0]

    def _nested(self, module: Module) -> list[Header | None]:
        """The header of each routine that a module is to declare, and None for each class."""
        choose, level = self.random.choice, module.level
        if module.kind != "block":
            classes = choose((0, 0, 0, 1) if level == 2 and module.kind == "class" else (0,) * 9 + (1,))
            routines = choose((0,) * 6 + (1,))
        else:
            likely = (1,) * 7 + (2,) if level <= 2 else (0, 1) if module.chain[1:] else (0, 0, 0, 1)
            classes = 1 if module.enclosing is self.host and self.host else choose(likely)
            routines = choose((0,) * 6 + (1, 1, 2))
        wanted = [None] * classes + [choose(_HEADERS) for _ in range(routines)]
        # What the blocks declare matters most, and they come last.
        found = wanted[: max(0, self.modules_left - (0 if module.kind == "block" else 2))]
        self.modules_left -= len(found)
        if level == 1 and self.random.random() < 0.3:
            found.append(choose([header for header in _HEADERS if header.formals]))
        elif level > 1 and module.kind == "block" and self.random.random() < 0.6:
            # An actual from further in than the routine that calls it needs a static link of its own.
            headers = [each.header for each in module.visible() if isinstance(each, Module) and each.header]
            if waiting := [header for header in headers if header.formals and header not in self.served]:
                self.served.add(waiting[0])
                found += waiting[0].formals
        return found

    def _name(self, module: Module, kind: str) -> str:
        usual = _SPELLINGS[kind] if self.random.random() < 0.97 else _ANY_SPELLING
        free = [name for name in usual.split() if name.lower() not in module.names]
        return self.random.choice(free) if free else f"v{len(module.names)}"
