"""The screen's end of the two pipes of a native program; `screen.c` has the other.

An order is 64-bit words: its number, a count, and that many integers. An answer is one word.
"""

import os
import signal
import struct
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from miniloglan.base.diagnostics import UsageError

# Each order under its number. One that answers gives an integer.
Orders = dict[int, Callable[..., int | None]]
_WORD = struct.Struct("q")
_CHUNK = 1 << 16


def serve(methods: Orders, orders: int, answers: int) -> None:
    """Until the program closes its pipe. A first answer tells it that the screen is ready."""
    pending, needed = bytearray(), 0
    _answer(answers, 0)
    while data := os.read(orders, _CHUNK):
        pending += data
        if (count := len(pending) // _WORD.size) < needed:
            continue
        words, at, needed = struct.unpack_from(f"{count}q", pending), 0, 0
        while at < count - 1:
            if (end := at + 2 + words[at + 1]) > count:
                needed = end - at
                break
            try:
                method = methods[words[at]]
            except KeyError:
                raise UsageError(
                    "the program was built by another version of `loglan`: build it again"
                ) from None
            if (answer := method(*words[at + 2 : end])) is not None:
                _answer(answers, answer)
            at = end
        del pending[: at * _WORD.size]


def _answer(pipe: int, number: int) -> None:
    with suppress(BrokenPipeError):  # the program has been ended, and its last orders still count
        os.write(pipe, _WORD.pack((number + 2**63) % 2**64 - 2**63))


def run(methods: Orders, command: list[str], input: bytes | None) -> "subprocess.CompletedProcess[bytes]":
    """Runs an executable, and is its screen."""
    (orders, its_orders), (its_answers, answers) = os.pipe(), os.pipe()

    def attend() -> None:
        try:
            serve(methods, orders, answers)
        finally:
            os.close(orders)
            os.close(answers)

    server = threading.Thread(target=attend, daemon=True)
    server.start()
    streams: dict[str, Any] = (
        {} if input is None else dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    )
    words = [command[0], "--orders", str(its_orders), "--answers", str(its_answers), *command[1:]]
    try:
        with subprocess.Popen(words, pass_fds=(its_orders, its_answers), **streams) as child:
            try:
                output, errors = child.communicate(input)
            except BaseException:
                child.send_signal(signal.SIGTERM)
                child.wait()
                raise
        return subprocess.CompletedProcess(words, child.returncode, output, errors)
    finally:
        os.close(its_orders)
        os.close(its_answers)
        server.join()
