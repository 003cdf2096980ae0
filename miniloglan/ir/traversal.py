"""Reading and rewriting lowered code. A rewriting gives back the very same object wherever it changes
nothing.
"""

from collections.abc import Callable, Iterable
from operator import attrgetter, is_
from typing import Any

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.code import Code, Expression, Routine, Statement
from miniloglan.ir.layout import READERS

Change = Callable[[Expression], Expression]
_WAITING = frozenset((*READERS, "scan_integer", "scan_real", "screen_answer", "choose_process"))


def branches(statement: Statement) -> tuple[list[Statement], ...]:
    if type(statement) is code.If:
        return statement.then, statement.otherwise
    if type(statement) is code.Do or type(statement) is code.Open:
        return (statement.failure,)
    return (statement.body,) if type(statement) is code.Block else ()


def with_branches(statement: Statement, inside: list[list[Statement]]) -> Statement:
    if all(map(is_, inside, branches(statement))):
        return statement
    if isinstance(statement, code.If):
        return code.If(statement.condition, inside[0], inside[1], statement.check)
    if isinstance(statement, code.Block):
        return code.Block(statement.label, inside[0], statement.repeats, statement.site)
    assert isinstance(statement, code.Do | code.Open)
    return evolve(statement, failure=inside[0])


def walk(statements: list[Statement]) -> list[Statement]:
    """Each statement, before those inside it."""
    found, pending = [], statements[::-1]
    while pending:
        found.append(statement := pending.pop())
        if type(statement) is not code.Assign:
            for branch in branches(statement)[::-1]:
                pending += branch[::-1]
    return found


def callees(statements: list[Statement]) -> list[int]:
    calls = {each.candidates: None for each in walk(statements) if type(each) is code.Call}
    return [number for candidates in calls for number in candidates]


def falls_through(statements: list[Statement]) -> bool:
    last = statements[-1] if statements else None
    return not (
        isinstance(last, code.Leave | code.Finish) or (type(last) is code.Do and last.primitive.stops)
    )


def name_of(node: Expression | Statement | None) -> str:
    """Of its primitive, if it has one."""
    return node.primitive.name if type(node) is code.Apply or type(node) is code.Do else ""


def waits_outside(statement: Statement) -> bool:
    """Whether it may wait for a user, for as long as they like."""
    return type(statement) is code.Do and statement.primitive.name in _WAITING


def own_site(statement: Statement) -> int:
    """Its place in the source, if the code tells. That of a primitive is where its failure is reported."""
    if type(statement) is not code.Do:
        return getattr(statement, "site", code.HIDDEN)
    stops = [each for each in walk(statement.failure) if name_of(each) == "fail"]
    site = operands(stops[0])[0] if stops else None
    return int(site.value) if isinstance(site, code.Const) else code.HIDDEN


def operands(statement: Statement) -> tuple[Expression, ...]:
    """What a statement reads. The place that it assigns to counts, unless that is a temporary."""
    if type(statement) is code.Assign:
        return (
            (statement.value,) if type(statement.target) is code.Temp else (statement.target, statement.value)
        )
    if type(statement) is code.If:
        return (statement.condition,)
    if type(statement) is code.Do:
        return statement.arguments
    if type(statement) is code.Call:
        return statement.callee, statement.link, *statement.arguments
    if type(statement) is code.Finish or type(statement) is code.Suspend:
        return statement.results
    if type(statement) is code.Open:
        return tuple(statement.values.values())
    return (statement.source, statement.target) if type(statement) is code.Transfer else ()


def targets(statement: Statement) -> tuple[code.Place, ...]:
    if type(statement) is code.Assign or type(statement) is code.Do:
        return (statement.target,) if statement.target else ()
    return statement.results if type(statement) is code.Call else ()


# What each form of expression is made of, unless it is a leaf. A table is much faster here than `match`.
_PARTS: dict[type, Callable[[Any], tuple[Expression, ...]]] = {
    code.Apply: attrgetter("arguments"),
    code.Field: lambda field: (field.record,),
    code.Element: attrgetter("array", "offset"),
    code.Addressed: lambda place: (place.address,),
    code.AddressOf: lambda address: (address.place,),
    code.Lookup: lambda lookup: (lookup.index,),
}


def within(values: Iterable[Expression]) -> list[Expression]:
    """The expressions, and all that they are made of."""
    found = list(values)
    for value in found:
        if parts := _PARTS.get(type(value)):
            found += parts(value)
    return found


def changed(value: Expression, change: Change) -> Expression:
    """From the inside out."""
    if not (parts := _PARTS.get(type(value))):
        return change(value)
    old = parts(value)
    new = [changed(part, change) for part in old]
    if not all(map(is_, new, old)):
        match value:
            case code.Apply():
                value = code.Apply(value.primitive, tuple(new), value.depth)
            case code.Field():
                value = code.Field(new[0], value.cell)
            case code.Lookup():
                value = evolve(value, index=new[0])
            case _:
                value = type(value)(*new, value.kind)  # type: ignore[arg-type, call-arg]
    return change(value)


def with_operands(statement: Statement, change: Change) -> Statement:
    old = operands(statement)
    new = [changed(value, change) for value in old]
    if all(map(is_, new, old)):
        return statement
    match statement:
        case code.Assign(target):
            place = new[0] if len(new) > 1 else target
            assert isinstance(place, code.Place)
            return code.Assign(place, new[-1])
        case code.If():
            return code.If(new[0], statement.then, statement.otherwise, statement.check)
        case code.Do():
            return code.Do(statement.primitive, statement.target, tuple(new), statement.failure)
        case code.Call():
            return evolve(statement, callee=new[0], link=new[1], arguments=tuple(new[2:]))
        case code.Open():
            return code.Open(dict(zip(statement.values, new, strict=True)), statement.failure)
        case code.Transfer():
            return code.Transfer(new[0], new[1], statement.is_last, statement.site)
    assert isinstance(statement, code.Finish | code.Suspend)
    return evolve(statement, results=tuple(new))


def rewritten(
    statements: list[Statement], rewrite: Callable[[list[Statement]], list[Statement]]
) -> list[Statement]:
    """Each sequence of statements, after those inside it."""
    inner = [
        with_branches(each, [part and rewritten(part, rewrite) for part in inside])
        if (inside := branches(each))
        else each
        for each in statements
    ]
    return same_or_new(statements, rewrite(inner))


def same_or_new(old: list[Statement], new: list[Statement]) -> list[Statement]:
    return old if len(new) == len(old) and all(map(is_, new, old)) else new


def with_values(statements: list[Statement], change: Change) -> list[Statement]:
    return rewritten(statements, lambda sequence: [with_operands(each, change) for each in sequence])


def with_bodies(program: Code, rewrite: Callable[[Routine], list[Statement]]) -> Code:
    def new(routine: Routine) -> Routine:
        return routine if (body := rewrite(routine)) is routine.body else evolve(routine, body=body)

    return evolve(program, routines={number: new(routine) for number, routine in program.routines.items()})
