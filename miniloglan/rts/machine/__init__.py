"""The machine: the report's run-time system in Python. It needs no compiler, and can be watched.

A record is a list that begins with the linkage. RA is the piece of code at which the record itself goes on,
so the loop below runs a whole program without recursing, and a coroutine is just another chain of records.
"""

import io
from contextlib import suppress
from typing import TYPE_CHECKING, BinaryIO

from miniloglan.base.host import collector_paused
from miniloglan.base.options import Options
from miniloglan.ir.code import Code
from miniloglan.rts.machine.drawing import Drawing
from miniloglan.rts.machine.kernel import Kernel
from miniloglan.rts.machine.pieces import translate
from miniloglan.rts.machine.state import Ended, State
from miniloglan.rts.machine.transput import Transput
from miniloglan.rts.machine.watch import Watch

if TYPE_CHECKING:
    from miniloglan.screen.session import Screen

__all__ = ["Watch", "execute"]

# Records are made far faster than Python's collector expects.
_COLLECTION_THRESHOLD = 100_000


def execute(
    code: Code,
    options: Options,
    stdin: io.BufferedReader,
    stdout: BinaryIO,
    watch: Watch | None = None,
    screen: "Screen | None" = None,
    state: State | None = None,
) -> None:
    """`watch` is for code that was lowered to be observed. Raises RunError.

    Whoever wants to look at the machine afterwards brings its `state`.
    """
    state = state or State(code, options, watch)
    transput = Transput(state, stdin, stdout)
    names = state.names() | transput.names() | Drawing(state, screen).names()
    if code.has_processes:
        Kernel(state, transput, names)
    exec(compile(translate(code), "<loglan>", "exec"), names)
    try:
        with collector_paused(_COLLECTION_THRESHOLD), suppress(Ended):
            record = names[f"enter{code.main.number}"](state.root, state.none)
            while True:
                record = record[0](record)
    finally:
        if state.kernel:
            state.kernel.release_all_output()
        transput.close()
