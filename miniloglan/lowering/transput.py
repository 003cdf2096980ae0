"""Input, output and files."""

from collections.abc import Sequence

from miniloglan.base.faults import Fault
from miniloglan.base.source import Span
from miniloglan.ir.code import FALSE, NO_OBJECT, Const, Expression
from miniloglan.lowering import drawing, expressions, faults, places, processes
from miniloglan.lowering.context import Context
from miniloglan.lowering.faults import attempt, check_present
from miniloglan.semantics import standard, types
from miniloglan.semantics.statements import file_kind, is_variable
from miniloglan.semantics.types import BOOLEAN, CHAR, FILE, INTEGER, REAL, STRING
from miniloglan.syntax import tree

# Standard input and output.
_CONSOLE = NO_OBJECT
_WHOLE, _NEW_LINE, _BLANK = Const(-1), Const(ord("\n")), Const(ord(" "))
_READERS: dict[types.Type, str] = {INTEGER: "read_integer", REAL: "read_real", CHAR: "read_char"}


def on_file(at: Context, name: str, span: Span, file: Expression, *arguments: Expression) -> Expression:
    if file is _CONSOLE and name.startswith("write"):
        return at.out.do(name, file, *arguments)
    if file is _CONSOLE:
        processes.await_input(at, name, span)
    else:
        check_present(at, file, span)
    return attempt(at, name, "syserror", span, file, *arguments)


def _split(at: Context, nodes: Sequence[tree.Expression]) -> tuple[Expression, int]:
    """The file that a list may begin with, and how many of the nodes that takes."""
    if nodes and at.analysis.types[nodes[0]] == FILE:
        return at.out.pinned(expressions.value(at, nodes[0])), 1
    return _CONSOLE, 0


def print_line(at: Context, node: tree.Command) -> None:
    nodes, found = node.arguments, [at.analysis.types[each] for each in node.arguments]
    for item, type, value in zip(nodes, found, expressions.values(at, nodes, found), strict=True):
        if type == REAL:
            at.out.do("print_real", value)
        else:
            _write(at, _CONSOLE, value, type, [Const(0) if type == INTEGER else _WHOLE], item.span)
        at.out.do("write_char", _CONSOLE, _NEW_LINE if item is nodes[-1] else _BLANK)


def write(at: Context, node: tree.Write) -> None:
    file, taken = _split(at, [item.value for item in node.items])
    may_be_torn = at.plan.has_processes and file is _CONSOLE and at.plan.acts(node)
    if may_be_torn:
        at.out.do("begin_write")
    for item in node.items[taken:]:
        type = at.analysis.types[item.value]
        value, *formats = expressions.values(
            at, [item.value, *item.formats], [type, *[INTEGER] * len(item.formats)]
        )
        _write(at, file, value, type, formats, item.span)
    if node.line:
        on_file(at, "write_char", node.span, file, _NEW_LINE)
    if may_be_torn:
        at.out.do("end_write", FALSE)


def _write(
    at: Context, file: Expression, value: Expression, type: types.Type, formats: list[Expression], span: Span
) -> None:
    if type == INTEGER:
        on_file(at, "write_integer", span, file, value, *formats or [Const(6)])
    elif type == REAL:
        width, digits = [*formats, Const(5)][:2] if formats else (Const(12), Const(4))
        on_file(at, "write_real", span, file, value, width, digits)
    elif type == CHAR:
        on_file(at, "write_char", span, file, value)
    elif type == STRING:
        on_file(at, "write_string", span, file, value, *formats or [_WHOLE])
    else:
        assert type == BOOLEAN
        with at.out.when(value) as choice:
            _write(at, file, at.tables.string("true"), STRING, [], span)
        with at.out.into(choice.otherwise):
            _write(at, file, at.tables.string("false"), STRING, [], span)


def read(at: Context, node: tree.Command) -> None:
    file, taken = _split(at, node.arguments)
    if file is _CONSOLE and at.plan.survey.draws:
        drawing.tell(at, "pause")
    for argument in node.arguments[taken:]:
        target = expressions.target(at, argument, pin=at.plan.has_processes)
        place = target.locate()
        if at.analysis.dialect.has_objects:
            value = on_file(at, _READERS[target.type], argument.span, file)
            at.out.assign(target.locate() if at.plan.has_processes else place, value)  # after alien calls
        else:
            at.out.assign(place, attempt(at, f"scan_{target.type}", "", argument.span))
    if node.word == "readln":
        on_file(at, "skip_line", node.span, file)


def open_file(at: Context, node: tree.Command) -> None:
    """The name is a string's index or an array; a file without one is temporary."""
    target = expressions.target(at, node.arguments[0], pin=True)
    kind = Const(standard.FILE_KINDS.index(file_kind(node.arguments[1]) or ""))
    name: Expression = NO_OBJECT
    for given in node.arguments[2:]:
        if at.analysis.types[given] == STRING:
            name = attempt(at, "unpack", "memerror", given.span, expressions.value(at, given))
        else:
            name = at.out.simple(expressions.value_as(at, given, standard.TEXT))
        check_present(at, name, given.span, Fault.NO_ARRAY)
    places.store(at, target, attempt(at, "open_file", "syserror", node.span, kind, name), FILE)


def flush_files(at: Context, span: Span) -> None:
    """Before the run ends. It is too late for a handler, but not to tell that something was lost."""
    if at.plan.survey.opens_files:
        with at.out.into([]) as failure:
            faults.stop(at, Fault.INPUT_OUTPUT, span)
        at.out.do("flush_files", failure=failure)


def transfer_values(at: Context, node: tree.Command) -> None:
    """`put` and `get`. A char goes as an integer, to a file of its own kind."""
    file = at.out.copy(expressions.value(at, node.arguments[0]))
    for argument in node.arguments[1:]:
        type = at.analysis.types[argument]
        kind = [] if type == REAL else [Const(standard.FILE_KINDS.index(str(type)))]
        name = f"{node.word}_{'real' if type == REAL else 'integer'}"
        if node.word == "put":
            on_file(at, name, argument.span, file, at.out.simple(expressions.value(at, argument)), *kind)
        else:
            place = expressions.target(at, argument).locate()
            at.out.assign(place, on_file(at, name, argument.span, file, *kind))


def transfer_record(at: Context, node: tree.Command) -> None:
    """`putrec` and `getrec`. A count that is a variable gets the number of bytes that were moved."""
    file, array = (at.out.copy(expressions.value(at, each)) for each in node.arguments[:2])
    counted = node.arguments[2]
    target = expressions.target(at, counted, pin=True) if is_variable(at.analysis, counted) else None
    count = target.locate() if target else expressions.value(at, counted)
    count = at.out.simple(places.converted(at, count, at.analysis.types[counted], INTEGER, counted.span))
    check_present(at, array, node.arguments[1].span, Fault.NO_ARRAY)
    moved = on_file(at, f"{node.word[:3]}_record", node.span, file, array, count)
    if target:
        places.store(at, target, moved, INTEGER)
