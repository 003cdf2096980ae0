"""Finding records: through the display for the modules around a text, and by DLSP from any other."""

from miniloglan.ir.code import LINK, MAIN, OWN, Const, Expression, Register
from miniloglan.lowering.builder import Builder, Tables
from miniloglan.semantics.modules import Module

# A longer walk is left to DLSP's loop.
_LONGEST_UNROLLED = 8


class Records(Builder):
    def __init__(self, tables: Tables, module: Module) -> None:
        super().__init__(tables, module)
        # The record that the text runs on.
        self.object: Expression = OWN
        self._registers: dict[int, Module] = {}

    def record(self, minmod: Module, declarer: Module) -> Register:
        """D[d_text(level of minmod)]. The first implementation had one register for each declaring module."""
        if self.plan.mode.quasi_static:
            number = self.plan.numbers[declarer]
        else:
            number = self.plan.program.numbers[self.text][minmod.level - 1]
        self._registers[number] = declarer
        return Register(number)

    def own(self) -> Register:
        return self.record(self.text, self.text)

    def loads(self) -> dict[int, Expression]:
        """The registers that the routine has used. Register 1 never changes, so it needs no walk."""
        if self.plan.mode.quasi_static:
            return {number: self._nearest(declarer) for number, declarer in self._registers.items()}
        numbers = self.plan.program.numbers[self.module]
        loads: dict[int, Expression] = {1: MAIN}
        record = self.object
        for layer in self.module.outward():
            if loads.keys() >= self._registers.keys():
                break
            loads[number := numbers[layer.level - 1]] = record
            record = LINK if record is OWN else self.around(Register(number), layer)
        return loads

    def _nearest(self, declarer: Module) -> Expression:
        if declarer is self.plan.main:
            return MAIN
        if self.module.has_layer(declarer):
            return self.object
        return self.apply("nearest", self.object, Const(self.plan.numbers[declarer]))

    def around(self, record: Expression, layer: Module) -> Expression:
        """DLSP(record, layer), unrolled where it always takes the same way."""
        hops = self.plan.hops(layer)
        if hops is None or hops > _LONGEST_UNROLLED:
            return self.apply("DLSP", record, Const(self.plan.numbers[layer]))
        return self.linked(record, hops)

    def linked(self, record: Expression, hops: int) -> Expression:
        for _ in range(hops):
            record = LINK if record is OWN else self.apply("DLS", record)
        return record

    def beyond_blocks(self) -> tuple[Module, Expression]:
        """The module whose body this text is a part of, and its record."""
        module = next((each for each in self.text.outward() if each.kind != "block"), self.plan.main)
        return module, self.linked(self.object, self.text.level - module.level)

    def is_in(self, reference: Expression, layer: Module) -> Expression:
        numbers = self.plan.span(layer)
        return self.apply("within", self.apply("id", reference), Const(numbers[0]), Const(numbers[-1]))

    def is_cut(self, record: Expression, layer: Module) -> Expression:
        """Whether a record, or one on its static chain, is dead."""
        return self.apply("is cut" if self.plan.exposed_above(layer) else "is none", record)

    @property
    def is_fragile(self) -> bool:
        """Whether a record around this routine's can die while it is active."""
        if self.object is OWN:
            return self.module.enclosing in self.plan.exposed
        return self.plan.exposed_above(self.module)

    def own_chain_is_cut(self) -> Expression:
        if self.object is OWN and self.module.enclosing:
            return self.is_cut(LINK, self.module.enclosing)
        return self.apply("is cut", self.object)
