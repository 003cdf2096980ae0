"""Expressions that the user types, in the scope of one layer's text.

The compiler's own parser, checker and lowering take them, so every name has its static meaning. They can
change nothing: a call of the program's functions is refused.
"""

from collections import ChainMap
from collections.abc import Callable
from typing import Any, cast

from attrs import frozen

from miniloglan.base.diagnostics import Refused
from miniloglan.base.faults import Fault, RunError
from miniloglan.base.source import Source
from miniloglan.debugger.wire import Refusal
from miniloglan.ir.code import Code
from miniloglan.lowering.plan import Plan
from miniloglan.lowering.probes import PROBE, lower_probe
from miniloglan.program import Program
from miniloglan.rts.machine.inspection import Inspector
from miniloglan.rts.machine.pieces import translate
from miniloglan.rts.machine.state import ID, Record, State
from miniloglan.semantics import types
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.binding import Binding, member
from miniloglan.semantics.expressions import Expressions
from miniloglan.semantics.modules import Declaration, Module, Variable
from miniloglan.semantics.standard import Standard
from miniloglan.syntax import tree
from miniloglan.syntax.matching import BUILDERS, match
from miniloglan.syntax.tokens import check_nesting, scan

_LONGEST = 2000
# The standard functions that do more than look at their arguments.
_ACTING = """unpack copy eof eoln position random time memavail exec
    screen_ask others_can_run arguments_given argument_byte""".split()


@frozen
class Probe:
    """`value` takes the machine, and a record that has the layer. It raises Refusal."""

    type: types.Type
    value: Callable[[State, Record], Any]


class _Prying(Analysis):
    """`close` and `hidden` keep nothing after a dot from a debugger."""

    def look_up_in(self, name: tree.Name, holder: Module, user: Module) -> Declaration | None:
        if declaration := member(holder, name.key):
            self.bindings[name] = Binding(declaration, None, user)
        return declaration or super().look_up_in(name, holder, user)


class Evaluator:
    def __init__(self, program: Program, inspector: Inspector) -> None:
        self.program, self.inspector = program, inspector
        self._plan = Plan(program, inspector.code.mode)
        self._probes: dict[tuple[str, Module], Probe] = {}

    def probe(self, expression: str, text: Module) -> Probe:
        """Raises Refusal."""
        if (expression, text) not in self._probes:
            self._probes[expression, text] = self._compiled(self._parsed(expression, text), text)
        return self._probes[expression, text]

    def levels(self, state: State, record: Record, text: Module) -> dict[Module, Record]:
        """The record of each module from `text` outward, as far as they are alive."""
        found = {}
        for module in text.outward():
            if not record[ID]:
                break
            found[module], record = record, state.dlsp(record, self.inspector.numbers[module])
        return found

    def _parsed(self, expression: str, text: Module) -> tree.Expression:
        if len(expression) > _LONGEST:
            raise Refusal(f"an expression can have at most {_LONGEST:,} characters")
        dialect = self.program.dialect
        try:
            # The path tells whether the library's own names are meant.
            tokens, _ = scan(Source(text.node.span.source.path, expression), dialect.language)
            check_nesting(tokens, dialect.language)
            found = match(tokens, dialect.language, "expression")
            if not found or tokens[found.end].type != "<end>":
                raise Refusal(f"this is no expression of {dialect.name}")
            return cast(tree.Expression, BUILDERS[dialect.language](tokens, dialect).build(found))
        except Refused as refusal:
            raise Refusal(refusal.diagnostics[0].message) from None

    def _compiled(self, node: tree.Expression, text: Module) -> Probe:
        known = self.program.analysis
        if isinstance(node, tree.Name) and (found := known.binder.find(text, node)):
            variable, minmod = found
            if isinstance(variable, Variable) and types.kind_of(variable).startswith("formal"):
                return self._formal(variable, minmod, text)
        analysis = _Prying(known.syntax, known.modules, binder=known.binder)
        analysis.types = cast(dict[Any, Any], ChainMap({}, known.types))
        analysis.constants = dict(known.constants)
        type = Expressions(analysis, text).value(node)
        for error in analysis.diagnostics:
            if error.severity == "error":
                raise Refusal(error.message + f"; {error.help}" * bool(error.help))
        if type == types.UNKNOWN:
            raise Refusal("this has no value")
        for part in tree.walk(node):
            form = analysis.calls.get(part)
            if isinstance(part, tree.New) or (
                form and (not isinstance(form, Standard) or form.name in _ACTING)
            ):
                raise Refusal(
                    f"`{part.span.text}` could change the run, so the debugger does not evaluate it"
                )
        code = lower_probe(self.inspector.code, self._plan, analysis, text, node)
        return Probe(type, _Runner(code, text, self).value)

    def _formal(self, variable: Variable, minmod: Module, text: Module) -> Probe:
        """In a program the name of a formal routine is a call, and that of a formal type is no value."""
        address = self.inspector.addresses(variable.module)[variable]
        return Probe(
            variable.type, lambda state, record: self.whole_levels(state, record, text)[minmod][address]
        )

    def whole_levels(self, state: State, record: Record, text: Module) -> dict[Module, Record]:
        if len(levels := self.levels(state, record, text)) < text.level:
            raise Refusal(Fault.CHAIN_CUT.template(self.program.dialect))
        return levels


class _Runner:
    """A probe's code has a state of its own, so a fault in it leaves no trace in the run."""

    def __init__(self, code: Code, text: Module, evaluator: Evaluator) -> None:
        self._code, self._text, self._evaluator = code, text, evaluator
        self._names: dict[str, Any] = {}

    def value(self, running: State, record: Record) -> Any:
        *_, main = self._evaluator.whole_levels(running, record, self._text).values()
        if not self._names:
            self._state = State(self._code, running.options, None)
            self._state.none = running.none
            self._names = self._state.names() | {"is_foreign": lambda _: False}
            exec(translate(self._code), self._names)
        self._state.main = self._names["MAIN"] = main
        try:
            going = self._names[f"enter{PROBE}"](self._state.root, record)
            while going is not self._state.root:
                going = going[0](going)
        except RunError as error:
            raise Refusal(error.diagnostic.message) from None
        return self._names["v0"]
