"""`while`, `do` and `for`."""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code
from miniloglan.ir.code import Const, Expression, Label, Statement, Temp
from miniloglan.lowering.builder import Tables
from miniloglan.lowering.control import ZERO
from miniloglan.lowering.lifting import Counting, Lifting, changes, key_of, relabelled
from miniloglan.lowering.standard import Standard
from miniloglan.semantics.modules import Module
from miniloglan.semantics.types import INTEGER
from miniloglan.syntax import tree

# A loop of fewer rounds gains nothing by a trial of its checks.
_FEW_ROUNDS = 10


class Loops(Standard):
    def __init__(self, tables: Tables, module: Module) -> None:
        super().__init__(tables, module)
        # Where `exit` and `repeat` go, the innermost loop last. First comes the end of the text's body.
        self.loops: list[tuple[Label, Label]] = []

    def statements(self, nodes: Sequence[tree.Statement]) -> None:
        raise NotImplementedError

    def count_step(self, span: Span) -> None:
        if self.plan.mode.counts_steps:
            self.do("step", Const(self.site(span)))

    def _round(self, node: tree.While | tree.For, end: Label) -> None:
        """The end of a round counts as a step, so that `--max-steps` stops an empty loop too."""
        with self.block() as round_end:
            self.loops.append((end, round_end))
            self.statements(node.body)
            self.loops.pop()
        self.count_step(node.span)

    def while_loop(self, node: tree.While) -> None:
        with self.block(repeats=True) as end:
            if node.condition:
                with self.when(self.negated(self.value(node.condition))):
                    self.leave(end)
            self._round(node, end)

    def for_loop(self, node: tree.For) -> None:
        nodes = node.first, node.step, node.last
        first, step, last = (
            self.pinned(self.value_as(each, INTEGER)) if each else Const(1) for each in nodes
        )
        if node.step:
            self.check(self.apply("<", step, ZERO), Fault.NEGATIVE_STEP, node.step.span, step)
        counter = self.target(node.variable).locate()
        self.assign(counter, first)
        end = Label()
        with self.into(body := list[Statement]()):
            self._round(node, end)
        counting = Counting(counter, *((last, first) if node.downward else (first, last)))
        plain = self._counted(
            node, counter, step, last, body, end, self._stays_in_range(counter, step, last, body)
        )
        few = (
            isinstance(first, Const)
            and isinstance(last, Const)
            and abs(last.value - first.value) < _FEW_ROUNDS
        )
        changed = (
            None if few or self.plan.mode.observed or isinstance(counter, code.Addressed) else changes(body)
        )
        lifting = Lifting(self, counting, changed) if changed and not changed[key_of(counter)] else None
        if lifting and (rest := lifting.rest_of(body)) is not None:
            largest = self.dialect.largest_integer
            if node.downward:
                lifting.require(self.apply(">=", last, self.apply("plus", Const(-largest), step)))
            else:
                lifting.require(self.apply("<=", last, self.apply("minus", Const(largest), step)))
            fast = self._counted(node, counter, step, last, rest, end, cannot_overflow=True)
            self.out += [*lifting.trial, code.If(lifting.passes, relabelled([fast], {}), [plain])]
        else:
            self.emit(plain)

    def _stays_in_range(
        self, counter: code.Place, step: Expression, last: Expression, body: list[Statement]
    ) -> bool:
        """A counter that only the loop changes goes no further than one step past `last`."""
        return (
            isinstance(counter, Temp)
            and isinstance(step, Const)
            and isinstance(last, Const)
            and abs(last.value) + abs(step.value) <= self.dialect.largest_integer
            and not any(isinstance(each, code.Assign) and each.target is counter for each in code.walk(body))
        )

    def _counted(
        self,
        node: tree.For,
        counter: code.Place,
        step: Expression,
        last: Expression,
        body: list[Statement],
        end: Label,
        cannot_overflow: bool,
    ) -> code.Block:
        with self.into(statements := list[Statement]()):
            with self.when(self.apply("<" if node.downward else ">", counter, last)):
                self.leave(end)
            statements += body
            if cannot_overflow:
                self.assign(counter, self.apply("minus" if node.downward else "plus", counter, step))
            else:
                self.assign(
                    counter, self.checked("-" if node.downward else "+", node.variable.span, counter, step)
                )
        return code.Block(end, statements, repeats=True)
