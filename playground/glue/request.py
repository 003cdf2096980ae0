"""What the page asks for."""

import shlex
from typing import Any

from attrs import frozen

from miniloglan.base.diagnostics import UsageError
from miniloglan.program import Program, loads

# All of WebAssembly's memory is 4 GB at best, and a phone's is less.
_STACK_BYTES, _HEAP_BYTES = 64 << 20, 256 << 20


@frozen
class Request:
    """`job` names a function of `jobs`. From `view` on, they are the settings of single tabs."""

    job: str
    name: str
    text: str
    input: str = ""
    arguments: str = ""
    scope: str = "static"
    schedule: int = 0
    bits: int | None = None
    view: str = ""
    focus: str = ""
    line: int | None = None
    step: int | None = None
    at: list[int] | None = None
    library: bool = False
    max_steps: int = 0

    def program(self) -> Program:
        """Raises Refused."""
        return loads(self.text, self.name, bits=self.bits)

    @property
    def data(self) -> bytes:
        return self.input.encode(errors="replace")

    @property
    def words(self) -> list[str]:
        """The program's arguments. Raises UsageError."""
        try:
            return shlex.split(self.arguments)
        except ValueError as error:
            raise UsageError(f"the arguments cannot be split into words: {str(error).lower()}") from None

    @property
    def options(self) -> dict[str, Any]:
        """Those of `run` that every run has. Raises UsageError."""
        limits = {"stack": _STACK_BYTES, "heap": _HEAP_BYTES}
        return {"arguments": self.words, "schedule": self.schedule, **limits}
