"""Runs a program on the engine that its options call for."""

import io
import sys
from typing import Any, BinaryIO, TextIO

from attrs import frozen

from miniloglan.diagnostics import UsageError
from miniloglan.faults import RunError
from miniloglan.options import Options
from miniloglan.program import Program


@frozen
class Outcome:
    """How a run ended. `status` is 0, or 1 after a run-time error; `error` is then its report."""

    output: bytes
    status: int = 0
    error: str = ""

    @property
    def text(self) -> str:
        """The output. Bytes that are not UTF-8 become lone surrogates."""
        return self.output.decode("utf-8", "surrogateescape")


def run(program: Program, input: str | bytes = b"", **options: Any) -> Outcome:
    """Runs a program to its end. The keywords are the options of `loglan run`, as in `max_steps=1000`."""
    chosen = Options(**options)
    data = input.encode("utf-8", "surrogateescape") if isinstance(input, str) else input
    output = io.BytesIO()
    try:
        interpret(program, chosen, io.BufferedReader(io.BytesIO(data)), output, sys.stderr)
    except RunError as error:
        return Outcome(output.getvalue(), 1, error.render())
    return Outcome(output.getvalue())


def interpret(
    program: Program, options: Options, stdin: io.BufferedReader, stdout: BinaryIO, log: TextIO
) -> None:
    """Runs a program in this process. `log` takes the trace and the totals. Raises RunError."""
    raise UsageError("no engine is installed")
