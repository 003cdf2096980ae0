"""The rewritings, as the package offers them. Each raises UsageError for a Loglan'82 program."""

from typing import TYPE_CHECKING

from miniloglan.base.host import deep_recursion
from miniloglan.reference import elimination, execution, transformation

if TYPE_CHECKING:  # only its syntax tree is used
    from miniloglan.program import Program


@deep_recursion()
def eliminate(program: "Program", scope: str = "static", steps: int | None = None) -> elimination.Elimination:
    """Original prefix elimination: all its steps, or the first `steps`. A step removes one prefix.

    The finished text prints under static scoping what `program` prints under `scope`. Raises Refused where
    elimination has no end and `steps` is not given.
    """
    return elimination.eliminate(program.syntax, scope, steps)


@deep_recursion()
def transform(program: "Program") -> str:
    """The source of a program that prints the same, with procedures for classes and prefixes (Theorem 1)."""
    return transformation.transform(program.syntax)


@deep_recursion()
def execution_tree(program: "Program", depth: int) -> execution.ExecutionNode:
    """The root of the formal execution tree under static scoping, down to `depth` generating steps."""
    return execution.execution_tree(program.syntax, depth)
