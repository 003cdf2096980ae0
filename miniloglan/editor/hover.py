"""What a name means, in Markdown: its declaration, its minmod and its display register."""

from miniloglan.base.dialect import Dialect
from miniloglan.display.numbers import register_of
from miniloglan.editor.occurrences import Occurrence
from miniloglan.program import Program
from miniloglan.semantics.modules import Constant, Declaration, Module, Signal, declaring_module
from miniloglan.semantics.types import kind_of
from miniloglan.syntax import tree
from miniloglan.syntax.parser import is_part
from miniloglan.syntax.printer import one_line


def hover(occurrence: Occurrence, program: Program) -> str:
    declaration, use = occurrence.declaration, occurrence.binding
    home = declaring_module(declaration)
    if home is None:
        if isinstance(declaration, Constant):
            return f"`{signature(declaration, program.dialect)}` is a standard constant."
        return f"`{declaration.name.text}` is a system signal."
    code = f"```loglan\n{signature(declaration, program.dialect)}\n```"
    if is_part(program.syntax):  # levels and registers depend on where the file is included
        return code
    lines = [code, "", f"- {kind_of(declaration)} of `{home.path}`"]
    if use and use.minmod:
        through = "" if use.minmod is home else f", through its prefix `{home.title}`"
        lines.append(f"- minmod `{use.minmod.path}`, at level {use.minmod.level}{through}")
        lines.append(f"- display register {register_of(use, program.numbers)}")
    elif use:
        lines.append("- reached through the object before the dot, so it has no minmod and no register")
    return "\n".join(lines)


def signature(declaration: Declaration, dialect: Dialect) -> str:
    """A declaration on one line, without its body."""
    name = declaration.name
    if isinstance(declaration, Module):
        return one_line(declaration.node, dialect)
    if isinstance(declaration, Constant):
        return one_line(tree.Constants((tree.Definition(name, declaration.value),)), dialect)
    if isinstance(declaration, Signal):
        return one_line(tree.Signals((tree.Signal(name, declaration.groups),)), dialect)
    if (
        declaration.written_type is None
    ):  # a formal type, or the parameter that a handler gets from its signal
        return f"{name.text}: {declaration.type}"
    group = tree.Group((name,), declaration.written_type, declaration.mode)
    return one_line(tree.Variables((group,)) if declaration.role == "variable" else group, dialect)
