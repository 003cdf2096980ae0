"""Measures speed, as ratios within one run: python -m benchmarks [PART ...]"""

import argparse
import compileall
import shlex
import tempfile
from pathlib import Path

from benchmarks import (
    against_baseline,
    against_c,
    cliffs,
    concurrency,
    drawing,
    editing,
    library,
    parts,
    profiling,
)
from benchmarks.timing import CHECKOUT, Bench

PARTS = {
    "mini": against_c.mini,
    "loglan82": against_c.loglan82,
    "everyday": against_c.everyday,
    "machine": parts.machine,
    "prefix": parts.prefix_distance,
    "start": parts.start,
    "size": parts.size,
    "linkages": parts.linkages,
    "cliffs": cliffs.cliffs,
    "processes": concurrency.processes,
    "screen": drawing.screen,
    "library": library.library,
    "editor": editing.editor,
    "profile": profiling.profile,
}
BASELINE_PARTS = {"edits": against_baseline.edits, "older": against_baseline.older}


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=5, help="how often each command runs (default: 5)")
    parser.add_argument("--only", metavar="NAME", help="just the programs of this name")
    parser.add_argument(
        "--peer",
        type=shlex.split,
        metavar="COMMAND",
        help="another Loglan'82 system; it is given the path of a .log file",
    )
    parser.add_argument(
        "--baseline",
        type=_checkout,
        metavar="DIR",
        help=f"an older checkout to compare with; it adds the parts {' and '.join(BASELINE_PARTS)}",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - {*PARTS, *BASELINE_PARTS}:
        parser.error(f"there is no part {', '.join(unknown)}")
    if not arguments.baseline and (needy := set(arguments.parts) & set(BASELINE_PARTS)):
        parser.error(f"--baseline is needed for {' and '.join(sorted(needy))}")
    if arguments.rounds < 1:
        parser.error("--rounds must be 1 or more")
    return arguments


def _checkout(name: str) -> Path:
    """In a folder without the package, `python -m` would quietly take the installed one."""
    folder = Path(name).resolve()
    if folder == CHECKOUT or not (folder / "miniloglan" / "__main__.py").is_file():
        raise argparse.ArgumentTypeError(f"{name} is not another checkout of miniloglan")
    return folder


def main() -> None:
    arguments = _arguments()
    for checkout in filter(None, (CHECKOUT, arguments.baseline)):
        compileall.compile_dir(checkout / "miniloglan", quiet=2)  # as pip does when it installs
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.rounds, arguments.only)
        for name in arguments.parts or [*PARTS, *BASELINE_PARTS]:
            if name in PARTS:
                PARTS[name](bench)
            elif arguments.baseline:
                BASELINE_PARTS[name](bench, arguments.baseline)
        against_c.overall(bench)
        if arguments.peer:
            parts.peer(bench, arguments.peer)


main()
