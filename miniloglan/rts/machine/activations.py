"""The chains of activations in a machine that stands still: that of the running code, and those that wait."""

from collections.abc import Iterator
from types import FrameType
from typing import NamedTuple

from miniloglan.ir import layout
from miniloglan.ir.code import HIDDEN, Code
from miniloglan.rts.machine.state import DLD, DLS, ID, Record, State, site_of


class Frame(NamedTuple):
    """Control is at `site`, in the text of one of the record's layers."""

    record: Record
    site: int


def frames(code: Code, top: Record, site: int) -> Iterator[Frame]:
    """The innermost first. They are the lines of an error's chain."""
    record: Record | None = top
    while record:
        if site != HIDDEN:
            runs_apart = len(record) > DLS and not code.routines[record[ID]].layout
            yield Frame(record[DLS] if runs_apart else record, site)
        if record := record[DLD]:
            site = site_of(record)


def waiting_frames(code: Code, coroutine: Record) -> Iterator[Frame]:
    """Of a coroutine that is not running. The main record of each process counts as one."""
    top = coroutine[layout.TOP.address]
    return frames(code, top, site_of(top)) if top[ID] else iter(())


def running_coroutine(state: State, main: Record) -> Record:
    """Of the process that has this main record."""
    record = state.code.main.layout
    switches = record and record.prefix is layout.PROGRAM and main[layout.RUNNING.address][ID]
    running: Record = main[layout.RUNNING.address] if switches else main
    return running


def running_record(python: FrameType) -> Record:
    """Of the piece that is running in this frame of Python, or has called it. It may have made none yet."""
    piece = running_piece(python)
    assert piece
    record: Record = piece.f_locals.get("R") or [None, piece.f_locals["C"]]
    return record


def running_piece(python: FrameType | None) -> FrameType | None:
    """The innermost of Python's frames, from this one outward, that runs the program's code."""
    while python and python.f_code.co_filename != "<loglan>":
        python = python.f_back
    return python
