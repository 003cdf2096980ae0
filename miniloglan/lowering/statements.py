"""Statements."""

from collections.abc import Sequence

from attrs import evolve

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import Const, Temp
from miniloglan.lowering.builder import TextOf
from miniloglan.lowering.control import ZERO
from miniloglan.lowering.loops import Loops
from miniloglan.semantics.expressions import constant_value
from miniloglan.semantics.types import INTEGER
from miniloglan.syntax import tree

# A `case` whose labels lie within so many values finds its branch in a table.
_WIDEST_TABLE = 1024


class Statements(Loops):
    is_part = False

    def inner(self, span: Span) -> None:
        raise NotImplementedError

    def leave_module(self, span: Span) -> None:
        raise NotImplementedError

    def statements(self, nodes: Sequence[tree.Statement]) -> None:
        outer, cuts = self.abandoned, self.text in self.plan.long and not self.is_part
        for run, is_part in self.plan.cutter.runs(nodes) if cuts else [(list(nodes), False)]:
            if is_part:
                self.call(TextOf(self.text, tuple(run)), self.object, subroutine="inner")
                self.pass_unwinding_on()
                continue
            for node in run:
                self.count_step(node.span)
                with self.block() as self.abandoned:
                    self._statement(node)
        self.abandoned = outer

    def _statement(self, node: tree.Statement) -> None:
        match node:
            case tree.Assignment():
                self._assignment(node)
            case tree.Call():
                self.called(node)
            case tree.NewStatement(new):
                self.new(new)
            case tree.Module():
                self.enter_block(node)
            case tree.If(condition, then, otherwise):
                with self.when(self.value(condition)) as choice:
                    self.statements(then)
                with self.into(choice.otherwise):
                    self.statements(otherwise)
            case tree.While():
                self.while_loop(node)
            case tree.For():
                self.for_loop(node)
            case tree.Case():
                self._case(node)
            case tree.Exit(count, repeat):
                self.leave(self.loops[-1 - count][1] if repeat else self.loops[-count][0])
            case tree.Dim():
                self._dim(node)
            case tree.Write():
                self.write(node)
            case tree.Raise():
                self.raise_signal(node)
            case tree.Command():
                self._command(node)

    def _command(self, node: tree.Command) -> None:
        match node.word:
            case "inner":
                self.inner(node.span)
            case "return":
                self.leave_module(node.span)
            case "error":
                self.fail(Fault.ERROR_STATEMENT, node.span)
            case "wind" | "terminate":
                self.start_unwinding(layout.WIND if node.word == "wind" else layout.TERMINATE)
            case "attach":
                self.attach(node.arguments[0], node.span)
            case "detach":
                self.detach(node.span)
            case "kill":
                self.kill(node.arguments[0], node.span)
            case "print":
                self.print(node.arguments)
            case "read" | "readln":
                self.read(node)
            case "open":
                self.open(node)
            case "put" | "get":
                self.transfer_values(node)
            case "putrec" | "getrec":
                self.transfer_record(node)
            case word:
                assert word == "break"

    def _assignment(self, node: tree.Assignment) -> None:
        """Several targets get the value from right to left, each from the one before."""
        pin = len(node.targets) > 1 or self.acts(node.value)
        targets = [self.target(each, pin) for each in node.targets]
        if self.dialect.checks_target_first:
            place = targets[0].locate()
            targets[0] = evolve(targets[0], locate=lambda: place)
        value, type = self.value(node.value), self.analysis.types[node.value]
        for target in reversed(targets[1:]):
            place = target.locate()
            value = self.pinned(self.converted(value, type, target.type, target.span, target.type_number))
            self.put(place, value, target.type)
            type = target.type
        self.store(targets[0], value, type)

    def _dim(self, node: tree.Dim) -> None:
        target = self.target(node.target, self.acts(node.lower) or self.acts(node.upper))
        place = target.locate() if self.dialect.checks_target_first else None
        lower, upper = self.values([node.lower, node.upper], [INTEGER, INTEGER])
        place = place or target.locate()
        self.check(self.apply("<", upper, lower), Fault.BOUNDS, node.span, lower, upper)
        made = self.attempt("make_array", "memerror", node.span, target.type_number(), lower, upper)
        self.put(place, made, target.type)

    def _case(self, node: tree.Case) -> None:
        selector = self.simple(self.value_as(node.selector, INTEGER))
        labels = {
            int(constant_value(self.analysis, label)): number
            for number, branch in enumerate(node.branches, 1)
            for label in branch.labels
        }
        chosen = Temp("integer")
        self.assign(chosen, ZERO)
        if labels and len(span := range(min(labels), max(labels) + 1)) <= _WIDEST_TABLE:
            with self.when(self.apply("within", selector, Const(span[0]), Const(span[-1]))):
                self.assign(chosen, code.lookup(labels, selector))
        else:
            for label, number in labels.items():
                with self.when(self.apply("=", selector, Const(label))):
                    self.assign(chosen, Const(number))
        self._bisect(chosen, [node.otherwise, *[branch.body for branch in node.branches]], 0)

    def _bisect(self, chosen: Temp, bodies: list[tuple[tree.Statement, ...]], first: int) -> None:
        if len(bodies) == 1:
            self.statements(bodies[0])
            return
        half = len(bodies) // 2
        with self.when(self.apply("<", chosen, Const(first + half))) as choice:
            self._bisect(chosen, bodies[:half], first)
        with self.into(choice.otherwise):
            self._bisect(chosen, bodies[half:], first + half)
