"""Shows levels, prefix chains, complement level lists, display numbers and record layouts."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

import miniloglan
from miniloglan.base.diagnostics import visible
from miniloglan.base.tables import aligned
from miniloglan.cli import common
from miniloglan.explanation import Data
from miniloglan.ir.layout import LINKAGE

EXAMPLE = "loglan explain samples/pi4.ml --compl E,C,A"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_source(parser)
    parser.add_argument("--at", type=common.place, metavar="LINE:COLUMN", help="how the name there is bound")
    parser.add_argument("--compl", metavar="M,M1,M2", help="each paving step on the way to compl(M, M1, M2)")
    parser.add_argument("--json", action="store_true", help="print the data, for tools")


def run(arguments: Namespace) -> int:
    found = miniloglan.explain(common.load(arguments.file, arguments.encoding), arguments.at, arguments.compl)
    if arguments.json:
        common.write(json.dumps(found, indent=2) + "\n")
        return 0
    parts = [describe(found[key]) for key, describe in (("at", _binding), ("compl", _paving)) if key in found]
    common.write(
        "\n".join("".join(f"{visible(line)}\n" for line in part) for part in parts or _tables(found))
    )
    return 0


def _tables(found: Data) -> list[list[str]]:
    modules = found["modules"]
    rows = [
        (
            each["path"],
            each["kind"],
            each["level"],
            " ".join(map(_last, each["prefix_chain"])),
            _numbers(each["complement_levels"] or ()) or "-",
            _numbers(each["display"]),
        )
        for each in modules
    ]
    records = [
        (
            each["path"],
            each["size"],
            ", ".join(f"{c['address']} {c['layer']}.{c['name']}" for c in each["cells"]) or "-",
        )
        for each in modules
    ]
    linkage = ", ".join(f"{address} {name}" for address, name in enumerate(LINKAGE))
    return [
        aligned([("module", "kind", "level", "prefix chain", "complement levels", "display numbers"), *rows]),
        [f"Display registers: {found['registers']}. Each record begins with {linkage}."],
        aligned([("record of", "size", "cells"), *records]),
    ]


def _binding(use: Data) -> list[str]:
    lines = [f"`{use['name']}` at {use['file']}:{use['line']}:{use['column']} is used in {use['used_in']}."]
    for asked in use["search"]:
        layers = ", ".join(asked["layers"])
        verdict = f"found in {asked['layers'][-1]}" if asked is use["search"][-1] else "not there"
        lines.append(f"  level {asked['level']}, {asked['module']}: looked in {layers}; {verdict}")
    if not use["declared_in"]:
        return [*lines, "It is a system signal."]
    lines.append(f"It is the {use['kind']} declared in {use['declared_in']}, at {use['declared_at']}.")
    if not use["minmod"]:
        return [*lines, "It follows a dot, so it is found in that object and needs no register."]
    cell = f": the variable is M[D[{use['register']}]+{use['address']}]" * (use["address"] is not None)
    level = use["search"][-1]["level"]
    return [
        *lines,
        f"Its minmod is {use['minmod']}, whose level {level} has register {use['register']} here{cell}.",
    ]


def _paving(paving: Data) -> list[str]:
    lines = [f"the way:  {_way(paving)}"]
    for number, stone in enumerate(paving["stones"], 1):
        start, prefix, minmod = (_last(stone[key]) for key in ("start", "prefix", "minmod"))
        lines.append(
            f"stone {number}:  {_way(stone)}    ({start} finds its prefix {prefix} through {minmod})"
        )
    of = ", ".join(map(_last, paving["of"]))
    return [*lines, f"compl({of}) = {_last(paving['complement'])}, that is {paving['complement']}"]


def _way(found: Data) -> str:
    first, *others = map(_last, found["way"])
    return first + "".join(f" -{step}-> {name}" for step, name in zip(found["steps"], others, strict=True))


def _last(path: str) -> str:
    return path.rpartition(".")[2]


def _numbers(numbers: Sequence[int]) -> str:
    return " ".join(map(str, numbers))
