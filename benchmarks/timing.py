"""Runs commands in turn, checks what they print, and gives the ratios of their times."""

import hashlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from io import BufferedRandom
from pathlib import Path

from attrs import Factory, frozen

CHECKOUT = Path(__file__).resolve().parent.parent
LOGLAN = [sys.executable, "-m", "miniloglan"]


@frozen
class Command:
    """`prepare` is called before each run, and is not timed.

    The command runs in `checkout`, from where `python -m` takes the package. Each checkout has its own cache.
    """

    words: Sequence[str | Path]
    input: bytes = b""
    prepare: Callable[[], object] | None = None
    checkout: Path = CHECKOUT


@frozen
class Run:
    """`seconds` is the processor time of the command and its children; `megabytes` the most that one held."""

    seconds: float
    wall_seconds: float
    megabytes: float
    output: bytes
    errors: bytes


@frozen
class Bench:
    """`over_c` gathers the ratios of all the parts that compare with C."""

    folder: Path
    rounds: int
    only: str | None
    over_c: dict[str, float] = Factory(dict)

    def cache(self, checkout: Path) -> Path:
        return self.folder / ("cache" if checkout == CHECKOUT else "baseline-cache")

    def run(self, command: Command) -> Run:
        if command.prepare:
            command.prepare()
        environment = os.environ | {
            "LOGLAN_CACHE": str(self.cache(command.checkout)),
            "PYTHONSAFEPATH": "",
            "PYTHONUNBUFFERED": "",
        }
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
        ):
            stdin.write(command.input)
            stdin.seek(0)
            started = time.perf_counter()
            try:
                process = subprocess.Popen(
                    command.words,
                    stdin=stdin,
                    stdout=stdout,
                    stderr=stderr,
                    env=environment,
                    cwd=command.checkout,
                )
            except OSError as error:
                sys.exit(f"error: cannot run {command.words[0]}: {error.strerror}")
            _, status, usage = os.wait4(process.pid, 0)
            wall_seconds = time.perf_counter() - started
            process.returncode = os.waitstatus_to_exitcode(status)
            stdout.seek(0)
            stderr.seek(0)
            megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
            done = Run(
                usage.ru_utime + usage.ru_stime, wall_seconds, megabytes, _brief(stdout), stderr.read()
            )
        if process.returncode:
            sys.exit(
                f"error: {' '.join(map(str, command.words))} failed:\n{done.errors.decode(errors='replace')}"
            )
        return done

    def compare(
        self,
        name: str,
        ours: Command,
        other: Command,
        output: bytes | None = None,
        alike: bool = True,
        wall: bool = False,
    ) -> float:
        """Prints one row, and gives its ratio: the median over rounds, in which the two go first by turns.

        `ours` must print `output` if that is given, and what `other` prints if they are `alike`.
        """
        pairs = []
        for turn in range(self.rounds):
            order = -1 if turn % 2 else 1
            pairs.append([self.run(command) for command in (ours, other)[::order]][::order])
        for mine, theirs in pairs:
            if (alike and mine.output != theirs.output) or (output is not None and mine.output != output):
                sys.exit(f"error: {name} printed {mine.output[:80]!r}, and its twin {theirs.output[:80]!r}")
        times = [[run.wall_seconds if wall else run.seconds for run in pair] for pair in pairs]
        ratios = [mine / theirs for mine, theirs in times]
        seconds = [statistics.median(each) for each in zip(*times, strict=True)]
        ratio, megabytes = statistics.median(ratios), max(mine.megabytes for mine, _ in pairs)
        row(
            name,
            f"{ratio:.2f}",
            f"{min(ratios):.2f} to {max(ratios):.2f}",
            *[f"{each:.3f}" for each in seconds],
            f"{megabytes:.0f}",
        )
        return ratio

    def fastest(self, commands: Sequence[Command]) -> Command:
        """Chosen by one run of each. They must all print the same."""
        runs = [self.run(command) for command in commands]
        if len({run.output for run in runs}) > 1:
            sys.exit(f"error: {' and '.join(str(each.words[0]) for each in commands)} differ in their output")
        return min(zip(commands, runs, strict=True), key=lambda pair: pair[1].seconds)[0]


def _brief(output: BufferedRandom) -> bytes:
    """A long output is known by its digest: what this process holds would count for its children too."""
    start = output.read(1 << 16)
    if len(start) < 1 << 16:
        return start
    output.seek(0)
    return f"{hashlib.file_digest(output, 'sha256').hexdigest()}\n".encode()


def heading(title: str, ours: str, other: str) -> None:
    print(f"\n{title}")
    row("", "ratio", "spread", f"{ours}, s", f"{other}, s", "peak MB")


def row(name: str, *cells: object) -> None:
    print(f"  {name:<20}" + "".join(f"{cell:>15}" for cell in cells), flush=True)


def summarize(ratios: Mapping[str, float]) -> None:
    if ratios:
        row("geometric mean", f"{statistics.geometric_mean(ratios.values()):.2f}")
        worst = max(ratios, key=lambda name: ratios[name])
        row("the worst", f"{ratios[worst]:.2f}", f" {worst}")
