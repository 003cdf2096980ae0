"""How the diagrams speak of modules, and which modules they keep under `--focus`."""

from collections import defaultdict
from collections.abc import Iterable

from miniloglan.base.graph import reachable
from miniloglan.base.source import Span
from miniloglan.diagrams import style
from miniloglan.diagrams.insides import file_name, in_library
from miniloglan.diagrams.labels import Line
from miniloglan.program import Program
from miniloglan.semantics.modules import Module

NUMBERS_NOTE = "d has a module's display numbers: the register for each level up to its own."
_NUMBERS_SHOWN = 12


def file_of(program: Program) -> str:
    return program.syntax.main.span.source.path


def line_of(program: Program, span: Span) -> str:
    return f"line {span.line}" + f" of {file_name(span.source)}" * (span.source.path != file_of(program))


def emptiness(layer: Module) -> str:
    """What is said of a layer of which no variable is shown."""
    return "of the library" if in_library(layer) else "no variables"


def heading_of(module: Module) -> list[Line]:
    return [Line(module.title, style.NAME), Line(module.kind, style.FAINT)]


def called(module: Module) -> str:
    """In a sentence, where a label such as 3 would read as a number."""
    return f"block {module.title}" if module.title.isdigit() else module.title


def look_of(module: Module, focus: Module | None = None) -> style.Look:
    look = style.CLASS if module.is_class else style.OTHER_MODULE
    look = style.LIBRARY_CLASS if module.is_class and in_library(module) else look
    return style.marked(look, "the focus") if module is focus else look


def numbers_of(program: Program, module: Module) -> str:
    numbers = program.numbers[module]
    return "d = " + "… " * (len(numbers) > _NUMBERS_SHOWN) + " ".join(map(str, numbers[-_NUMBERS_SHOWN:]))


def in_focus(
    program: Program, focus: Module | None, library: bool, also: Iterable[Module] = ()
) -> list[Module]:
    """Each module is followed by all that are inside it. Of the library's, it takes those that are needed."""
    wanted = [
        each for each in _with_contents(focus or program.analysis.main) if library or not in_library(each)
    ]
    kept = with_context([*also, *wanted])
    return [module for module in _with_contents(program.analysis.main) if module in kept]


def with_context(modules: Iterable[Module]) -> set[Module]:
    """With every module in which their texts can find a name."""
    return reachable(modules, lambda module: filter(None, [module.enclosing, module.prefix]))


def focus_notes(focus: Module | None) -> list[str]:
    return [f"Cut down to {focus.path}, with what is inside it and what it depends on."] if focus else []


def library_notes(program: Program, library: bool) -> list[str]:
    is_left_out = not library and any(map(in_library, program.analysis.modules.values()))
    return ["The library's insides are left out; --library draws them."] * is_left_out


def by_level(modules: Iterable[Module]) -> dict[int, list[Module]]:
    rows = defaultdict(list)
    for module in sorted(modules, key=lambda module: module.level):
        rows[module.level].append(module)
    return rows


def _with_contents(module: Module) -> list[Module]:
    modules, pending = [], [module]
    while pending:
        modules.append(pending.pop())
        pending += reversed(modules[-1].children)
    return modules
