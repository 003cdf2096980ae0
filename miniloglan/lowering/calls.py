"""Calls of procedures and functions, `new`, blocks and `raise`: the report's schemes V to XI.

Every argument is evaluated before the callee's record is made, so a call inside one does no harm.
"""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code
from miniloglan.ir.code import MAIN, NO_OBJECT, Const, Expression, Temp
from miniloglan.ir.layout import DIMENSION, Kind, kind_of_type
from miniloglan.lowering.expressions import Expressions
from miniloglan.lowering.places import Target
from miniloglan.lowering.survey import Callee, is_indirect, parts_of_call
from miniloglan.semantics import types
from miniloglan.semantics.binding import overrider
from miniloglan.semantics.modules import Module, Signal
from miniloglan.semantics.types import Header, Parameter
from miniloglan.syntax import tree

# The targets of the parameters that are copied out, with the types of those parameters.
Outputs = list[tuple[Target, types.Type]]


class Calls(Expressions):
    def routine_call(self, node: tree.Node, header: Header) -> Expression:
        target, argument_nodes = parts_of_call(node)
        callee = self.plan.survey.callee(target, header)
        pin = any(map(self.acts, argument_nodes))
        if isinstance(callee, Header):
            closure = self.pinned(self.target(target).locate())
            number, link = self.apply("first", closure), self.apply("second", closure)
            arguments, outputs = self._arguments(header.parameters, argument_nodes, callee, number)
            if any(each.enclosing in self.plan.exposed for each in self.plan.survey.candidates(callee)):
                self.check(self.apply("is cut", link), Fault.CHAIN_CUT, node.span)
        else:
            link = self.holder(target, pin)
            arguments, outputs = self._arguments(header.parameters, argument_nodes)
            self._check_holder(target, link, callee, node.span)
            number = self._dispatch(callee, link)
            if callee.node.virtual:
                self._check_headers(header.parameters, argument_nodes, arguments, callee, number)
        value = self._invoke(callee, number, link, arguments, header.result, outputs, node.span)
        return self._checked_result(callee, value, header.result, node.span)

    def new(self, node: tree.New) -> Expression:
        made = self.class_named(node.name)
        named = tree.Attribute(node.owner, node.name, span=node.span) if node.owner else node.name
        link = self.holder(named, any(map(self.acts, node.arguments)))
        arguments, outputs = self._arguments(types.parameters_of(made), node.arguments)
        self._check_holder(named, link, made, node.span)
        result = types.Instance(made) if self.dialect.has_objects else None
        return self._invoke(made, self._dispatch(made, link), link, arguments, result, outputs, node.span)

    def enter_block(self, node: tree.Module) -> None:
        block = self.analysis.modules[node]
        arguments, outputs = self._arguments(types.parameters_of(block), node.arguments)
        self._invoke(
            block, self._dispatch(block, self.own()), self.own(), arguments, None, outputs, node.span
        )

    def raise_signal(self, node: tree.Raise) -> None:
        signal = self.analysis.meaning(node.signal)
        assert isinstance(signal, Signal)
        arguments, outputs = self._arguments(signal.parameters, node.arguments)
        self._check_formal_types(signal, node.arguments, arguments)
        if not self.plan.handlers:
            self.stop(Fault.NO_HANDLER, node.span)
            return
        kinds: list[Kind] = ["boolean", *[kind_of_type(type) for _, type in outputs]]
        handled, *results = self.call(signal, MAIN, arguments, kinds, node.span, "raise")
        with self.when(self.negated(handled)):
            self.stop(Fault.NO_HANDLER, node.span)
        self._come_back(None, outputs, results, node.span)

    def _check_formal_types(
        self, signal: Signal, nodes: Sequence[tree.Expression], arguments: list[Expression]
    ) -> None:
        """A signal has no record in which a handler could find its formal types, so `raise` checks them."""
        declared = [(name, group) for group in signal.groups for name in group.names]
        given = [
            (*each, node) for each, node in zip(declared, nodes, strict=True) if each[1].mode != "output"
        ]
        values = {name.key: value for (name, _, _), value in zip(given, arguments, strict=True)}
        formals = {name.key for name, group in declared if group.type is None}
        for name, group, node in given:
            written = group.type if isinstance(group.type, tree.TypeName) else None
            if written and isinstance(written.base, tree.Name) and written.base.key in formals:
                number = self.apply("plus", values[written.base.key], Const(written.dimensions * DIMENSION))
                self.check(
                    self.negated(self.apply("conforms", values[name.key], number)),
                    Fault.WRONG_TYPE,
                    node.span,
                )

    def _check_holder(self, node: tree.Expression, link: Expression, callee: Module, span: Span) -> None:
        if isinstance(node, tree.Attribute):
            assert callee.enclosing
            self.check(self.apply("is none", link), Fault.NO_OBJECT, node.span)
            if self.plan.exposed_above(callee.enclosing):
                self.check(self.apply("is cut", link), Fault.CHAIN_CUT, span)

    def _dispatch(self, callee: Module, link: Expression) -> Expression:
        """The number of the routine that a name means in this record."""
        candidates = self.plan.survey.candidates(callee)
        if len(candidates) < 2 or not callee.enclosing:
            return Const(self.plan.numbers[candidates[0]] if candidates else 0)
        numbers = self.plan.numbers
        overriders = {numbers[each]: numbers[overrider(callee, each)] for each in callee.enclosing.extensions}
        return code.lookup(overriders, self.apply("id", link))

    def _invoke(
        self,
        callee: Callee,
        number: Expression,
        link: Expression,
        arguments: list[Expression],
        result: types.Type | None,
        outputs: Outputs,
        span: Span,
    ) -> Expression:
        if self.plan.may_recur(self.text, callee) and not self.stack_is_tested:
            self.check(self.apply("stack is full"), Fault.STACK, span)
            self.stack_is_tested = True
        kinds = [kind_of_type(type) for type in (*filter(None, [result]), *[type for _, type in outputs])]
        results = tuple(map(Temp, kinds))
        candidates = tuple(map(self.tables.routine, self.plan.survey.candidates(callee)))
        if not candidates:  # nothing can be here to call, so no run comes here
            self.stop(Fault.NO_OBJECT, span)
        else:
            number = Const(candidates[0]) if len(candidates) == 1 else number
            subroutine = self._subroutine(callee)
            self.emit(
                code.Call(number, candidates, link, tuple(arguments), results, self.site(span), subroutine)
            )
        if is_indirect(callee):  # the outputs of the routine that ran may be of other types
            outputs = [
                (target, types.REFERENCE if types.is_reference(type) else type) for target, type in outputs
            ]
        self._come_back(callee, outputs, results[bool(result) :], span)
        return results[0] if result else NO_OBJECT

    def _come_back(
        self, callee: Callee | None, outputs: Outputs, results: Sequence[Temp], span: Span
    ) -> None:
        if self.plan.may_disturb(callee):
            self.check_own_chain(span)
        self.unwind_if_told()
        for (target, type), result in reversed(list(zip(outputs, results, strict=True))):
            self.store(target, result, type)

    def _checked_result(
        self, callee: Callee, value: Expression, wanted: types.Type | None, span: Span
    ) -> Expression:
        if wanted and is_indirect(callee) and self.dialect.has_objects and types.is_reference(wanted):
            found = [each.result.type for each in self.plan.survey.candidates(callee) if each.result]
            if not all(types.surely_fits(type, wanted) for type in found):
                return self.converted(value, types.REFERENCE, wanted, span)
        return value

    def _subroutine(self, callee: Callee) -> str:
        """The subroutine of the report's Appendix G. A simple one loads a single register."""
        if isinstance(callee, Header):
            return "formal procedure"
        if callee.kind == "block":
            return "prefixed blockentering" if callee.prefix else "blockentering"
        numbers, outer = self.plan.program.numbers, callee.level - 1
        simple = not callee.prefix and callee.enclosing in self.text.surroundings
        simple = simple and numbers[self.text][:outer] == numbers[callee][:outer]
        return "simple " * simple + ("class" if callee.is_class else "non-formal procedure")

    # Arguments

    def _arguments(
        self,
        parameters: Sequence[Parameter],
        nodes: Sequence[tree.Expression],
        formal: Header | None = None,
        number: Expression = NO_OBJECT,
    ) -> tuple[list[Expression], Outputs]:
        arguments: list[Expression] = []
        outputs: Outputs = []
        for index, (parameter, node, pin) in enumerate(
            zip(parameters, nodes, self.acting_after(nodes), strict=True)
        ):
            if parameter.mode == "input":
                value = self._input(node, parameter.type)
            elif self.dialect.copies_parameters:
                target = self.target(node, pin=True)
                outputs.append((target, parameter.type))
                value = target.locate()
                if parameter.mode == "output":
                    continue
                value = self._given(value, target.type, parameter.type, node.span)
            else:
                value = address_of(self.target(node).locate())
            arguments.append(self.pinned(value) if pin else value)
            if formal and isinstance(parameter.type, Header):
                self._check_header(arguments[-1], index, formal, number, node.span)
        return arguments, outputs

    def _input(self, node: tree.Expression, wanted: types.Type) -> Expression:
        if wanted == types.TYPE:
            named = node.base if isinstance(node, tree.TypeName) else node
            if isinstance(named, tree.Attribute):  # the object says nothing of the type, and may be none
                self.value(named.owner)
            return self.type_number(self.analysis.types[node], node, self.own(), node.span)
        if not isinstance(wanted, Header):
            return self._given(self.value(node), self.analysis.types[node], wanted, node.span)
        routine = self.analysis.meaning(node)
        if not isinstance(routine, Module):
            return self.target(node).locate()
        link = self.holder(node)
        if isinstance(node, tree.Attribute):
            self.check(self.apply("is none", link), Fault.NO_OBJECT, node.span)
        return self.apply("closure", self._dispatch(routine, link), link)

    def _given(self, value: Expression, found: types.Type, wanted: types.Type, span: Span) -> Expression:
        """Only the callee can tell what its formal types are, so it checks those itself."""
        return value if types.formal_in(wanted) else self.converted(value, found, wanted, span)

    def _check_headers(
        self,
        parameters: Sequence[Parameter],
        nodes: Sequence[tree.Expression],
        arguments: list[Expression],
        callee: Callee,
        number: Expression,
    ) -> None:
        given = [index for index, parameter in enumerate(parameters) if parameter.mode != "output"]
        for index, argument in zip(given, arguments, strict=True):
            if isinstance(parameters[index].type, Header):
                self._check_header(argument, index, callee, number, nodes[index].span)

    def _check_header(
        self, closure: Expression, index: int, callee: Callee, number: Expression, span: Span
    ) -> None:
        """The report's `check actual parameter`: the caller's header may have said only `proc`."""
        shapes, has = self.plan.survey.shape_numbers, self.plan.survey.shape_of_passed
        wants = {}
        for candidate in self.plan.survey.candidates(callee):
            header = candidate.parameters[index].type
            assert isinstance(header, Header)
            wants[candidate] = shapes.get(types.shape(header, self.dialect), 0)
        found = self._by_module(has, self.apply("first", closure))
        self.check(self.apply("=/=", found, self._by_module(wants, number)), Fault.WRONG_HEADER, span)

    def _by_module(self, entries: dict[Module, int], number: Expression) -> Expression:
        if len(set(entries.values())) < 2:
            return Const(max(entries.values(), default=0))
        return code.lookup({self.plan.numbers[module]: entry for module, entry in entries.items()}, number)


def address_of(place: code.Place) -> Expression:
    if isinstance(place, code.Addressed):
        return place.address
    assert not isinstance(place, Temp)
    return code.AddressOf(place)
