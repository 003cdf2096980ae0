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
    pending = bytearray()
    _answer(answers, 0)
    while data := os.read(orders, _CHUNK):
        pending += data
        count = len(pending) // _WORD.size
        if count >= 2 and count >= 2 + _WORD.unpack_from(pending, _WORD.size)[0]:
            del pending[: _WORD.size * _obey(methods, struct.unpack_from(f"{count}q", pending), answers)]


def _obey(methods: Orders, words: tuple[int, ...], answers: int) -> int:
    """Gives how many words the whole orders take. Python makes the calls without a star much faster."""
    at, total = 0, len(words)
    while at + 2 <= total and (end := at + 2 + (count := words[at + 1])) <= total:
        try:
            method = methods[words[at]]
        except KeyError:
            raise UsageError("the program was built by another version of `loglan`: build it again") from None
        if count == 2:
            answer = method(words[at + 2], words[at + 3])
        elif count == 1:
            answer = method(words[at + 2])
        else:
            answer = method(*words[at + 2 : end])
        if answer is not None:
            _answer(answers, answer)
        at = end
    return at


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
