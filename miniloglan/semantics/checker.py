"""Checks a whole program, and finds every independent error in one run."""

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.declarations import declare_all
from miniloglan.semantics.modules import Constant
from miniloglan.semantics.predeclared import with_classes
from miniloglan.semantics.statements import Statements
from miniloglan.syntax import tree

REFUSES_PROCESSES = True
_PROCESS_WORDS = {"resume", "stop", *tree.MASK_WORDS}


@deep_recursion()
@collector_paused()
def analyse(program: tree.Program) -> Analysis:
    """The analysis is whole only where it has no errors; an editor can use the rest all the same."""
    analysis = _analysed(Analysis(program))
    while analysis.missing_classes:
        analysis = _analysed(Analysis(with_classes(analysis.syntax, analysis.missing_classes)))
    return analysis


def _analysed(analysis: Analysis) -> Analysis:
    program = analysis.syntax
    declare_all(analysis)
    if analysis.missing_classes:
        return analysis
    if REFUSES_PROCESSES and program.dialect.has_objects and (use := _use_of_processes(program.main)):
        place = use.keyword if isinstance(use, tree.Module) else use.span
        analysis.error(
            "processes are not supported", place, help="coroutines are, with `attach` and `detach`"
        )
    missing: dict[str, Diagnostic] = {}
    for diagnostic in analysis.diagnostics:
        feature, found, _ = diagnostic.message.partition(" are not supported")
        if found:
            missing.setdefault(feature, diagnostic)
    if missing:  # all other errors may follow from these
        analysis.diagnostics = sorted(missing.values(), key=_place)
        return analysis
    for module in analysis.modules.values():
        checker = Statements(analysis, module)
        for declaration in module.declarations.values():
            if isinstance(declaration, Constant):
                checker.constant(declaration, declaration.name)
        checker.statements(module.node.body)
    analysis.diagnostics.sort(key=_place)
    return analysis


def _place(diagnostic: Diagnostic) -> tuple[str, int]:
    return diagnostic.span.source.path, diagnostic.span.start


def _use_of_processes(main: tree.Module) -> tree.Node | None:
    """To ask whether an object is one needs none."""
    asked: set[tree.Node] = set()
    for node in tree.walk(main):
        if not isinstance(
            node, (tree.Operation, tree.Module, tree.TypeName, tree.Command, tree.MaskedReturn)
        ):
            continue
        match node:
            case tree.Operation(operands, ("is" | "in",)):
                asked.add(operands[1])
            case tree.Module(kind="process") | tree.TypeName(base="process") if node not in asked:
                return node
            case tree.Command(word) if word in _PROCESS_WORDS:
                return node
            case tree.MaskedReturn():
                return node
    return None
