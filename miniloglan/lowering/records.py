"""Finding records: through the display for the modules around a text, and by DLSP from any other."""

from miniloglan.ir.code import LINK, MAIN, OWN, Const, Expression, Register
from miniloglan.lowering.context import Context
from miniloglan.semantics.modules import Module


def record(at: Context, minmod: Module, declarer: Module) -> Register:
    """D[d_text(level of minmod)]. The first implementation had one register for each declaring module."""
    if at.plan.mode.quasi_static:
        number = at.plan.numbers[declarer]
    else:
        number = at.plan.program.numbers[at.text][minmod.level - 1]
    at.registers[number] = declarer
    return Register(number)


def own(at: Context) -> Register:
    return record(at, at.text, at.text)


def loads(at: Context) -> dict[int, Expression]:
    """The registers that the routine has used. Register 1 never changes, so it needs no walk."""
    if at.plan.mode.quasi_static:
        return {number: _nearest(at, declarer) for number, declarer in at.registers.items()}
    numbers = at.plan.program.numbers[at.module]
    found: dict[int, Expression] = {1: MAIN}
    record = at.object
    for layer in at.module.outward():
        if found.keys() >= at.registers.keys():
            break
        found[number := numbers[layer.level - 1]] = record
        record = LINK if record is OWN else at.out.apply("DLSP", Register(number), at.number(layer))
    return found


def _nearest(at: Context, declarer: Module) -> Expression:
    if declarer is at.plan.main:
        return MAIN
    return (
        at.object
        if at.module.has_layer(declarer)
        else at.out.apply("nearest", at.object, at.number(declarer))
    )


def linked(at: Context, record: Expression, hops: int) -> Expression:
    for _ in range(hops):
        record = LINK if record is OWN else at.out.apply("DLS", record)
    return record


def beyond_blocks(at: Context) -> tuple[Module, Expression]:
    """The module whose body this text is a part of, and its record."""
    module = next((each for each in at.text.outward() if each.kind != "block"), at.plan.main)
    return module, linked(at, at.object, at.text.level - module.level)


def is_in(at: Context, reference: Expression, layer: Module) -> Expression:
    numbers = at.plan.span(layer)
    return at.out.apply("within", at.out.apply("id", reference), Const(numbers[0]), Const(numbers[-1]))


def own_chain_is_cut(at: Context) -> Expression | None:
    """Whether a record around the routine's own is dead. None where there is none but the main program's."""
    if at.object is LINK:
        return at.out.apply("is cut above", LINK, at.number(at.module))
    outer = at.module.enclosing
    return (
        at.out.apply("is cut", LINK, at.number(outer))
        if at.object is OWN and outer and outer.enclosing
        else None
    )
