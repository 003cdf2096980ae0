"""From a checked program to lowered code: the report's schemes I to XI (its 2.4), and the rest of Loglan'82.

One object lowers one routine. Its class is built up in layers, a file to each, in this order: `builder`,
`records`, `control`, `places`, `expressions`, `calls`, `coroutines`, `transput`, `standard`,
`loops`, `statements`, `routines`.
"""

from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.ir.code import Code, Routine
from miniloglan.lowering.builder import Tables, TextOf
from miniloglan.lowering.plan import Mode, Plan
from miniloglan.lowering.raising import Raising
from miniloglan.lowering.routines import Routines
from miniloglan.program import Program
from miniloglan.semantics.modules import Module


@collector_paused()
@deep_recursion()
def lower(program: Program, mode: Mode) -> Code:
    """Only what the main program can come to is lowered."""
    plan = Plan(program, mode)
    tables = Tables(plan)
    tables.routine(plan.main)
    routines: dict[int, Routine] = {}
    for subject in tables.wanted:
        if isinstance(subject, Module):
            routine = Routines(tables, subject).whole()
        elif isinstance(subject, TextOf):
            routine = Routines(tables, subject.layer).text_alone(subject)
        else:
            routine = Raising(tables, plan.main).routine(subject)
        routines[routine.number] = routine
    shapes = {number: plan.shape(module) for module, number in plan.numbers.items()}
    return Code(program.dialect, routines, shapes, list(tables.sites), list(tables.strings))
