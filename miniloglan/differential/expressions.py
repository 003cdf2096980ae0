"""Random expressions of a wanted type, over the names that one module sees."""

from random import Random

from miniloglan.differential.outline import ROW, TABLE, Header, Module, Variable

# A call that may recurse, or that runs more statements than this, is rationed.
_CHEAP = 60
_LITERALS = {
    "integer": ("0", "1", "2", "3", "7", "12"),
    "real": ("0.5", "2.0", "0.1", "1e3", "3"),
    "boolean": ("true", "false"),
    "string": ('"s"', '""', '"a ""b"""'),
}
# Each `{type}` is an operand. None of these can fail, short of overflow after many rounds.
_FORMS = {
    "integer": (
        *("{integer} + {integer}",) * 4,
        "{integer} - {integer}",
        "-{integer}",
        "{integer} mod 97 * {integer} mod 101",
        "{integer} div 2",
        "{integer} mod (-3)",
        "abs({integer})",
        "round(atan({real}) * 9)",
        "entier(atan({real}) * 9)",
        "upper({row}) - lower({row})",
    ),
    "real": (
        "{real} + {integer}",
        "{real} - {real} * 0.25",
        "{integer} / 4",
        "sqrt(abs({real}))",
        "abs({real})",
        "exp(sin({real})) + cos({integer})",
        "ln(1 + abs({real}))",
    ),
    "boolean": (
        "{integer} < {integer}",
        "{integer} >= {real}",
        "{integer} mod 2 = 0",
        "{integer} =/= {integer}",
        "{string} <> {string}",
        "not {boolean}",
        "{boolean} and {boolean}",
        "{boolean} or {boolean}",
    ),
}


class Missing(Exception):
    """No visible name is of the kind that is needed."""


class Expressions:
    """`cost` adds up the statements that the calls so far will run; `unbounded` says that one may recurse."""

    def __init__(self, random: Random, module: Module) -> None:
        self.random, self.module = random, module
        self.visible = module.visible()
        self.cost, self.unbounded = 0, False

    def __getitem__(self, type: str) -> str:
        """An operand of a form."""
        text = self.value(ROW if type == "row" else type, 0.1)
        return f"({text})" if " " in text or text.startswith("-") else text

    def value(self, type: str, nesting: float = 0.5) -> str:
        try:
            if type in _FORMS and self.random.random() < nesting:
                return self.random.choice(_FORMS[type]).format_map(self)
            if self.random.random() < 0.15:
                return self.call(self.routine(type))
        except Missing:
            pass
        try:
            if type not in _LITERALS or self.random.random() < 0.85:
                return self.variable(type, changed=False)
        except Missing:
            if type not in _LITERALS:
                raise
        return self.random.choice(_LITERALS[type])

    def variable(self, type: str, changed: bool = True) -> str:
        """Or an element. Members of the prefixes around are the likeliest: each may have several copies."""
        indices = {type: 0, {"integer": ROW, "real": TABLE}.get(type): 1 + (type == "real")}
        weights = {
            each: 3 if self._is_telling(each, holder) else 1
            for each, holder in self.visible.items()
            if isinstance(each, Variable)
            and each.type in indices
            and not (changed and each.role in ("counter", "constant"))
            # A result is no array until its function has made one.
            and not (each.name == "result" and each.type == ROW)
        }
        if not weights:
            raise Missing
        (chosen,) = self.random.choices(list(weights), list(weights.values()))
        positions = [self.index() for _ in range(indices[str(chosen.type)])]
        return self.spelt(chosen) + _listed(positions)

    def telling(self) -> list[str]:
        """A few numbers whose values depend on which copy of a class this text reaches."""
        found = [
            each.name
            for each, holder in self.visible.items()
            if isinstance(each, Variable)
            and each.type in ("integer", "real")
            and self._is_telling(each, holder)
        ]
        return self.random.sample(found, min(2, len(found)))

    def _is_telling(self, variable: Variable, holder: Module) -> bool:
        inherited = holder.names.get(variable.name.lower()) is not variable or holder.kind == "class"
        return inherited and holder is not self.module and variable.role == "variable"

    def index(self) -> str:
        """Every array has the elements 0 and 1."""
        return self.random.choice("01") if self.random.random() < 0.7 else f"abs({self['integer']}) mod 2"

    def routine(self, result: str) -> Variable | Module:
        """A function, or with no `result` a procedure."""
        fitting = [each for each in self.visible if (header := header_of(each)) and header.result == result]
        if not fitting:
            raise Missing
        return self.random.choice(fitting)

    def call(self, callee: Variable | Module) -> str:
        header = header_of(callee)
        assert header
        arguments = [
            self._argument(mode, type, isinstance(callee, Variable)) for mode, type in header.parameters
        ]
        self.account_for(callee)
        return self.spelt(callee) + _listed(arguments)

    def _argument(self, mode: str, type: str | Header, checked_late: bool) -> str:
        if isinstance(type, str):
            return self.variable(type) if mode == "output" else self.value(type, 0.25)
        careless = checked_late and self.random.random() < 0.1
        fitting = [
            each
            for each in self.visible
            if (header := header_of(each)) and (header.kind == type.kind if careless else header == type)
        ]
        if not fitting:
            raise Missing
        return self.spelt(fitting[0] if self.random.random() < 0.6 else self.random.choice(fitting))

    def account_for(self, callee: Variable | Module, layers: int | None = None) -> None:
        """A text that is already written cannot lead back to the one that is being written."""
        if isinstance(callee, Variable):
            self.unbounded = True
            return
        cost = 0
        for layer in reversed(callee.chain[:layers]):
            layer.used |= layer.cost is not None
            cost = (_CHEAP + 1 if layer.cost is None else layer.cost) + layer.rounds * cost
        self.unbounded |= cost > _CHEAP
        self.cost += cost

    def spelt(self, declaration: Variable | Module) -> str:
        return declaration.name.swapcase() if self.random.random() < 0.02 else declaration.name


def header_of(declaration: Variable | Module) -> Header | None:
    header = declaration.header if isinstance(declaration, Module) else declaration.type
    return header if isinstance(header, Header) else None


def _listed(items: list[str]) -> str:
    return f"({', '.join(items)})" if items else ""
