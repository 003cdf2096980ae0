"""Draws a program's modules, prefixes, complements, classes, stack, objects, calls or execution tree.

modules     the nesting tree, with declarations and display numbers
prefix      nesting and prefixes, with levels in rows
complement  one paving, or the complement chain of each module whose prefix is on another level
classes     the classes with their attributes and virtuals, below their prefixes
stack       the records, links and display at one moment of a run
objects     the heap at one moment of a run
sequence    a run's alien calls and coroutine switches, on life lines
execution   the formal execution tree (Mini-LOGLAN only)

Where the program runs, the words after `--` are its arguments.
"""

from argparse import ArgumentParser, Namespace

from miniloglan.cli import common, view
from miniloglan.diagrams.interface import DEPTH, KINDS, diagram
from miniloglan.diagrams.rendering import format_of

EXAMPLE = "loglan diagram samples/pi1.ml --kind prefix --at 25:14 -o pi1.svg"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    add = parser.add_argument
    add("--kind", choices=KINDS, default="prefix", help="what to draw (default: prefix)")
    add("-o", "--output", metavar="OUT", help="a .svg, .png, .pdf or .dot file (default: print the DOT)")
    add("--focus", metavar="MODULE", help="draw only what concerns this module")
    add("--library", action="store_true", help="draw the library's insides too")
    add("--at", type=common.place, metavar="LINE:COLUMN", help="prefix: add the search for the name there")
    add("--compl", metavar="M,M1,M2", help="complement: pave the way to compl(M, M1, M2)")
    add("--depth", type=common.count, metavar="N", help=f"execution: N steps deep (default: {DEPTH})")
    stack = parser.add_argument_group(
        "options of the kinds that run the program: stack, objects and sequence"
    )
    stack.add_argument(
        "--line", type=common.count, metavar="N", help="stack, objects: when control first comes to line N"
    )
    stack.add_argument(
        "--step", type=common.count, metavar="N", help="before step N; with --line and sequence, from then on"
    )
    view.add_run_options(stack)
    parser.set_defaults(arguments=None)


def run(arguments: Namespace) -> int:
    program = common.load(arguments.file, arguments.encoding)
    if arguments.output is not None:
        common.spare_sources(arguments.output, program)
        format_of(arguments.output)  # refused before the program has run
    options = {name: getattr(arguments, name) for names in KINDS.values() for name in names}
    with view.program_input(arguments.input) as input:
        if "input" in KINDS[arguments.kind]:
            options["input"] = input
        drawn = diagram(program, arguments.kind, focus=arguments.focus, library=arguments.library, **options)
    if arguments.output is None:
        common.write(drawn.dot)
    else:
        with common.working(f"drawing {arguments.output}"):
            drawn.save(arguments.output)
    for notice in drawn.warnings:
        view.warn(notice)
    return 0
