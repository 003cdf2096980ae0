"""Variables and elements, and the checks on what is stored in them."""

from collections.abc import Callable

from attrs import frozen

from miniloglan.base import values
from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import Const, Expression, Field, Place, Temp
from miniloglan.ir.layout import DIMENSION, kind_of_type, kind_of_variable
from miniloglan.lowering.builder import Tables
from miniloglan.lowering.control import Control
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module, Variable
from miniloglan.semantics.types import INTEGER, REAL, Type
from miniloglan.syntax import tree


@frozen
class Target:
    """A place whose parts are evaluated. `locate` checks that it exists."""

    type: Type
    span: Span | None
    locate: Callable[[], Place]
    type_number: Callable[[], Expression]


class Places(Control):
    def __init__(self, tables: Tables, module: Module) -> None:
        super().__init__(tables, module)
        # The variables that have no cell.
        self.temps: dict[Variable, Temp] = {}

    def variable(
        self, variable: Variable, record: Expression, span: Span | None, remote: bool = False
    ) -> Target:
        def locate() -> Place:
            if remote:
                self.check(self.apply("is none", record), Fault.NO_OBJECT, span)
            place = self.storage(variable, record)
            if kind_of_variable(variable, self.dialect) == "address":
                return code.Addressed(self.simple(place), kind_of_type(variable.type))
            return place

        written = variable.written_type if isinstance(variable.written_type, tree.TypeName) else None
        return Target(
            variable.type, span, locate, lambda: self.type_number(variable.type, written, record, span)
        )

    def storage(self, variable: Variable, record: Expression) -> Place:
        return self.temps.get(variable) or Field(record, self.plan.cells[variable])

    def element(self, array: Expression, index: Expression, type: Type, span: Span) -> Target:
        """An array knows its own type, so its elements need no formal type to be found."""

        def locate() -> Place:
            offset = self.copy(self.apply("offset", array, index))
            with self.when(self.apply("is outside", array, offset)):
                if "accerror" in self.plan.handled or "conerror" in self.plan.handled:
                    self.check(self.apply("is none", array), Fault.NO_ARRAY, span)
                self.fail(Fault.INDEX, span, array, index)
            return code.Element(array, offset, kind_of_type(type))

        def type_number() -> Expression:
            if not types.varies(type):
                return self.type_number(type)
            return self.apply("plus", self.apply("array type", array), Const(-DIMENSION))

        return Target(type, span, locate, type_number)

    def store(self, target: Target, value: Expression, type: Type) -> None:
        place = target.locate()
        self.put(
            place, self.converted(value, type, target.type, target.span, target.type_number), target.type
        )

    def put(self, place: Place, value: Expression, type: Type) -> None:
        """What is known of the rows of arrays holds only until one of them is replaced."""
        self.assign(place, value)
        if isinstance(place, code.Element | code.Addressed) and (
            isinstance(type, types.Array) or types.varies(type)
        ):
            self.do("rows change")

    def converted(
        self,
        value: Expression,
        found: Type,
        wanted: Type,
        span: Span | None,
        type_number: Callable[[], Expression] | None = None,
    ) -> Expression:
        if (found, wanted) == (INTEGER, REAL):
            if isinstance(value, Const):
                return Const(float(values.fit(float(value.value), self.dialect)), "real")
            return self.apply("real", value)
        if (found, wanted) == (REAL, INTEGER):
            return self.apply("cut", value)
        takes_any = wanted == types.REFERENCE and not type_number
        if types.is_reference(wanted) and not takes_any and not types.surely_fits(found, wanted):
            value = self.simple(value)
            self.check(self.misfits(value, wanted, type_number), Fault.WRONG_TYPE, span)
        return value

    def misfits(
        self, value: Expression, wanted: Type, type_number: Callable[[], Expression] | None
    ) -> Expression:
        if isinstance(wanted, types.Instance):
            return self.negated(
                self.apply("or", self.is_in(value, wanted.module), self.apply("is none", value))
            )
        number = type_number() if type_number else self.type_number(wanted)
        return self.negated(self.apply("conforms", value, number))

    def type_number(
        self,
        type: Type,
        written: tree.Expression | None = None,
        record: Expression | None = None,
        span: Span | None = None,
    ) -> Expression:
        """A formal type is found from the `record` of the text where it is `written`, or else is any."""
        base, dimensions = (type.base, type.dimensions) if isinstance(type, types.Array) else (type, 0)
        name = written.base if isinstance(written, tree.TypeName) else written
        if isinstance(base, types.Formal) and isinstance(name, tree.Name) and record:
            held = Field(self._holder_of_type(name, record, span), self.plan.cells[base.variable])
            return self.apply("plus", held, Const(dimensions * DIMENSION)) if dimensions else held
        if isinstance(base, types.Instance):
            return Const(self.plan.numbers[base.module] + dimensions * DIMENSION)
        number = layout.BASIC_NUMBERS.get(base, 0) if isinstance(base, types.Basic) else 0
        return Const(number + dimensions * DIMENSION)

    def _holder_of_type(self, name: tree.Name, record: Expression, span: Span | None) -> Expression:
        use = self.analysis.bindings[name]
        assert use.minmod and isinstance(use.declaration, Variable)
        if use.minmod is not use.user and self.plan.exposed_above(use.user):
            self.check(self.apply("is cut", record), Fault.TYPE_MISSING, span)
        if self.plan.mode.quasi_static:
            return self.apply("nearest", record, Const(self.plan.numbers[use.declaration.module]))
        for layer in list(use.user.outward())[: use.user.level - use.minmod.level]:
            record = self.around(record, layer)
        return record
