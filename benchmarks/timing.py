"""Runs commands in turn, checks what they print, and gives the ratios of their times."""

import hashlib
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO

from attrs import frozen

LOGLAN = [sys.executable, "-m", "miniloglan"]


@frozen
class Command:
    """`prepare` is called before each run, and is not timed."""

    words: Sequence[str | Path]
    input: bytes = b""
    prepare: Callable[[], object] | None = None


@frozen
class Run:
    """`seconds` is the processor time of the command and its children; `megabytes` the most that one held."""

    seconds: float
    megabytes: float
    output: bytes
    errors: bytes


@frozen
class Bench:
    folder: Path
    rounds: int
    only: str | None

    def run(self, command: Command) -> Run:
        if command.prepare:
            command.prepare()
        environment = os.environ | {"LOGLAN_CACHE": str(self.folder / "cache"), "PYTHONUNBUFFERED": ""}
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
        ):
            stdin.write(command.input)
            stdin.seek(0)
            try:
                process = subprocess.Popen(
                    command.words, stdin=stdin, stdout=stdout, stderr=stderr, env=environment
                )
            except OSError as error:
                sys.exit(f"error: cannot run {command.words[0]}: {error.strerror}")
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            stdout.seek(0)
            stderr.seek(0)
            megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
            done = Run(usage.ru_utime + usage.ru_stime, megabytes, _brief(stdout), stderr.read())
        if process.returncode:
            sys.exit(
                f"error: {' '.join(map(str, command.words))} failed:\n{done.errors.decode(errors='replace')}"
            )
        return done

    def compare(
        self, name: str, ours: Command, other: Command, output: bytes | None = None, alike: bool = True
    ) -> float:
        """Prints one row, and gives its ratio: the median over rounds, in which the two go first by turns."""
        pairs = []
        for turn in range(self.rounds):
            order = -1 if turn % 2 else 1
            pairs.append([self.run(command) for command in (ours, other)[::order]][::order])
        for mine, theirs in pairs:
            if (alike and mine.output != theirs.output) or (output is not None and mine.output != output):
                sys.exit(f"error: {name} printed {mine.output[:80]!r}, and its twin {theirs.output[:80]!r}")
        ratios = [mine.seconds / theirs.seconds for mine, theirs in pairs]
        seconds = [statistics.median(run.seconds for run in runs) for runs in zip(*pairs, strict=True)]
        ratio, megabytes = statistics.median(ratios), max(mine.megabytes for mine, _ in pairs)
        row(
            name,
            f"{ratio:.2f}",
            f"{min(ratios):.2f} to {max(ratios):.2f}",
            *[f"{each:.3f}" for each in seconds],
            f"{megabytes:.0f}",
        )
        return ratio


def _brief(output: IO[bytes]) -> bytes:
    """A long output is known by its digest: what this process holds would count for its children too."""
    start = output.read(1 << 16)
    return start if len(start) < 1 << 16 else start + hashlib.file_digest(output, "sha256").digest()


def heading(title: str, ours: str, other: str) -> None:
    print(f"\n{title}")
    row("", "ratio", "spread", f"{ours}, s", f"{other}, s", "peak MB")


def row(name: str, *cells: object) -> None:
    print(f"  {name:<16}" + "".join(f"{cell:>15}" for cell in cells), flush=True)


def summarize(ratios: list[float]) -> None:
    if ratios:
        row("geometric mean", f"{statistics.geometric_mean(ratios):.2f}")
