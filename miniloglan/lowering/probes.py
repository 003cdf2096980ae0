"""An expression that a debugger asks about, as a routine beside those of a running program.

It is lowered like any other, so it means what it would mean in the text of its layer. Its link is a record
that has that layer. No handler of the program hears of its faults.
"""

from copy import copy

from attrs import evolve

from miniloglan.ir import code
from miniloglan.ir.code import LINK, Code, Mode
from miniloglan.lowering import expressions, records
from miniloglan.lowering.context import Tables
from miniloglan.lowering.plan import Plan
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.modules import Module
from miniloglan.syntax import tree

# No routine of a program has this number.
PROBE = 1


def lower_probe(running: Code, plan: Plan, analysis: Analysis, text: Module, node: tree.Expression) -> Code:
    """`analysis` knows the expression, which calls nothing. Its strings are added to the running code's."""
    plan = copy(plan)
    plan.analysis, plan.handlers, plan.handled = analysis, [], set()
    tables = Tables(plan, running.strings)
    at = tables.start(text, LINK)
    at.out.emit(code.Open({}, []))
    value = expressions.value(at, node)
    at.out.emit(code.Finish((value,)))
    probe = code.Routine(
        PROBE, "probe", text, None, False, (), (value.kind,), records.loads(at), at.out.statements
    )
    nothing = code.Routine(0, "", None, None, False, (), (), {}, [code.Open({}, []), code.Finish(())])
    return evolve(running, mode=Mode(), routines={0: nothing, PROBE: probe}, sites=list(tables.sites))
