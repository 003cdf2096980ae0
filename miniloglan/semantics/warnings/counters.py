"""A counter that is changed inside its loop, by a statement or by a call."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from miniloglan.base.diagnostics import Diagnostic, Label, warning
from miniloglan.semantics.modules import Declaration, Module, Variable
from miniloglan.semantics.types import header_of
from miniloglan.semantics.warnings.uses import Uses
from miniloglan.syntax import tree


def warnings(uses: Uses) -> Iterator[Diagnostic]:
    loops: dict[Declaration, list[tree.For]] = defaultdict(list)
    for node in uses.setters.values():
        if isinstance(node, tree.For) and node.body:
            loops[uses.analysis.bindings[node.variable].declaration].append(node)
    for counter, its_loops in loops.items():
        assert isinstance(counter, Variable)
        changes = _changes(counter, uses)
        names = sorted(changes, key=_place)
        for loop in its_loops if len(names) > 1 else ():
            first, last = _place(loop.body[0]), (loop.span.source.path, loop.span.end)
            inside = names[bisect_left(names, first, key=_place) : bisect_left(names, last, key=_place)]
            minmod = uses.analysis.bindings[loop.variable].minmod
            for name in inside:
                if uses.analysis.bindings[changes[name]].minmod is minmod:
                    yield _warning(loop, name, changes[name])
                    break


def _place(node: tree.Node) -> tuple[str, int]:
    return node.span.source.path, node.span.start


def _changes(counter: Variable, uses: Uses) -> dict[tree.Name, tree.Name]:
    """The names that set it and the calls that can, each with a place where it is set.

    Calls are followed only for the main program's variables, of which there is surely just one outside
    processes.
    """
    bindings = uses.analysis.bindings
    changes = {name: name for name in uses.sets(counter) if not _keeps(uses.setters[name], counter, uses)}
    pending = list(changes) if counter.module is uses.analysis.main else []
    seen: set[Module] = set()
    while pending:
        name = pending.pop()
        routine = next((each for each in bindings[name].user.outward() if each.kind != "block"), None)
        if routine and routine not in seen and header_of(routine):
            seen.add(routine)
            if not any(module.is_process for module in routine.outward()):
                calls = [call for call in uses.names.get(routine, ()) if call not in uses.analysis.passed]
                changes |= dict.fromkeys(calls, changes[name])
                pending += calls
    return changes


def _keeps(setter: tree.Node, counter: Variable, uses: Uses) -> bool:
    """`i := i` fills a loop that only takes time."""
    return isinstance(setter, tree.Assignment) and uses.analysis.meaning(setter.value) is counter


def _warning(loop: tree.For, name: tree.Name, change: tree.Name) -> Diagnostic:
    counter = loop.variable.text
    related = [Label(loop.variable.span, "the loop counts with it")]
    message = f"`{counter}` is changed inside its own loop"
    hint = "the loop steps it by itself: use another variable, or a `while` loop"
    if name is not change:
        related.append(Label(change.span, "it is set here"))
        message = f"`{name.text}` can change `{counter}`, the counter of the loop around it"
        hint = f"if that is not meant, the routine needs its own `{counter}`"
    return warning("counter-changed", message, name.span, *related, help=hint)
