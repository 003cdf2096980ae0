"""LOGLAN with static scope. docs/python.md describes the names in `__all__`; all others are private."""

__version__ = "0.1.0"

# Each name is imported when it is first used, so that a cached `loglan run` starts at once.
_HOMES = {
    "Diagnostic": "base.diagnostics",
    "Refused": "base.diagnostics",
    "UsageError": "base.diagnostics",
    "Program": "program",
    "check": "program",
    "load": "program",
    "loads": "program",
    "reformat": "syntax.formatter",
    "Outcome": "engines",
    "run": "engines",
    "build": "engines",
    "explain": "explanation",
    "emit": "engines",
    "Elimination": "reference.elimination",
    "ExecutionNode": "reference.execution",
    "eliminate": "reference.interface",
    "execution_tree": "reference.interface",
    "transform": "reference.interface",
    "Comparison": "differential.report",
    "compare": "differential.report",
    "Finding": "differential.fuzzing",
    "exhaust": "differential.exhaustive",
    "fuzz": "differential.fuzzing",
    "generate": "differential.fuzzing",
    "Diagram": "diagrams.rendering",
    "diagram": "diagrams.interface",
    "view": "diagrams.page",
}
__all__ = [*_HOMES]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from miniloglan.base.diagnostics import Diagnostic as Diagnostic
    from miniloglan.base.diagnostics import Refused as Refused
    from miniloglan.base.diagnostics import UsageError as UsageError
    from miniloglan.diagrams.interface import diagram as diagram
    from miniloglan.diagrams.page import view as view
    from miniloglan.diagrams.rendering import Diagram as Diagram
    from miniloglan.differential.exhaustive import exhaust as exhaust
    from miniloglan.differential.fuzzing import Finding as Finding
    from miniloglan.differential.fuzzing import fuzz as fuzz
    from miniloglan.differential.fuzzing import generate as generate
    from miniloglan.differential.report import Comparison as Comparison
    from miniloglan.differential.report import compare as compare
    from miniloglan.engines import Outcome as Outcome
    from miniloglan.engines import build as build
    from miniloglan.engines import emit as emit
    from miniloglan.engines import run as run
    from miniloglan.explanation import explain as explain
    from miniloglan.program import Program as Program
    from miniloglan.program import check as check
    from miniloglan.program import load as load
    from miniloglan.program import loads as loads
    from miniloglan.reference.elimination import Elimination as Elimination
    from miniloglan.reference.execution import ExecutionNode as ExecutionNode
    from miniloglan.reference.interface import eliminate as eliminate
    from miniloglan.reference.interface import execution_tree as execution_tree
    from miniloglan.reference.interface import transform as transform
    from miniloglan.syntax.formatter import reformat as reformat
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'miniloglan' has no attribute {name!r}")
        return getattr(__import__(f"miniloglan.{_HOMES[name]}", fromlist=[name]), name)
