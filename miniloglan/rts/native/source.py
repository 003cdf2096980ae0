"""The C texts: of a program, of the run-time library, and of both as one file."""

from pathlib import Path

from miniloglan.base import faults, limits, values
from miniloglan.base.diagnostics import excerpt, visible
from miniloglan.base.faults import Fault
from miniloglan.ir import code, layout
from miniloglan.ir.code import Code
from miniloglan.ir.layout import HIDDEN_LAYERS
from miniloglan.rts.native.expressions import Unit
from miniloglan.rts.native.frames import Resumable
from miniloglan.rts.native.functions import Function
from miniloglan.rts.native.names import (
    entry_name,
    field_name,
    literal,
    structure,
    structure_names,
)
from miniloglan.semantics.standard import FILE_KINDS

_LIBRARY = Path(__file__).with_name("library")
_PARTS = "library.h heap.c objects.c output.c input.c files.c system.c report.c control.c".split()
_FROM_LAYOUT = """VALUE_ARRAY REFERENCE_ARRAY FIRST_MODULE DIMENSION RESERVE TERMINATED EXACT_ANSWERS
    SURVEYED_SHARE""".split()
_TYPES = {
    32: "typedef int integer; typedef unsigned natural; typedef float real;",
    64: "typedef wide integer; typedef offset natural; typedef double real;",
}


def program_source(program: Code) -> str:
    return _shared() + _program(program)


def library_source() -> str:
    return _shared() + _library()


def whole_source(program: Code) -> str:
    heading = (
        "/* Made by `loglan compile`. Build it with: cc -O2 -ffp-contract=off -pthread FILE.c -lm */\n\n"
    )
    return heading + program_source(program) + _library()


def _read(name: str) -> str:
    return (_LIBRARY / name).read_text("utf-8") + "\n"


def _library() -> str:
    return "".join(map(_read, _PARTS))


def _shared() -> str:
    """The numbers that both engines use are written once, in Python."""
    numbers = {
        **{f"FAULT_{fault.name}": fault.number for fault in Fault},
        **{f"TYPE_{type.name.upper()}": number for type, number in layout.BASIC_NUMBERS.items()},
        **{f"KIND_{kind.upper()}": number for number, kind in enumerate(FILE_KINDS)},
        **{name: getattr(layout, name) for name in _FROM_LAYOUT},
        "HIDDEN": code.HIDDEN,
        "INNERMOST_SHOWN": faults.INNERMOST_SHOWN,
        "OUTERMOST_SHOWN": faults.OUTERMOST_SHOWN,
        "LONGEST_NAME_SHOWN": faults.LONGEST_NAME_SHOWN,
        "LONGEST_QUOTED": values.LONGEST_QUOTED,
        "MOST_DIGITS": values.MOST_DIGITS,
        "DEFAULT_STACK": limits.STACK_BYTES,
        "DEFAULT_HEAP": limits.HEAP_BYTES,
    }
    definitions = "".join(f"#define {name} {number}\n" for name, number in numbers.items())
    hidden = "".join(structure(layer, structure_names()) + "\n" for layer in HIDDEN_LAYERS)
    return f"{definitions}\n{_read('runtime.h')}{hidden}\n"


def _program(program: Code) -> str:
    unit, main = Unit(program), program.main
    functions = [
        (Resumable if number in unit.stackless else Function)(routine, unit)
        for number, routine in program.routines.items()
    ]
    definitions = [function.definition() + "\n" for function in functions]
    frames = [function for function in functions if isinstance(function, Resumable)]
    shapes = [*_module_shapes(unit), *map(_frame_shape, frames)]
    entries = [f"[{n}] = (void (*)(void)){entry_name(program.routines[n])}" for n in unit.called_by_number]
    start = f"run_frames({entry_name(main)}(0, NONE))" if frames else f"{entry_name(main)}(first_trail, NONE)"
    assert main.layout
    lines = [
        _TYPES[program.dialect.bits],
        f"#define LEAST (-__INT{program.dialect.bits}_MAX__ - 1)",
        _read("program.h"),
        *[structure(shape.layout, unit.structures) for shape in program.shapes.values()],
        *[frame.declaration for frame in frames],
        f"static {unit.structures[main.layout]} main_record;",
        "#define MAIN ((reference)&main_record)",
        f"static Passed passed[{1 + max(len(routine.results) for routine in program.routines.values())}];",
        *[f"{function.heading};" for function in functions],
        *[
            f"static const int {name}[] = {{{', '.join(map(str, table))}}};"
            for table, name in unit.tables.items()
        ],
        _array("void (*const entries[])(void)", entries) if entries else "",
        *definitions,
        f"static void start(void) {{ {start}; }}",
        _array("const Shape shapes[]", shapes),
        *_texts(program),
        "const struct Program program =",
        "  {8 * sizeof(real), MAIN, start, shapes, sites, texts, messages, strings};",
    ]
    return "\n".join(lines) + "\n\n"


def _array(declaration: str, items: list[str]) -> str:
    return f"static {declaration} = {{\n" + "".join(f"  {item},\n" for item in items) + "};"


def _offsets(structure_name: str, members: dict[str, layout.Kind]) -> list[str]:
    """Of the members that the collector must follow."""
    signs = {"reference": "", "closure": "-(int)"}
    return [
        f"{signs[kind]}__builtin_offsetof({structure_name}, {name})"
        for name, kind in members.items()
        if kind in signs
    ]


def _module_shapes(unit: Unit) -> list[str]:
    shapes = []
    for number, shape in unit.code.shapes.items():
        offsets, distances = _offsets("Record", {"link": "reference"}), "0"
        if number in unit.code.routines:
            distances = unit.table(shape.distances)
            for cell in shape.layout.all_cells:
                offsets += _offsets(unit.structures[cell.layer], {field_name(cell): cell.kind})
        facts = shape.last_extension, shape.enclosing, shape.depth, distances, int(shape.is_coroutine)
        shapes.append(_shape(number, unit.structures[shape.layout], offsets, *facts))
    return shapes


def _frame_shape(frame: Resumable) -> str:
    return _shape(frame.id, frame.structure, _offsets(frame.structure, frame.members))


def _shape(number: int, structure_name: str, offsets: list[str], *facts: object) -> str:
    members = [f"sizeof({structure_name})", f"(const int[]){{{', '.join(offsets)}, 0}}", *map(str, facts)]
    return f"[{number}] = {{{', '.join(members)}}}"


def _texts(program: Code) -> list[str]:
    texts: dict[str, int] = {}
    sites = []
    for site in program.sites:
        span, shown = site.span, excerpt(site.span)
        numbers = [
            texts.setdefault(visible(text), len(texts))
            for text in (site.module, span.source.path, shown.text)
        ]
        numbers += [*span.source.position(span.start), shown.indent, shown.width if span.source.text else 0]
        sites.append(f"{{{', '.join(map(str, numbers))}}}")
    messages = ["0", *[literal(fault.template(program.dialect)) for fault in Fault]]
    return [
        _array("const Site sites[]", sites),
        _array("const char *const texts[]", list(map(literal, texts))),
        _array("const char *const messages[]", messages),
        _array("const String strings[]", [f"{{{len(text)}, {literal(text)}}}" for text in program.strings]),
    ]
