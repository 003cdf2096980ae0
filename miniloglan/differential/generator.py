"""Generates a proper Mini-LOGLAN program from a seed.

Every program ends under static and quasi-static scoping. Each loop has a counter of its own, and whatever may
recurse is rationed: a global counter lets it run only a few times. Variables start from a global `clock`, so
that two copies of one declaration seldom hold the same value.
"""

from collections.abc import Callable
from functools import partial
from random import Random
from textwrap import indent

from miniloglan.differential.expressions import Expressions, Missing, header_of
from miniloglan.differential.outline import DEEPEST, ROW, TABLE, Header, Module, Planner, Variable

# Writes a statement of one kind. Raises Missing.
Kind = Callable[[], str]

_PRINTABLE = ("integer",) * 8 + ("real", "real", "boolean", "string")
_RISKS = (
    "error",
    "print({integer} div ({integer} mod 2))",
    "print({real} / ({integer} mod 2))",
    "print(9223372036854775807 - 20 + {integer})",
    "print({integer} * 4611686018427387904)",
    "print(-(-9223372036854775807 - {integer} mod 2))",
    "print(sqrt({integer} - 30), ln({integer} mod 3))",
    "print(entier({real} * 1e18))",
    "block var t: arrayof integer; begin array t dim (20:{integer}); print(t({integer})) end",
    "block var t: arrayof real; begin t({integer}) := {real} end",
    "block var t: integer; begin for t := 9223372036854775806 to 9223372036854775807 do print(t) od end",
)


def generate(seed: int) -> str:
    writer = _Writer(Random(seed))
    return f"(* Generated from seed {seed}. *)\n{writer.module(writer.planner.block('main', None))}\n"


class _Writer:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.planner = Planner(random)
        self.blocks_left = random.choice((4, 4, 4, 5, 5, 7))
        self.globals = ["clock"]
        self.risk = random.choice((0, 0, 0, 0.5))
        self.serial = 0

    def number(self) -> int:
        self.serial += 1
        return self.serial

    def module(self, module: Module, inner: Module | None = None) -> str:
        """`inner` is the class whose `inner` is to stand in this block."""
        modules = [self.module(child) for child in module.children]
        body = _Body(self, module)
        if module.kind == "class" and self.random.random() < 0.85:
            inner = module
        statements = body.opening() + body.main_part(inner)
        module.cost = body.cost
        variables = [each for each in module.names.values() if isinstance(each, Variable)]
        declarations = modules + [body.declaration(each) for each in variables if each.role != "parameter"]
        self.random.shuffle(declarations)
        if not module.enclosing:
            declarations.insert(0, f"var {', '.join(self.globals)}: integer")
        head = [_heading(module), *[_indented([f"{text};"]) for text in declarations]]
        return "\n".join([*head, "begin", _indented(statements), f"end {module.name}".strip()])


class _Body:
    """Writes the statements of one module."""

    def __init__(self, writer: _Writer, module: Module) -> None:
        self.writer, self.module, self.random = writer, module, writer.random
        self.values = Expressions(self.random, module)
        self.cost = 0
        # How often the statement that is being written runs, and how many others are around it.
        self.rounds, self.depth = 1, 0

    def declaration(self, variable: Variable) -> str:
        if variable.role != "constant":
            return f"var {variable.name}: {variable.type}"
        outer = [
            each.name
            for each, holder in self.values.visible.items()
            if isinstance(each, Variable) and each.role == "constant" and holder is not self.module
        ]
        return f"const {variable.name} = {self.random.choice([*outer, '2'])} * 3 - {self.writer.number()}"

    def opening(self) -> list[str]:
        found = []
        for each in self.module.names.values():
            if isinstance(each, Module) or (each.role != "variable" and each.name != "result"):
                continue
            if each.type in (ROW, TABLE):
                rows = [f"{each.name}({row})" for row in "01"] if each.type == TABLE else []
                found += [f"array {target} dim (0:1)" for target in [each.name, *rows]]
            elif each.type in ("integer", "real") and self.random.random() < 0.85:
                found.append(f"clock := clock + 10; {each.name} := clock")
        self.cost += len(found)
        return found

    def main_part(self, inner: Module | None) -> list[str]:
        """It shows some variables, and runs what it declares or is given unless something else does."""
        kinds: list[Kind | None] = [self.print, *[None] * self.random.choice((0, 0, 1, 1, 2))]
        if self.module.kind == "block" or self.module is self.writer.planner.host:
            kinds.insert(0, self.block)
        found = [self.rationed(kind) for kind in kinds]
        self.random.shuffle(found)
        worthwhile = [
            each for each, holder in self.values.visible.items() if self.is_worth_running(each, holder)
        ]
        found += [self.rationed(partial(self.activation, each), fallback=self.print) for each in worthwhile]
        return self.with_inner(found, inner)

    def is_worth_running(self, callee: Variable | Module, holder: Module) -> bool:
        if isinstance(callee, Variable):
            return holder is self.module and isinstance(callee.type, Header)
        formals = callee.header.formals if callee.header else []
        if any(child.header in formals for child in self.module.children):
            return True
        if holder is self.module and not formals:
            return not callee.used
        return self.module.kind == "block" and self.module.hazard(holder) and self.random.random() < 0.7

    def with_inner(self, statements: list[str], inner: Module | None) -> list[str]:
        if inner:
            statements.insert(self.random.randint(0, len(statements)), self.inner(inner))
        return statements

    def rationed(self, kind: Kind | None, fallback: Kind | None = None) -> str:
        """One statement, under a counter if it needs one."""
        values, outer = self.values, (self.values.cost, self.values.unbounded)
        while True:
            values.cost, values.unbounded = 1, False
            try:
                text = (kind or self.any_kind())()
                break
            except Missing:
                kind = fallback
        if values.unbounded:
            self.writer.globals.append(count := f"t{self.writer.number()}")
            test, parts = f"if {count} < {self.random.randint(1, 3)} then", [f"{count} := {count} + 1", text]
            text = f"{test}\n{_indented(parts)}\nfi" if "\n" in text else f"{test} {'; '.join(parts)} fi"
        self.cost += self.rounds * (1 if values.unbounded else values.cost)
        values.cost, values.unbounded = outer
        return text

    def any_kind(self) -> Kind:
        compound = 1 if self.depth < 2 else 0
        weights: dict[Kind, float] = {
            self.assignment: 5,
            self.print: 2,
            self.call: 3,
            self.new: 2,
            self.block: 2,
            self.branch: compound,
            self.loop: compound,
            self.dim: 0.5,
            self.risk: self.writer.risk,
        }
        return self.random.choices(list(weights), list(weights.values()))[0]

    def assignment(self) -> str:
        type = self.random.choice((*_PRINTABLE, ROW))
        return f"{self.values.variable(type)} := {self.values.value(type)}"

    def print(self) -> str:
        types = self.random.choices(_PRINTABLE, k=self.random.randint(1, 2))
        items = self.values.telling() + [self.values.value(type, 0.15) for type in types]
        return f'print("{self.module.name or "block"}", {", ".join(items)})'

    def activation(self, callee: Variable | Module) -> str:
        if not (header := header_of(callee)):
            self.values.account_for(callee)
            return f"new {self.values.spelt(callee)}"
        call = self.values.call(callee)
        return f"print({'upper' * (header.result == ROW)}({call}))" if header.result else f"call {call}"

    def call(self) -> str:
        return self.activation(self.values.routine(""))

    def new(self) -> str:
        classes = [each for each in self.values.visible if isinstance(each, Module) and each.kind == "class"]
        if not classes:
            raise Missing
        return self.activation(self.random.choice(classes))

    def block(self, inner: Module | None = None) -> str:
        """The blocks in declared modules leave some for the main part."""
        declared = any(
            each.kind != "block" and each is not self.writer.planner.host for each in self.module.outward()
        )
        if self.writer.blocks_left <= 3 * declared or self.module.level >= DEEPEST:
            raise Missing
        self.writer.blocks_left -= 1
        label = str(self.writer.number()) if self.random.random() < 0.8 else ""
        block = self.writer.planner.block(label, self.module)
        text = self.writer.module(block, inner)
        self.values.account_for(block, -1)
        self.values.cost += block.cost or 0
        return text

    def branch(self, inner: Module | None = None) -> str:
        condition = self.values.value("boolean", 0.9)
        then = self.nested(1, inner)
        otherwise = f"else\n{self.nested(1)}\n" if self.random.random() < 0.4 else ""
        return f"if {condition} then\n{then}\n{otherwise}fi"

    def loop(self, inner: Module | None = None) -> str:
        name, form = f"i{self.writer.number()}", self.random.choice(("to", "downto", "while"))
        counter = self.module.names[name] = Variable(name, "integer", "counter")
        last = "2" if self.random.random() < 0.7 else f"abs({self.values['integer']}) mod 3"
        self.values.visible[counter] = self.module
        if inner:
            inner.rounds *= 2
        body = self.nested(2, inner)
        if form == "while":
            return f"{name} := 0;\nwhile {name} < {last} do\n  {name} := {name} + 1;\n{body}\nod"
        return f"for {name} := {f'1 to {last}' if form == 'to' else f'{last} downto 1'} do\n{body}\nod"

    def nested(self, rounds: int, inner: Module | None = None) -> str:
        self.rounds, self.depth = self.rounds * rounds, self.depth + 1
        count = self.random.randint(1, 2) - bool(inner)
        found = self.with_inner([self.rationed(None) for _ in range(count)], inner)
        self.rounds, self.depth = self.rounds // rounds, self.depth - 1
        return _indented(found)

    def inner(self, owner: Module) -> str:
        around = self.random.choice((self.loop, self.loop, self.block, self.block, self.block, self.branch))
        plain = self.random.random() < 0.7
        return "inner" if plain else self.rationed(partial(around, owner), fallback=lambda: "inner")

    def dim(self) -> str:
        return f"array {self.values.variable(ROW)} dim (-{self.values.index()}:1 + {self.values.index()})"

    def risk(self) -> str:
        return self.random.choice(_RISKS).format_map(self.values)


def _heading(module: Module) -> str:
    prefix = [layer.name for layer in module.chain[-2:-1]]
    words = " ".join([f"{module.name}:"] * bool(module.name) + prefix + [module.kind])
    if not module.header:
        return words
    names = [each.name for each in module.names.values() if each.name != "result"]
    groups = [
        f"{'output ' * (mode == 'output')}{name}: {type if isinstance(type, str) else _formal(type)}"
        for name, (mode, type) in zip(names, module.header.parameters, strict=False)
    ]
    return words + _signature(groups, module.header) + ";"


def _formal(header: Header) -> str:
    specs = [f"{mode} {type}" if isinstance(type, str) else type.kind for mode, type in header.parameters]
    return header.kind + _signature(specs, header)


def _signature(groups: list[str], header: Header) -> str:
    return f"({'; '.join(groups)})" * bool(groups) + f": {header.result}" * bool(header.result)


def _indented(statements: list[str]) -> str:
    return indent(";\n".join(statements), "  ")
