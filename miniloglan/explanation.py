"""What the compiler has worked out about a program, as plain data. `loglan explain --json` prints it."""

from typing import Any

from miniloglan.base.diagnostics import UsageError, suggestion
from miniloglan.base.host import deep_recursion
from miniloglan.complement.paving import first_steps, first_way, stones
from miniloglan.display.numbers import register_of
from miniloglan.ir.code import Mode
from miniloglan.lowering.plan import Plan
from miniloglan.program import Program
from miniloglan.semantics.binding import Binding
from miniloglan.semantics.modules import Module, Variable, declaring_module
from miniloglan.semantics.types import kind_of
from miniloglan.syntax import tree

Data = dict[str, Any]


@deep_recursion()
def explain(program: Program, at: tuple[int, int] | None = None, compl: str | None = None) -> Data:
    """The program's `registers`, `modules` and `uses`. Raises UsageError.

    With `at`, a line and a column, `at` tells how the name there is bound. With `compl`, three modules as in
    "E,C,A", `compl` has each step of the paving.
    """
    plan = Plan(program, Mode(observed=True))
    bindings = sorted(
        program.analysis.bindings.items(), key=lambda use: (use[0].span.source.path, use[0].span.start)
    )
    paths: dict[Module | None, str | None] = {None: None}
    for module in plan.modules:
        paths[module] = f"{paths[module.enclosing]}.{module.title}" if module.enclosing else module.title
    found: Data = {
        "registers": max(module.level for module in plan.modules),
        "modules": [_module(module, plan, paths) for module in plan.modules],
        "uses": [_use(name, binding, plan, paths) for name, binding in bindings],
    }
    if at:
        name = name_at(program, *at)
        found["at"] = _use(name, binding := program.analysis.bindings[name], plan, paths) | {
            "search": _search(binding)
        }
    if compl is not None:
        found["compl"] = _paving(program, *modules_to_pave(program, compl))
    return found


def _module(module: Module, plan: Plan, paths: dict[Module | None, str | None]) -> Data:
    program, record = plan.program, plan.layouts[module]
    levels = program.complements.levels(module, module.prefix) if module.prefix else None
    return {
        "path": paths[module],
        "kind": module.kind,
        "level": module.level,
        "prefix": paths[module.prefix],
        "display": list(program.numbers[module]),
        "prefix_chain": [paths[layer] for layer in module.chain],
        "complement_levels": levels and list(levels),
        "size": record.size,
        "cells": [
            {"name": cell.name, "layer": cell.layer.name, "address": cell.address}
            for cell in record.all_cells
        ],
    }


def _use(name: tree.Name, binding: Binding, plan: Plan, paths: dict[Module | None, str | None]) -> Data:
    declaration = binding.declaration
    return {
        "name": declaration.name.text,
        "line": name.span.line,
        "column": name.span.column,
        "declared_in": paths[declaring_module(declaration)],
        "minmod": paths[binding.minmod],
        "register": register_of(binding, plan.program.numbers),
        "file": name.span.source.path,
        "kind": kind_of(declaration),
        "used_in": paths[binding.user],
        "declared_at": str(declaration.name.span) if declaration.name.span.source.text else None,
        "address": plan.cells[declaration].address if isinstance(declaration, Variable) else None,
    }


def _search(binding: Binding) -> list[Data]:
    """Each module that is asked for the name, with the layers that it asks in turn."""
    declarer, asked = declaring_module(binding.declaration), []
    for module in (
        list(binding.user.outward())[: binding.user.level - binding.minmod.level + 1]
        if binding.minmod
        else ()
    ):
        layers = module.chain[len(declarer.chain) - 1 if declarer and module is binding.minmod else 0 :]
        asked.append(
            {"module": module.path, "level": module.level, "layers": [each.title for each in layers[::-1]]}
        )
    return asked


def _paving(program: Program, module: Module, prefix: Module, outer: Module) -> Data:
    laid = [
        {name: getattr(stone, name).path for name in ("start", "prefix", "declarer", "minmod")}
        | {"way": [each.path for each in stone.way], "steps": list(stone.steps)}
        for stone in stones(module, prefix, outer)
    ]
    return {
        "of": [module.path, prefix.path, outer.path],
        "way": [each.path for each in first_way(module, prefix, outer)],
        "steps": first_steps(module, prefix, outer),
        "stones": laid,
        "complement": program.complements.complement(module, prefix, outer).path,
    }


def name_at(program: Program, line: int, column: int) -> tree.Name:
    """The use of a name at a place of the program's own file. Raises UsageError."""
    source = program.syntax.main.span.source
    offset = source.offset(line, column)
    on_line = [
        name for name in program.analysis.bindings if name.span.source is source and name.span.line == line
    ]
    for name in on_line:
        if offset is not None and name.span.start <= offset < name.span.end:
            return name
    places = ", ".join(
        f"`{name.text}` at {line}:{name.span.column}"
        for name in sorted(on_line, key=lambda n: n.span.start)[:8]
    )
    raise UsageError(
        f"no declared name is used at {source.path}:{line}:{column}"
        + f"; that line has {places}" * bool(places)
    )


def module_named(program: Program, text: str) -> Module:
    """By its path, or by an end of that which no other has. Raises UsageError."""
    modules, wanted = program.analysis.modules.values(), tree.key_of(text.strip())
    paths = {module: tree.key_of(module.path) for module in modules}
    found = [each for each in modules if paths[each] == wanted] or [
        each for each in modules if paths[each].endswith(f".{wanted}")
    ]
    if len(found) > 1:
        raise UsageError(
            f"`{text}` can mean {' or '.join(each.path for each in found[:6])}: write more of its path"
        )
    if not found:
        hint = suggestion(text, [each.title for each in modules]) or "`loglan explain` lists them"
        raise UsageError(f"there is no module `{text}`; {hint}")
    return found[0]


def modules_to_pave(program: Program, text: str) -> tuple[Module, Module, Module]:
    """Those of `M,M1,M2`. Raises UsageError."""
    if text.count(",") != 2:
        raise UsageError(
            f"`{text}` is not three modules: write M,M1,M2, where M1 is a prefix of M and M2 is around M1"
        )
    module, prefix, outer = (module_named(program, name) for name in text.split(","))
    if not module.has_layer(prefix):
        chain = ", ".join(layer.title for layer in module.chain)
        raise UsageError(f"`{prefix.path}` is not in the prefix chain of `{module.path}`, which is {chain}")
    if outer not in prefix.outward():
        raise UsageError(f"`{outer.path}` is not around `{prefix.path}`")
    return module, prefix, outer
