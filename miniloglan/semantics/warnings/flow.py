"""Statements that no run reaches, and a `break` that leaves no loop."""

from collections.abc import Iterator, Sequence

from miniloglan.base.diagnostics import Diagnostic, Label, warning
from miniloglan.semantics.modules import Module
from miniloglan.semantics.standard import Standard
from miniloglan.semantics.warnings.uses import Uses
from miniloglan.syntax import tree


def warnings(module: Module, uses: Uses) -> Iterator[Diagnostic]:
    yield from _unreachable(module.node.body, module, uses)
    for node in uses.statements[module]:
        if isinstance(node, tree.Command) and node.word == "break":
            yield warning("break", "`break` does nothing", node.span, help="`exit` leaves a loop")


def _unreachable(statements: Sequence[tree.Statement], module: Module, uses: Uses) -> Iterator[Diagnostic]:
    for place, node in enumerate(statements, 1):
        if isinstance(node, tree.Assignment):
            continue
        for branch in _branches(node):
            yield from _unreachable(branch, module, uses)
        if place < len(statements) and not _passes(node, module, uses):
            cause = Label(node.span, "no run gets past this")
            yield warning("unreachable", "this statement is never reached", statements[place].span, cause)
            return


def _branches(node: tree.Statement) -> list[tuple[tree.Statement, ...]]:
    match node:
        case tree.If(_, then, otherwise):
            return [then, otherwise]
        case tree.Case(_, branches, otherwise):
            return [*[branch.body for branch in branches], otherwise]
        case tree.While(body=body) | tree.For(body=body):
            return [body]
    return []


def goes_on(statements: Sequence[tree.Statement], module: Module, uses: Uses) -> bool:
    """Whether a run may get to their end."""
    return all(_passes(node, module, uses) for node in statements)


def _passes(node: tree.Statement, module: Module, uses: Uses) -> bool:
    if type(node) is tree.Assignment:
        return True
    if node not in uses.passes:
        uses.passes[node] = _may_pass(node, module, uses)
    return uses.passes[node]


def _may_pass(node: tree.Statement, module: Module, uses: Uses) -> bool:
    match node:
        case tree.Exit():
            return False
        case tree.Command("return") | tree.MaskedReturn():  # a coroutine goes on from there
            return any(each.is_coroutine or each.is_process for each in module.extensions)
        case tree.Command(word):
            return word not in ("error", "wind", "terminate")
        case tree.Call():
            form = uses.analysis.calls.get(node)
            return not (isinstance(form, Standard) and form.name == "endrun")
        case tree.If() | tree.Case():
            return any(goes_on(branch, module, uses) for branch in _branches(node))
        case tree.While(None | tree.Literal("boolean", True), body):
            return _is_left(body, 1)
    return True


def _is_left(statements: Sequence[tree.Statement], depth: int) -> bool:
    """Whether an `exit` among them goes on after the loop that is `depth` loops out."""
    return any(
        (node.count, node.repeat) == (depth, False)
        if isinstance(node, tree.Exit)
        else any(_is_left(each, depth + isinstance(node, tree.While | tree.For)) for each in _branches(node))
        for node in statements
    )
