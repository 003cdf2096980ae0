"""A whole routine: its record, the texts of its prefix chain joined at each `inner`, and its end.

All layers share one record and one display, so nothing is loaded while control passes from one to the next.
"""

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir import code, layout
from miniloglan.ir.code import LINK, NO_OBJECT, OWN, Const, Expression, Field, Label, Statement, Temp, empty
from miniloglan.ir.layout import Kind, kind_of_variable
from miniloglan.lowering.builder import FALSE, TRUE, Tables, TextOf
from miniloglan.lowering.control import NEAREST_OWNER, RUNNING, UNWINDING, UNWOUND_TO, ZERO
from miniloglan.lowering.statements import Statements
from miniloglan.semantics import types
from miniloglan.semantics.modules import Module, Variable


class Routines(Statements):
    def __init__(self, tables: Tables, module: Module) -> None:
        super().__init__(tables, module)
        self.done = Label()
        self.may_return = Temp("boolean", "may_return")
        self.returned = Temp("boolean", "returned", variable=True)

    def whole(self) -> code.Routine:
        module = self.module
        parameters = self._open()
        if module.kind == "last_will":
            self.assign(self.returned, FALSE)
        if self.is_owner:
            self.assign(Field(OWN, layout.OUTER_OWNER), NEAREST_OWNER)
            self.assign(NEAREST_OWNER, OWN)
        with self.block() as self.done:
            with self.block() as self.unwound:
                self._guard_parameters()
                self._run_layer(0, None)
                if module.kind == "handler":
                    self.start_unwinding(layout.TERMINATE)
                elif self.unwound.used:
                    self.leave(self.done)
            if self.unwound.used:
                self._last_wills()
        if self.is_owner:
            self.stop_owning()
        if module.is_coroutine:
            self.end_coroutine(module.name.span)
        if module is self.plan.main:
            self.flush_files(module.name.span)
        on_heap, results = module in self.plan.on_heap, self._results()
        self.emit(code.Finish(results, "dies" if self.plan.dies(module) else "stays" if on_heap else None))
        kinds = tuple([result.kind for result in results])
        number, record = self.tables.routine(module), self.plan.layouts[module]
        return code.Routine(
            number, module.title, module, record, on_heap, parameters, kinds, self.loads(), self.out
        )

    def text_alone(self, subject: TextOf) -> code.Routine:
        """Its link is the object. In Loglan'82 a whole text tells whether it came to a `return`."""
        self.object = LINK
        self.emit(code.Open({}, []))
        with self.block() as self.unwound:
            if subject.part:
                self.is_part = True
                self.statements(subject.part)
            else:
                self._text(self.module)
        kinds = () if subject.part else self._text_results
        self.emit(code.Finish((FALSE,) * len(kinds)))
        number, name = self.tables.routine(subject), f"text of {self.module.title}"
        return code.Routine(number, name, self.module, None, False, (), kinds, self.loads(), self.out)

    @property
    def _text_results(self) -> tuple[Kind, ...]:
        return ("boolean",) if self.dialect.has_objects else ()

    # Entry and end

    def _open(self) -> tuple[Temp, ...]:
        module, cells = self.module, self.plan.cells
        given: dict[Variable, Temp] = {}
        for variable in (each for layer in module.chain for each in layer.variables):
            temp = Temp(kind_of_variable(variable, self.dialect), variable.name.text, variable=True)
            if variable.role == "parameter" and not (
                variable.mode == "output" and self.dialect.copies_parameters
            ):
                given[variable] = temp
            if variable not in cells:
                self.temps[variable] = temp
        values: dict[layout.Cell, Expression] = {
            cells[each]: temp for each, temp in given.items() if each in cells
        }
        self.emit(code.Open(values, self._no_room() if module in self.plan.on_heap else []))
        for variable, temp in self.temps.items():
            if variable not in given:
                self.assign(temp, empty(temp.kind))
        if module is self.plan.main and self.plan.layouts[module].prefix:
            self.assign(RUNNING, OWN)
            self.assign(Field(OWN, layout.STATE), Const(layout.READY))
        return (*given.values(), *[self.may_return] * (module.kind in ("handler", "last_will")))

    def _no_room(self) -> list[Statement]:
        """Without a record there is nothing to unwind: the routine goes back with empty results."""
        self.object, self.module, module = NO_OBJECT, self.plan.main, self.module
        with self.into(failure := list[Statement]()):
            with self.block() as self.unwound:
                self.abandoned = self.unwound
                self.fail(Fault.HEAP, None)
            if code.falls_through(failure):
                self.emit(code.Finish(tuple([empty(kind) for kind in self._result_kinds(module)])))
        self.object, self.module = OWN, module
        return failure

    def _result_variables(self, module: Module) -> list[Variable]:
        outputs = [
            each for each in module.parameters if each.mode != "input" and self.dialect.copies_parameters
        ]
        return [*filter(None, [module.result]), *outputs]

    def _result_kinds(self, module: Module) -> list[Kind]:
        kinds = [layout.kind_of_type(variable.type) for variable in self._result_variables(module)]
        if module.kind == "last_will":
            return ["boolean"]
        return ["reference", *kinds] if module.is_class else kinds

    def _results(self) -> tuple[Expression, ...]:
        if self.module.kind == "last_will":
            return (self.returned,)
        values = [self.storage(variable, OWN) for variable in self._result_variables(self.module)]
        return (OWN, *values) if self.module.is_class and self.dialect.has_objects else tuple(values)

    def _guard_parameters(self) -> None:
        for variable in self.module.parameters:
            guarded = variable in self.plan.guarded or types.formal_in(variable.type)
            if guarded and variable.mode != "output" and self.dialect.has_objects:
                target = self.variable(variable, OWN, None)
                with self.block() as self.abandoned:
                    value = self.copy(place := target.locate())
                    self.assign(place, NO_OBJECT)
                    self.store(target, value, types.REFERENCE)

    def _last_wills(self) -> None:
        """The unwinding rests while a will runs. One that a will starts takes its place."""
        self.assign(left := Temp("boolean", "left", variable=True), FALSE)
        for will in filter(None, map(self.plan.last_will, reversed(self.module.chain))):
            how, whither = self.copy(UNWINDING), self.copy(UNWOUND_TO)
            self.end_unwinding()
            barred = self.apply("or", left, self.own_chain_is_cut()) if self.is_fragile else left
            with self.when(self.negated(barred)):
                may_return = self._is(OWN, layout.GENERATING) if self.module.is_coroutine else TRUE
                self.assign(left, *self.call(will, OWN, [may_return], ["boolean"], will.node.keyword))
            with self.when(self.apply("=", UNWINDING, ZERO)):
                self.assign(UNWINDING, how)
                self.assign(UNWOUND_TO, whither)
        if self.is_owner:
            with self.when(self.apply("is", UNWOUND_TO, OWN)):
                self.end_unwinding()

    def leave_module(self, span: Span) -> None:
        """`return` leaves all layers at once."""
        if self.object is LINK:
            self.emit(code.Finish((TRUE,)))
        elif self.module.is_coroutine:
            self.end_generation(self._results(), span)
        elif self.module.kind == "last_will":
            with self.when(self.may_return):
                self.assign(self.returned, TRUE)
                self.leave(self.done)
        else:
            if self.module.kind == "handler":
                self.check(self.negated(self.may_return), Fault.ILLEGAL_RETURN, span)
            self.leave(self.done)

    # Layers

    def _text(self, layer: Module) -> None:
        outer = self.text, self.loops
        self.text = layer
        self.emit(code.Mark(f"Start of {layer.title}"))
        with self.block() as end:
            self.loops = [(end, end)]
            self.statements(layer.node.body)
        if layer.is_class and layer not in self.analysis.inners:
            self.inner(layer.name.span)
        self.emit(code.Mark(f"End of {layer.title}"))
        self.text, self.loops = outer

    def _run_layer(self, depth: int, span: Span | None) -> None:
        if depth < len(self.module.chain):
            if (layer := self.module.chain[depth]) in self.plan.apart:
                self._after_text(self.call(TextOf(layer), OWN, (), self._text_results, None, "inner"), span)
            else:
                self._text(layer)

    def inner(self, span: Span) -> None:
        layer, record = self.beyond_blocks()
        if record is OWN:
            self._run_layer(len(layer.chain), span)
        else:
            self._call_next_text(layer, self.simple(record), span)
        self.emit(code.Mark(f"After inner of {layer.title}"))

    def _call_next_text(self, layer: Module, record: Expression, span: Span) -> None:
        """Only the record knows which layer comes next, if any."""
        depth = len(layer.chain)
        texts = {
            self.plan.numbers[module]: self.tables.routine(TextOf(module.chain[depth]))
            for module in self.plan.survey.instances(layer)
            if module is not layer
        }
        if texts:
            number = self.copy(code.lookup(texts, self.apply("id", record), self.plan.span(layer)))
            with self.when(self.apply("=/=", number, ZERO)):
                results = tuple(map(Temp, self._text_results))
                site = code.HIDDEN if layer is self.text else self.site(span)
                self.emit(
                    code.Call(
                        number, tuple(dict.fromkeys(texts.values())), record, (), results, site, "inner"
                    )
                )
                self._after_text(list(results), span)

    def _after_text(self, results: list[Temp], span: Span | None) -> None:
        self.pass_unwinding_on()
        for returned in results:
            with self.when(returned):
                self.leave_module(span or self.module.name.span)
