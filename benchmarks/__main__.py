"""Measures speed, as ratios within one run: python -m benchmarks [PART ...]"""

import argparse
import compileall
import shlex
import tempfile
from pathlib import Path

import miniloglan
from benchmarks import against_c, parts
from benchmarks.timing import Bench

PARTS = {
    "mini": against_c.mini,
    "loglan82": against_c.loglan82,
    "everyday": against_c.everyday,
    "machine": parts.machine,
    "prefix": parts.prefix_distance,
    "start": parts.start,
    "size": parts.size,
    "linkages": parts.linkages,
}


def main() -> None:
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
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be 1 or more")
    compileall.compile_dir(Path(miniloglan.__file__).parent, quiet=2)  # as pip does when it installs
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.rounds, arguments.only)
        for name in arguments.parts or PARTS:
            PARTS[name](bench)
        against_c.overall(bench)
        if arguments.peer:
            parts.peer(bench, arguments.peer)


main()
