"""Compares the engines on generated programs, or on every small program.

Program number N comes from seed N. At the first disagreement the program is shrunk and saved as
disagreement-N.ml or disagreement-N.log, and the exit status is 1.
"""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator, Sequence

from attrs import frozen

import miniloglan
from miniloglan.base.diagnostics import UsageError, visible
from miniloglan.base.files import replace_file
from miniloglan.base.options import SCOPES
from miniloglan.cli import common
from miniloglan.differential.fuzzing import FAMILIES

EXAMPLE = "loglan fuzz --seed 1 --count 200"
_SEEDED = {"seed": 1, "count": 100, "native": 20}


@frozen
class _Series:
    """`noun` is what a program's number is, and `scopes` are those that static scoping is compared with."""

    findings: "Iterator[miniloglan.Finding]"
    noun: str
    scopes: Sequence[str]
    count: int | None = None


def add_arguments(parser: ArgumentParser) -> None:
    add, count = parser.add_argument, common.count
    add("--language", choices=list(FAMILIES), default="mini", help="of the programs (default: mini)")
    add("--seed", type=count, metavar="S", help="the first seed (default: 1)")
    add("--count", type=count, metavar="N", help="how many programs (default: 100)")
    add("--native", type=count, metavar="PERCENT", help="the share that runs natively too (default: 20)")
    add("--exhaustive", type=count, metavar="N", help="in place of seeds, every program of up to N modules")
    add("--out", metavar="DIR", help="keep each program in DIR by its number, and save disagreements there")
    add("--jobs", type=count, metavar="N", help="how many processes (default: one for each core)")
    add("--keep-going", action="store_true", help="go on after a disagreement")


def run(arguments: Namespace) -> int:
    series, suffix = _series(arguments), FAMILIES[arguments.language].suffix
    if arguments.out:
        _make_folder(arguments.out)
    totals: Counter[str] = Counter()
    notes: set[str] = set()
    for finding in series.findings:
        totals.update(
            ["programs", *finding.parted], native=finding.native, disagreements=bool(finding.disagreement)
        )
        if arguments.out:
            replace_file(os.path.join(arguments.out, f"{finding.seed}{suffix}"), finding.source.encode())
        if finding.note and finding.note not in notes:
            notes.add(finding.note)
            _progress("")
            print(visible(f"note: not run on {finding.note}"), file=sys.stderr)
        if finding.disagreement:
            path = os.path.join(arguments.out or "", f"disagreement-{finding.seed}{suffix}")
            _save(finding, f"{series.noun} {finding.seed}", path)
            if not arguments.keep_going:
                break
        _show_progress(totals, series.count)
    _progress("")
    common.write(_summary(totals, series.scopes))
    return 1 if totals["disagreements"] else 0


def _series(arguments: Namespace) -> _Series:
    given = {name: value for name in _SEEDED if (value := getattr(arguments, name)) is not None}
    if arguments.exhaustive is None:
        seed, count, native = (_SEEDED | given).values()
        findings = miniloglan.fuzz(seed, count, native, arguments.jobs, arguments.language)
        return _Series(findings, "seed", SCOPES[1:] if arguments.language == "mini" else SCOPES[1:2], count)
    if given:
        raise UsageError(f"`--{min(given)}` is for seeds, so it does not go with `--exhaustive`")
    findings = miniloglan.exhaust(arguments.exhaustive, arguments.jobs, arguments.language)
    return _Series(findings, "program", SCOPES[1:2])


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot make the folder `{path}`: {str(error.strerror).lower()}") from None


def _save(finding: miniloglan.Finding, origin: str, path: str) -> None:
    _progress("")
    common.write(visible(f"{origin}: {finding.disagreement}") + "\n")
    replace_file(path, f"(* Shrunk from {origin}. *)\n{finding.shrunk}".encode())
    common.write(visible(f"  shrunk to {len(finding.shrunk.splitlines())} lines in {path}") + "\n")


def _show_progress(totals: Counter[str], count: int | None) -> None:
    """A log gets a line now and then, where a terminal gets one line that changes."""
    done = totals["programs"]
    text = f"{done}{f' of {count}' * bool(count)} programs, {totals['disagreements']} disagreements"
    _progress(text)
    if not sys.stderr.isatty() and done % 100 == 0 and done != count:
        print(text, file=sys.stderr)


def _progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<60}\r", end="", file=sys.stderr, flush=True)


def _summary(totals: Counter[str], scopes: Sequence[str]) -> str:
    programs = totals["programs"]
    lines = [f"programs: {programs}, {totals['native']} of them also native"]
    for scope in scopes:
        lines.append(f"static and {scope} part: {totals[scope]} ({totals[scope] / max(programs, 1):.0%})")
    return "\n".join([*lines, f"disagreements: {totals['disagreements']}", ""])
