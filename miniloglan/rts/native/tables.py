"""What the run-time library is told of a program: the shapes of its records, its places and its texts.

It is compiled at every change, so most of it is long string literals, which a C compiler reads fast.
"""

from miniloglan.base.diagnostics import excerpt, visible
from miniloglan.base.faults import INTERRUPTED, Fault
from miniloglan.ir.code import Code
from miniloglan.ir.layout import NEAREST_OWNER, OUTER_OWNER, SAVED_OWNER, UNWOUND_TO, Cell, kind_of_type
from miniloglan.ir.traversal import name_of, walk
from miniloglan.rts.native.expressions import Unit
from miniloglan.rts.native.names import array, entry_name, field_name, literal, structure

# These lead only to active records, which the collector finds on the stacks.
_NOT_FOLLOWED = (OUTER_OWNER, SAVED_OWNER, NEAREST_OWNER, UNWOUND_TO)
# The flags of a variable, for `remains.c`.
IS_REFERENCE, IS_ADDRESS = 1, 2


def tables(unit: Unit, is_whole: bool) -> str:
    """Those of a program that `is_whole` follow its functions in one text."""
    program, main = unit.code, unit.code.main
    assert main.layout
    declarations = [structure(shape.layout, unit.structures) for shape in program.shapes.values()]
    lines = [
        *([] if is_whole else [*declarations, f"void {entry_name(main)}(Trail *, reference);"]),
        f"{unit.structures[main.layout]} main_record;",
        f"Passed passed[{1 + max(len(routine.results) for routine in program.routines.values())}];",
        '_Static_assert(CAN_SWITCH, "native coroutines need x86-64 or AArch64");' * bool(unit.switching),
        array("const Shape shapes[]", [f"[{number}] = {_shape(unit, number)}" for number in program.shapes]),
        *_sites(unit),
        array(
            "const char *const messages[]",
            [literal(INTERRUPTED), *[literal(each.template(program.dialect)) for each in Fault]],
        ),
        _strings(program),
        *([_variables(unit)] if program.mode.keeps_records else []),
        "const struct Program program = {",
        f"  8 * sizeof(real), (reference)&main_record, {entry_name(main)},",
        "  shapes, sites, texts, messages, strings, sizeof strings / sizeof *strings,",
        f"  {_reads_arguments(program):d}, {program.mode.marks_lines:d}, {program.mode.tells_place:d}}};",
    ]
    return "\n".join(lines) + "\n\n"


def _reads_arguments(program: Code) -> bool:
    """Only that function of the library asks for their number, and no argument is read without it."""
    routines = [each for each in program.routines.values() if each.name.endswith("argument_count")]
    return any(name_of(statement) == "arguments_given" for each in routines for statement in walk(each.body))


def _shape(unit: Unit, number: int) -> str:
    shape, is_made = unit.code.shapes[number], number in unit.code.routines
    followed = ["__builtin_offsetof(Record, link)"] + [
        "-(int)" * (cell.kind == "closure") + _offset(unit, cell)
        for cell in (shape.layout.all_cells if is_made else ())
        if cell.kind in ("reference", "closure") and cell not in _NOT_FOLLOWED
    ]
    references, distances = (
        f"(const int[]){{{''.join(f'{each}, ' for each in listed)}0}}"
        for listed in (followed, shape.distances * is_made)
    )
    facts: tuple[object, ...] = (
        references,
        shape.last_extension,
        shape.enclosing,
        shape.depth,
        distances,
        int(shape.is_coroutine),
    )
    if unit.code.has_processes:
        module = shape.module
        name = literal(visible(module.title)) if module.is_process else 0
        facts += int(module.is_class), int(shape.surrounds_process), name
    return f"{{sizeof({unit.structures[shape.layout]}), {', '.join(map(str, facts))}}}"


def _offset(unit: Unit, cell: Cell) -> str:
    return f"__builtin_offsetof({unit.structures[cell.layer]}, {field_name(cell)})"


def _variables(unit: Unit) -> str:
    """For `remains.c`."""
    layouts, lines = {shape.module: shape.layout for shape in unit.code.shapes.values()}, []
    for number, shape in unit.code.shapes.items():
        facts = ""
        for layer in shape.module.chain:
            for variable, cell in zip(layer.variables, layouts[layer].cells, strict=True):
                kind = kind_of_type(variable.type)
                flags = IS_REFERENCE * (kind == "reference") + IS_ADDRESS * (cell.kind == "address")
                facts += f"{_offset(unit, cell)}, sizeof({kind}), {flags}, "
        lines.append(f"[{number}] = (const int[]){{{facts}0}}")
    return array("const int *const variables_of[]", lines).removeprefix("static ")


def _sites(unit: Unit) -> list[str]:
    """A site is a line of numbers, in the order of the members of `Site`."""
    starts: dict[str, int] = {}
    texts, sites = bytearray(), []
    for number, index in unit.sites.items():
        site = unit.code.sites[index]
        span, shown = site.span, excerpt(site.span)
        for text in site.module, span.source.path, shown.text:
            if text not in starts:
                starts[text] = len(texts)
                texts += visible(text).encode() + b"\0"
        line, column = span.source.position(span.start)
        texts_at = f"{starts[site.module]} {starts[span.source.path]} {starts[shown.text]}"
        underlined = f"{shown.indent} {shown.width if span.source.text else 0}"
        sites.append(f"{number} {texts_at} {line} {column} {underlined} {span.source.in_library:d}\n")
    return [
        f"static const char sites[] = {literal(''.join(sites))};",
        f"static const char texts[] = {literal(bytes(texts))};",
    ]


def _strings(program: Code) -> str:
    """A string is in the first free place from its number on."""
    size = 2 << len(program.strings).bit_length()
    places: dict[int, str] = {}
    for number, text in program.strings.items():
        place = next(at % size for at in range(number, number + size) if at % size not in places)
        places[place] = f"[{place}] = {{{number}, {len(text)}, {literal(text)}}}"
    return array(f"const String strings[{size}]", list(places.values()))
