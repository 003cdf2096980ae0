"""A static chain is tested only where a record on it can die, and after a call only if that can kill or
switch.

    sort(a)                                                  sort(a)
    if is cut(M[MDL+DLS]) then error(chain cut)    =>
"""

from miniloglan.base import graph
from miniloglan.ir import code
from miniloglan.ir.code import FALSE, Code, Expression, Statement
from miniloglan.ir.primitives import primitives
from miniloglan.ir.traversal import name_of, rewritten, walk, with_bodies, with_operands
from miniloglan.optimizer.stack_tests import call_graph

_TESTS = ("is cut", "is cut above", "is around")


def drop_needless(program: Code) -> Code:
    if not program.dialect.has_objects:
        return program
    modules = {number: shape.module for number, shape in program.shapes.items()}
    around = {each: [*each.extensions, *filter(None, [each.enclosing])] for each in modules.values()}
    # The layers of the records at or above which the chain can be cut.
    exposed = graph.reaching([shape.module for shape in program.shapes.values() if shape.is_mortal], around)
    exposed_above = {
        layer for module in modules.values() if module.enclosing in exposed for layer in module.chain
    }
    culprits = [number for number, routine in program.routines.items() if exposed and _disturbs(routine.body)]
    disturbing = graph.reaching(culprits, call_graph(program)) if culprits else set()

    def simplified(value: Expression) -> Expression:
        if not (isinstance(value, code.Apply) and value.primitive.name in _TESTS):
            return value
        notes = value.arguments[len(value.primitive.takes) :]
        layers = {modules[int(each.value)] for each in notes if isinstance(each, code.Const)}
        if not layers.isdisjoint(exposed_above):
            return value
        if name_of(value) == "is cut" and not layers.isdisjoint(exposed):
            return code.Apply(primitives(program.dialect)["is none"], value.arguments[:1])
        return FALSE

    def thinned(statements: list[Statement]) -> list[Statement]:
        kept: list[Statement] = []
        is_harmless = False
        for statement in statements:
            if type(statement) is code.If:
                if is_harmless and _tests_own_chain(statement.condition):
                    continue
                statement = with_operands(statement, simplified)
            elif isinstance(statement, code.Call | code.Transfer | code.Suspend):
                is_harmless = isinstance(statement, code.Call) and statement.candidates not in disturbing
            if not (type(statement) is code.If and statement.condition is FALSE and not statement.otherwise):
                kept.append(statement)
        return kept

    return with_bodies(program, lambda routine: rewritten(routine.body, thinned))


def _tests_own_chain(condition: Expression) -> bool:
    return (
        isinstance(condition, code.Apply)
        and name_of(condition) in _TESTS
        and condition.arguments[0] is code.LINK
    )


def _disturbs(body: list[Statement]) -> bool:
    return any(type(each) is code.Transfer or name_of(each) in ("bury", "destroy") for each in walk(body))
