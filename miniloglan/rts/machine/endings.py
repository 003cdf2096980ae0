"""Where the machine was when its run was cut short, and what that leaves for a post-mortem."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from traceback import walk_tb

from miniloglan.base.faults import INNERMOST_SHOWN, INTERRUPTED, OUTERMOST_SHOWN, RunError
from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN
from miniloglan.rts import machine
from miniloglan.rts.machine.activations import frames, running_coroutine, waiting_frames
from miniloglan.rts.machine.pieces import sites_of_lines
from miniloglan.rts.machine.state import ID, RA, Record, State
from miniloglan.rts.remains import MOST_PROCESSES_LEFT, Chain, Remains


def interruption(state: State, interrupt: KeyboardInterrupt) -> RunError | None:
    """It is read off Python's own frames, so a run pays nothing for it. None if the run had not begun."""
    record, line = None, 0
    for frame, number in walk_tb(interrupt.__traceback__):
        known = frame.f_locals
        if frame.f_code.co_filename == "<loglan>" and known.keys() & {"R", "C"}:
            record, line = known.get("R") or [None, known["C"]], number
        elif frame.f_code is machine.execute.__code__ and isinstance(known.get("record"), tuple):
            record = [None, known["record"][2][0]]  # a call that is about to be made
        elif frame.f_code is machine.execute.__code__ and known.get("record", state.root) is not state.root:
            record = known["record"]
            line = record[RA].__code__.co_firstlineno if callable(record[RA]) else 0
    if not record:
        return None
    site = sites_of_lines(state.code).get(line, HIDDEN)
    return state.error_at(record, site, INTERRUPTED, "interrupted")


def remains(state: State) -> Remains:
    if not state.last_place:
        return Remains([], lambda record: 0)
    code, kernel, running = state.code, state.kernel, running_coroutine(state, state.main)
    process = kernel.running.record if kernel else state.none
    switches = code.main.layout and code.main.layout.prefix
    waiting = [(running[layout.ATTACHER.address], process), (state.main, process)] if switches else []
    for each in islice(kernel.alive if kernel else (), MOST_PROCESSES_LEFT):
        waiting += [(running_coroutine(state, each.main), each.record)] if each.main[ID] else []
    chains = [_folded(running, process, frames(code, *state.last_place))]
    for coroutine, process in waiting:
        if coroutine[ID] and coroutine is not running and not _has_ended(coroutine):
            chains.append(_folded(coroutine, process, waiting_frames(code, coroutine)))
    return Remains(
        chains, lambda record: record[layout.IDENTITY.address].number if state.is_process(record) else 0
    )


def _has_ended(coroutine: Record) -> bool:
    return bool(coroutine[layout.STATE.address] == layout.TERMINATED)


def _folded(coroutine: Record, process: Record, chain: Iterator[tuple[Record, int]]) -> Chain:
    inner = list(islice(chain, INNERMOST_SHOWN + 1))
    outer = deque(enumerate(chain, 1), OUTERMOST_SHOWN)
    return Chain(
        coroutine, process, len(inner) + (outer[-1][0] if outer else 0), inner + [each for _, each in outer]
    )
