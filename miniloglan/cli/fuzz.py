"""Compares the engines on generated programs.

Program number N comes from seed N. At the first disagreement the program is shrunk and saved as
disagreement-N.ml or disagreement-N.log, and the exit status is 1.
"""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter

import miniloglan
from miniloglan.base.diagnostics import UsageError, visible
from miniloglan.base.dialect import LANGUAGES, MINI
from miniloglan.base.files import replace_file
from miniloglan.base.options import SCOPES
from miniloglan.cli import common

EXAMPLE = "loglan fuzz --seed 1 --count 200"


def add_arguments(parser: ArgumentParser) -> None:
    add, count = parser.add_argument, common.count
    add("--language", choices=list(LANGUAGES), default="mini", help="of the programs (default: mini)")
    add("--seed", type=count, default=1, metavar="S", help="the first seed (default: 1)")
    add("--count", type=count, default=100, metavar="N", help="how many programs (default: 100)")
    add(
        "--out",
        metavar="DIR",
        help="keep each program in DIR as SEED.ml or SEED.log, and save disagreements there",
    )
    add(
        "--native",
        type=count,
        default=20,
        metavar="PERCENT",
        help="the share that runs natively too (default: 20)",
    )
    add("--jobs", type=count, metavar="N", help="how many processes (default: one for each core)")
    add("--keep-going", action="store_true", help="go on after a disagreement")


def run(arguments: Namespace) -> int:
    findings = miniloglan.fuzz(
        arguments.seed, arguments.count, arguments.native, arguments.jobs, arguments.language
    )
    dialect = LANGUAGES[arguments.language]
    if arguments.out:
        _make_folder(arguments.out)
    totals: Counter[str] = Counter()
    notes: set[str] = set()
    for finding in findings:
        totals.update(
            ["programs", *finding.parted], native=finding.native, disagreements=bool(finding.disagreement)
        )
        if arguments.out:
            replace_file(
                os.path.join(arguments.out, f"{finding.seed}{dialect.suffix}"), finding.source.encode()
            )
        if finding.note and finding.note not in notes:
            notes.add(finding.note)
            _progress("")
            print(visible(f"note: not run on {finding.note}"), file=sys.stderr)
        if finding.disagreement:
            _save(finding, arguments.out or "", dialect.suffix)
            if not arguments.keep_going:
                break
        _show_progress(totals, arguments.count)
    _progress("")
    common.write(_summary(totals, SCOPES[1:] if dialect is MINI else SCOPES[1:2]))
    return 1 if totals["disagreements"] else 0


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot make the folder `{path}`: {str(error.strerror).lower()}") from None


def _save(finding: miniloglan.Finding, folder: str, suffix: str) -> None:
    path = os.path.join(folder, f"disagreement-{finding.seed}{suffix}")
    _progress("")
    common.write(visible(f"seed {finding.seed}: {finding.disagreement}") + "\n")
    replace_file(path, f"(* Shrunk from seed {finding.seed}. *)\n{finding.shrunk}".encode())
    common.write(visible(f"  shrunk to {len(finding.shrunk.splitlines())} lines in {path}") + "\n")


def _show_progress(totals: Counter[str], count: int) -> None:
    """A log gets a line now and then, where a terminal gets one line that changes."""
    text = f"{totals['programs']} of {count} programs, {totals['disagreements']} disagreements"
    _progress(text)
    if not sys.stderr.isatty() and totals["programs"] % 100 == 0 and totals["programs"] < count:
        print(text, file=sys.stderr)


def _progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<60}\r", end="", file=sys.stderr, flush=True)


def _summary(totals: Counter[str], scopes: tuple[str, ...]) -> str:
    programs = totals["programs"]
    lines = [f"programs: {programs}, {totals['native']} of them also native"]
    for scope in scopes:
        lines.append(f"static and {scope} part: {totals[scope]} ({totals[scope] / max(programs, 1):.0%})")
    return "\n".join([*lines, f"disagreements: {totals['disagreements']}", ""])
