"""Checks a whole program, and finds every independent error in one run."""

from miniloglan.base.diagnostics import in_order
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.cascade import without_cascade
from miniloglan.semantics.declarations import declare_all
from miniloglan.semantics.modules import Constant
from miniloglan.semantics.predeclared import with_classes
from miniloglan.semantics.silence import unsilenced
from miniloglan.semantics.statements import Statements
from miniloglan.syntax import tree


@deep_recursion()
@collector_paused()
def analyse(program: tree.Program) -> Analysis:
    """The analysis is whole only where it has no errors; an editor can use the rest all the same."""
    analysis = _analysed(Analysis(program))
    while analysis.missing_classes:
        analysis = _analysed(Analysis(with_classes(analysis.syntax, analysis.missing_classes)))
    analysis.diagnostics = in_order(unsilenced(without_cascade(analysis) + list(program.warnings), analysis))
    return analysis


def _analysed(analysis: Analysis) -> Analysis:
    declare_all(analysis)
    if analysis.missing_classes:
        return analysis
    for module in analysis.modules.values():
        checker = Statements(analysis, module)
        for declaration in module.declarations.values():
            if isinstance(declaration, Constant):
                checker.constant(declaration, declaration.name)
        checker.statements(module.node.body)
    return analysis
