"""Every way a run can fail, and the report that it ends with."""

import re
from collections.abc import Sequence
from enum import Enum
from typing import Literal

from attrs import frozen

from miniloglan.base.diagnostics import Diagnostic, visible
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Span

# A longer chain of activations is folded: these many are shown from its two ends.
INNERMOST_SHOWN = 8
OUTERMOST_SHOWN = 4

# Of the name of a file that cannot be opened, in bytes.
LONGEST_NAME_SHOWN = 200

# How a report begins, and its message after Ctrl-C.
Ending = Literal["run-time error", "interrupted"]
INTERRUPTED = "the program was here"

SYSTEM_SIGNALS = ("accerror", "conerror", "numerror", "typerror", "memerror", "logerror", "syserror")


class Fault(Enum):
    """A message with a `{}` for each integer, the original's words for it, and its signal in Loglan'82."""

    ERROR_STATEMENT = "the program reached `error`", "", ""
    OVERFLOW = "integer overflow: the result does not fit 64 bits", "", ""
    NO_INTEGER = "integer overflow: this real does not fit an integer", "", ""
    SQRT_DOMAIN = "`sqrt` of a negative number", "", ""
    LN_DOMAIN = "`ln` of a number that is not positive", "", ""
    DIVISION_BY_ZERO = "division by zero", "DIVISION BY ZERO", "numerror"
    NO_ARRAY = "there is no array here; make one with `array ... dim`", "REFERENCE TO NONE", "accerror"
    NO_OBJECT = "there is no object here: the reference is none", "REFERENCE TO NONE", "accerror"
    IMPROPER_QUA = "the object is not in this class", "IMPROPER QUA", "accerror"
    INDEX = "index {} is outside {}:{}", "ARRAY INDEX ERROR", "conerror"
    BOUNDS = "the bounds {}:{} leave no element", "INCORRECT ARRAY BOUNDS", "conerror"
    NEGATIVE_STEP = "the step {} is negative; `downto` counts down", "NEGATIVE STEP VALUE", "conerror"
    WRONG_TYPE = "the object is not of the type that is needed here", "ILLEGAL ASSIGNMENT", "typerror"
    WRONG_HEADER = (
        "this argument does not have the header that the called procedure or function wants",
        "INCOMPATIBLE HEADERS",
        "typerror",
    )
    STACK = "the stack limit is reached; `--stack` raises it", "MEMORY OVERFLOW", "memerror"
    HEAP = "the heap limit is reached; `--heap` raises it", "MEMORY OVERFLOW", "memerror"
    STEPS = "the step limit is reached; `--max-steps` raises it", "", ""
    CHAIN_CUT = "a module around this one has ended or was killed", "SL CHAIN CUT OFF", "logerror"
    TYPE_MISSING = "the module that was given this formal type has ended", "FORMAL TYPE MISSING", "logerror"
    ILLEGAL_ATTACH = "only a coroutine can be attached, and this is none", "ILLEGAL ATTACH", "logerror"
    ILLEGAL_DETACH = "there is no attacher to go back to", "ILLEGAL DETACH", "logerror"
    TERMINATED = "the coroutine's body has ended", "COROUTINE TERMINATED", "logerror"
    GENERATING = "the coroutine has not reached its first `return`", "COROUTINE ACTIVE", "logerror"
    ILLEGAL_KILL = "the object is active", "ILLEGAL KILL", "logerror"
    ILLEGAL_COPY = "the object is active, a file, or suspended inside a call", "ILLEGAL COPY", "logerror"
    EXEC_REFUSED = (
        "`exec` runs a shell command only under `--allow-exec`",
        "UNIMPLEMENTED STANDARD PROCEDURE",
        "logerror",
    )
    NO_VIDEO_CARD = (
        "`video`, `hpage` and `nocard` need the video card of a PC",
        "UNIMPLEMENTED STANDARD PROCEDURE",
        "logerror",
    )
    # These five have a detail.
    END_OF_INPUT = "the input has ended, and a number was to be read", "INPUT DATA FORMAT BAD", "syserror"
    BAD_INTEGER = "the input is not an integer that fits", "INPUT DATA FORMAT BAD", "syserror"
    BAD_REAL = "the input is not a real that fits", "INPUT DATA FORMAT BAD", "syserror"
    REJECTED = "", "ILLEGAL ARGUMENT", "conerror"
    CANNOT_OPEN = "the file cannot be opened", "CANNOT OPEN FILE", "syserror"
    INPUT_OUTPUT = "the file has ended, or the transfer failed", "I/O ERROR", "syserror"
    FILE_STATE = "the file's kind or state does not allow this", "ILLEGAL I/O OPERATION", "syserror"
    ILLEGAL_RESUME = "only a stopped process can be resumed", "ILLEGAL RESUME", "logerror"
    BAD_NODE = "there is no node {}", "INVALID NODE NUMBER", "syserror"
    PROCESS_ENDED = "the process has ended", "REFERENCE TO NONE", "accerror"
    FOREIGN_VARIABLE = "this is in the memory of another process; call a procedure or function of it", "", ""
    CANNOT_CROSS = (
        "this cannot cross to another process: a coroutine, a file, a procedure or function, "
        "or an object that needs an activation of the sender",
        "",
        "",
    )
    DEADLOCK = "deadlock: no process can go on", "", ""
    NO_HANDLER = "no module on the call chain handles this signal", "HANDLER NOT FOUND", ""
    SIMULATION_DEADLOCK = (
        "deadlock: every process of the simulation waits, and none is scheduled",
        "HANDLER NOT FOUND",
        "",
    )
    NOT_SCHEDULED = "an idle process has no `evtime`", "HANDLER NOT FOUND", ""
    ILLEGAL_RETURN = "`others` and system signals end in `wind` or `terminate`", "ILLEGAL RETURN", ""

    @property
    def signal(self) -> str:
        return self.value[2]

    @property
    def number(self) -> int:
        """How the lowered code and the run-time libraries know it. 0 is no fault."""
        return _NUMBERS[self]

    def template(self, dialect: Dialect) -> str:
        message, words, _ = self.value
        return f"{words}: {message}" if words and dialect.has_objects else message


_NUMBERS = {fault: number for number, fault in enumerate(Fault, 1)}


def unhandled(signal: str, place: Span) -> Fault:
    """The library's signals say what has happened."""
    known = {"deadlock": Fault.SIMULATION_DEADLOCK, "not_scheduled": Fault.NOT_SCHEDULED}
    return known.get(signal, Fault.NO_HANDLER) if place.source.in_library else Fault.NO_HANDLER


class Failed(Exception):
    """An operation on values failed. Whoever catches this knows the place. `detail` ends the message."""

    def __init__(self, fault: Fault, *values: int, detail: str = "") -> None:
        super().__init__(fault, *values)
        self.fault = fault
        self.values = values
        self.detail = detail


def shown(text: bytes) -> str:
    """A user's text, for a message."""
    return re.sub(rb"[\0-\x1f\x7f]", b"?", text).decode(errors="replace")


@frozen
class Activation:
    """One line of a chain of activations: control is at `span`, in the text of `module`."""

    module: str
    span: Span

    def __str__(self) -> str:
        return visible(f"in {self.module} at {self.span}")


# Of the processes in a deadlock.
MOST_WAITING_SHOWN = 50


class RunError(Exception):
    """A run ended in a run-time error. `chain` has the activations, the innermost first.

    `notes` are the report's last lines, on processes. A fault in the library is shown at the program's call.
    """

    def __init__(
        self,
        message: str,
        span: Span,
        chain: Sequence[Activation] = (),
        notes: Sequence[str] = (),
        severity: Ending = "run-time error",
    ) -> None:
        super().__init__(message)
        if span.source.in_library:
            span = next((each.span for each in chain if not each.span.source.in_library), span)
        self.diagnostic = Diagnostic(message, span, severity=severity)
        hidden = len(chain) - INNERMOST_SHOWN - OUTERMOST_SHOWN
        if hidden > 1:
            folded = [*chain[:INNERMOST_SHOWN], f"... {hidden} more activations", *chain[-OUTERMOST_SHOWN:]]
            self._chain = [str(line) for line in folded]
        else:
            self._chain = [str(activation) for activation in chain]
        self._chain += map(visible, notes)

    def render(self, colour: bool = False) -> str:
        """`report` in the C library writes the same text."""
        return self.diagnostic.render(colour) + "".join(f"  {line}\n" for line in self._chain)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the `report` of where the program was."""

    def __init__(self, report: RunError) -> None:
        self.report = report


class Quit(Exception):
    """The program has ended itself, with an exit status and a text for standard error."""

    def __init__(self, status: int, message: bytes) -> None:
        self.status, self.message = status, message
