"""From a checked program to plain lowered code: the report's schemes I to XI (its 2.4), and the rest of
Loglan'82.

Every check of the language is written out where it belongs; `optimizer` takes out those that cannot fail.
Each function takes the `Context` of the place that is being lowered, and writes through its builder.
"""

from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.ir.code import Code, Mode, Routine
from miniloglan.lowering import errands, routines, signals
from miniloglan.lowering.context import Errand, Service, Tables, TextOf
from miniloglan.lowering.plan import Plan
from miniloglan.program import Program
from miniloglan.semantics.modules import Module


@collector_paused()
@deep_recursion()
def lower(program: Program, mode: Mode) -> Code:
    """Only what the main program can come to is lowered."""
    plan = Plan(program, mode)
    tables = Tables(plan)
    tables.routine(plan.main)
    lowered: dict[int, Routine] = {}
    for subject in tables.wanted:
        if isinstance(subject, TextOf):
            routine = routines.text_alone(tables, subject)
        elif isinstance(subject, Module):
            routine = (
                routines.program(tables) if subject is plan.main else routines.procedure(tables, subject)
            )
        elif isinstance(subject, Service):
            routine = errands.service(tables, subject)
        elif isinstance(subject, Errand):
            routine = errands.errand(tables, subject)
        else:
            routine = signals.raising(tables, subject)
        lowered[routine.number] = routine
    shapes = {number: plan.shape(module) for module, number in plan.numbers.items()}
    sites = list(tables.sites)
    return Code(
        program.dialect, mode, lowered, shapes, sites, tables.strings, plan.has_processes, tables.texts
    )
