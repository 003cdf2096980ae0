"""The program of a shape.

Each module sets its variable to a number that no other record has. Its text prints every variable that it can
see. If it declares modules, it runs each and prints again. `inner` comes last.

Under recursive prefixing a module leads to a start of itself. Such a module is started only a few times.
"""

from textwrap import indent

from miniloglan.differential.exhaustive.shapes import Shape

_MOST_STARTS = 2


def spelt(shape: Shape, mini: bool, module: int = 0) -> str:
    inside = shape.inside(module)
    variables = [f"x{module}"]
    if not module:
        variables += [
            "beat",
            *[f"starts{each}" for each in range(len(shape.enclosing)) if shape.recurs(each)],
        ]
    classes = [spelt(shape, mini, each) for each in inside if shape.is_class[each]]
    declarations = _lines([f"var {', '.join(variables)}: integer", *classes])

    seen = ", ".join([f"x{each}" for each in shape.seen_from(module)])
    show = f"{'print' if mini else 'writeln'}({seen})"
    runs = [_start(shape, mini, each) for each in inside]
    statements = _lines([f"beat := beat + 1; x{module} := beat", show, *runs, *[show] * bool(inside)])
    return f"{_heading(shape, mini, module)}\n{declarations};\nbegin\n{statements}\nend"


def _start(shape: Shape, mini: bool, module: int) -> str:
    run = f"new M{module}" if shape.is_class[module] else spelt(shape, mini, module)
    if not shape.recurs(module):
        return run
    count = f"starts{module}"
    return f"if {count} < {_MOST_STARTS} then\n{_lines([f'{count} := {count} + 1', run])}\nfi"


def _heading(shape: Shape, mini: bool, module: int) -> str:
    prefix = f"M{shape.prefixes[module]} " * bool(shape.prefixes[module])
    if mini:
        return f"M{module}: {prefix}{'class' if shape.is_class[module] else 'block'}"
    return (
        f"unit M{module}: {prefix}class;" if shape.is_class[module] else f"{prefix and 'pref '}{prefix}block"
    )


def _lines(phrases: list[str]) -> str:
    return indent(";\n".join(phrases), "  ")
