"""What is declared and never used, never set, or not the virtual that it seems to be."""

from collections.abc import Iterator

from miniloglan.base.diagnostics import Diagnostic, Label, warning
from miniloglan.base.source import Span
from miniloglan.semantics.binding import inherited_virtual, overridden
from miniloglan.semantics.modules import Declaration, Module, Variable
from miniloglan.semantics.types import BOOLEAN, NUMBERS, Array, is_reference, kind_of
from miniloglan.semantics.warnings.flow import goes_on
from miniloglan.semantics.warnings.uses import Uses
from miniloglan.syntax import tree


def warnings(module: Module, uses: Uses) -> Iterator[Diagnostic]:
    for declaration in module.declarations.values():
        if isinstance(declaration, Module) and (lost := _lost_virtual(declaration)):
            yield lost
        elif isinstance(declaration, Variable) and declaration.role != "variable":
            yield from _unset_output(declaration, uses)
        elif not _is_used(declaration, uses):
            # An included file may serve other programs too.
            if declaration.name.span.source is uses.analysis.main.node.span.source:
                message = f"the {kind_of(declaration)} `{declaration.name.text}` is never used"
                yield warning("unused", message, declaration.name.span)
        elif isinstance(declaration, Variable):
            yield from _of_variable(declaration, uses)


def _is_used(declaration: Declaration, uses: Uses) -> bool:
    """A module's use of itself does not count. A line of virtuals is used through any of them."""
    names = uses.names.get(declaration, ())
    if not isinstance(declaration, Module):
        return bool(names)
    if declaration.node.virtual and (declaration in uses.replaced or overridden(declaration)):
        return True
    return any(not declaration.node.span.contains(name.span) for name in names)


def _lost_virtual(routine: Module) -> Diagnostic | None:
    if routine.node.virtual or routine.is_class or not (virtual := inherited_virtual(routine)):
        return None
    assert virtual.enclosing
    return warning(
        "lost-virtual",
        f"`{routine.title}` lacks `virtual`, so it does not replace that of `{virtual.enclosing.title}`",
        routine.name.span,
        Label(virtual.name.span, "a call through this class runs this one"),
        help=f"write `unit virtual {routine.title}`",
    )


def _unset_output(variable: Variable, uses: Uses) -> Iterator[Diagnostic]:
    """An empty virtual only gives a header, and a routine that never comes to its end may need no value."""
    module, is_result = variable.module, variable.role == "result"
    if (variable.mode != "output" and not is_result) or module.kind == "handler" or uses.sets(variable):
        return
    statements = uses.statements[module]
    if (module.node.virtual and not statements) or any(isinstance(each, tree.Raise) for each in statements):
        return
    if is_result and (goes_on(module.node.body, module, uses) or _returns(statements)):
        message = f"`{module.title}` never sets its `result`, so it gives {_start_of(variable)}"
        yield warning("no-result", message, module.name.span, help="write `result := …`")
    elif not is_result:
        message = f"the output parameter `{variable.name.text}` is never set"
        yield warning("no-result", message, variable.name.span, help="set it, or leave out `output`")


def _returns(statements: list[tree.Statement]) -> bool:
    return any(isinstance(each, tree.Command) and each.word == "return" for each in statements)


def _of_variable(variable: Variable, uses: Uses) -> Iterator[Diagnostic]:
    name, names, sets = variable.name, uses.names[variable], uses.sets(variable)
    has_rows = isinstance(variable.type, Array) and variable.type.dimensions > 1
    if 0 < len(sets) < len(names) and not has_rows:
        return
    first = min(names, key=lambda each: each.span.start)
    declared = Label(name.span, "declared here")
    if not sets and isinstance(variable.type, Array):
        hint = f"make it first: `array {name.text} dim (1:10)`"
        yield warning("no-array", f"the array `{name.text}` is never made", first.span, declared, help=hint)
    elif not sets:
        message = f"`{name.text}` is read but never set, so it is always {_start_of(variable)}"
        yield warning("never-set", message, first.span, declared)
    elif len(sets) == len(names) and all(_only_stores(uses.setters[each], uses) for each in sets):
        if name.span.source is uses.analysis.main.node.span.source:
            yield warning("unused", f"the variable `{name.text}` is set but never used", name.span)
    elif has_rows and (use := _rowless(variable, uses)):
        hint = f"make each row too: `array {name.text}(i) dim (1:10)`"
        yield warning("no-array", f"the rows of `{name.text}` are never made", use, declared, help=hint)


def _only_stores(setter: tree.Node, uses: Uses) -> bool:
    """An assignment is the only way to call a function for its effect, and may be there to keep an object."""
    if not isinstance(setter, tree.Assignment):
        return False
    return not any(
        isinstance(node, tree.New) or node in uses.analysis.calls for node in tree.walk(setter.value)
    )


def _rowless(variable: Variable, uses: Uses) -> Span | None:
    """A use of an element of a row, where the array is only made and indexed, and no row is ever set."""
    found = []
    for name in uses.names[variable]:
        element = uses.indexed.get(name)
        if element is None:
            if not isinstance(uses.setters.get(name), tree.Dim):
                return None
        elif len(element.arguments) > 1 or element in uses.indexed:
            found.append(element.span)
        elif element in uses.setters:
            return None
    return min(found, key=lambda span: span.start, default=None)


def _start_of(variable: Variable) -> str:
    if variable.type in NUMBERS:
        return "0"
    return "`false`" if variable.type == BOOLEAN else "`none`" if is_reference(variable.type) else "empty"
