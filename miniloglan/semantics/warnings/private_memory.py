"""Warns where a process uses a variable that is declared around it: it has its own, which starts empty."""

from collections import defaultdict

from miniloglan.base.diagnostics import Diagnostic, Label
from miniloglan.base.graph import reachable
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.modules import Module, Variable
from miniloglan.syntax import tree


def global_warnings(analysis: Analysis) -> list[Diagnostic]:
    """One for each such variable, used in the process's own text or in a routine or class that it runs."""
    processes = [module for module in analysis.modules.values() if module.is_process]
    if not processes:
        return []
    runs, uses = _runs(analysis), defaultdict(list)
    for name, binding in analysis.bindings.items():
        if isinstance(binding.declaration, Variable):
            uses[binding.user].append((name, binding))
    found: dict[object, Diagnostic] = {}
    for process in processes:
        texts = reachable([process], runs.__getitem__)
        around = {layer for module in process.outward() for layer in module.chain} - texts
        outside = [use for text in texts for use in uses[text] if use[1].minmod in around]
        for name, binding in sorted(outside, key=lambda use: _place(use[0])):
            found.setdefault(binding.declaration, _warning(process, name, binding.declaration.name))
    return sorted(found.values(), key=_place)


def _place(thing: tree.Name | Diagnostic) -> tuple[str, int]:
    return thing.span.source.path, thing.span.start


def _runs(analysis: Analysis) -> dict[Module, list[Module]]:
    """The texts that each text may run in its own process. Whatever it declares counts as run."""
    runs = {
        module: [*module.chain, *[inner for inner in module.children if not inner.is_process]]
        for module in analysis.modules.values()
    }
    made = {node.name for node in tree.walk(analysis.syntax.main) if isinstance(node, tree.New)}
    for name, binding in analysis.bindings.items():
        module = binding.declaration
        if isinstance(module, Module) and not module.is_process and (name in made or not module.is_class):
            is_alien = not binding.minmod and module.enclosing and module.enclosing.is_process
            runs[binding.user] += [] if is_alien else [module]
    return runs


def _warning(process: Module, use: tree.Name, declared: tree.Name) -> Diagnostic:
    return Diagnostic(
        f"each process `{process.title}` has its own `{declared.text}`, which starts empty",
        use.span,
        "",
        (Label(declared.span, "declared outside the process"),),
        "pass the value as a parameter, or declare the variable in the process",
        "warning",
        name="private-variable",
    )
