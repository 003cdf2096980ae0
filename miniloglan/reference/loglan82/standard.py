"""The standard names. Each is given the values of its arguments, and may raise Failed."""

import gc
import math
import operator
import os
import subprocess
import time
from collections.abc import Callable
from functools import reduce
from typing import Any

from miniloglan.base import values
from miniloglan.base.faults import Failed, Fault, Quit
from miniloglan.reference.loglan82 import control
from miniloglan.reference.loglan82.drawing import give_order
from miniloglan.reference.loglan82.objects import Array, Char, existing, living
from miniloglan.reference.loglan82.state import Run, Stopped
from miniloglan.reference.loglan82.units import CHAR

_OF_A_REAL = ("sqrt", "sin", "cos", "tan", "atan", "exp", "ln")
_OF_INTEGERS: dict[str, Callable[..., int]] = {
    "imin": min,
    "imin3": min,
    "imax": max,
    "imax3": max,
    "inot": operator.invert,
    "iand": operator.and_,
    "ior": operator.or_,
    "xor": operator.xor,
    "ord": int,
    "chr": Char,
}
# Wichmann and Hill's generator.
_MULTIPLIERS, _MODULI = (171, 172, 170), (30269, 30307, 30323)
_WORD_BYTES = 4


def standard(run: Run, name: str, arguments: list[Any]) -> Any:
    if name in _OF_A_REAL:
        return run.real(values.real_function(name, run.real(arguments[0])))
    if name in _OF_INTEGERS:
        return _OF_INTEGERS[name](*map(run.integer, arguments))
    match name, arguments:
        case "abs", [number]:
            return values.fit(abs(number), run.dialect)
        case "ishft", [number, count]:
            return values.shift(run.integer(number), run.integer(count), run.dialect.bits)
        case "sign", [number]:
            return (number > 0) - (number < 0)
        case "entier" | "round", [number]:
            number = run.real(number) + (0.5 if name == "round" else 0)
            return run.integer(float(math.floor(number)) if math.isfinite(number) else number)
        case "lower" | "upper", [array]:
            return getattr(existing(array, Fault.NO_ARRAY), name)
        case "unpack", [string]:
            return unpacked(run, string)
        case "copy", [original]:
            return living(original) and control.copy(run, original)
        case "intsize" | "realsize", []:
            return run.dialect.bits // 8
        case "time", []:
            return _clock(run)
        case "random", []:
            return _random(run)
        case "ranset", [_]:
            run.seeds = []
        case "memavail", []:
            gc.collect(1)
            return min(max(0, run.heap.free_bytes) // _WORD_BYTES, run.dialect.largest_integer)
        case "exec", [command]:
            return _exec(run, packed(command))
        case "screen_tell" | "screen_ask", [order, *numbers]:
            return give_order(run, order, numbers)
        case "no_video_card", []:
            raise Failed(Fault.NO_VIDEO_CARD)
        case "others_can_run", []:
            return run.scheduler.others_have_work()
        case "endrun", []:
            raise Stopped
        case "end_with", [status, message]:
            raise Quit(status, packed(message) if message else b"")
        case "reject", [reason]:
            raise Failed(Fault.REJECTED, detail=reason)
        case "arguments_given", []:
            return len(run.options.arguments)
        case "argument_byte", [number, offset]:
            return ord(os.fsencode(run.options.arguments[number - 1])[offset : offset + 1] or b"\0")
        case _:
            return _of_a_file(run, name, arguments)
    return None


def _of_a_file(run: Run, name: str, arguments: list[Any]) -> Any:
    file = existing(arguments[0]) if arguments else None
    match name:
        case "eof":
            return file.has_ended() if file else not run.input.peek()
        case "eoln":
            return (file.text() if file else run.input).peek() == b"\n"
        case "reset" | "rewrite" if file:
            return file.start("reading" if name == "reset" else "writing")
        case "unlink" if file:
            return file.unlink()
        case "seek" if file:
            return file.seek(*map(run.integer, arguments[1:]))
        case "position" if file:
            return values.fit(file.position(), run.dialect)
    raise AssertionError(f"`{name}` is no standard name")


def bytes_of(string: str) -> bytes:
    return string.encode("utf-8", "surrogateescape")


def unpacked(run: Run, string: str) -> Array | None:
    if not (data := bytes_of(string)):
        return None
    array = Array(CHAR, 1, len(data), run.heap)
    array.cells = {index: Char(byte) for index, byte in enumerate(data, 1)}
    return array


def packed(letters: Array | str | None) -> bytes:
    """The name of a file, or a command. It ends at a zero byte."""
    if isinstance(letters, str):
        return bytes_of(letters).partition(b"\0")[0]
    codes = (code % 256 for code in existing(letters, Fault.NO_ARRAY).elements())
    return bytes(iter(lambda: next(codes, 0), 0))


def _clock(run: Run) -> int:
    now = int(time.time()) if run.options.clock is None else run.options.clock
    return int(values.fit(now, run.dialect))


def _random(run: Run) -> float:
    seeds = run.seeds or [_clock(run) % 2**32] * len(_MODULI)
    run.seeds = [seed * by % modulus for seed, by, modulus in zip(seeds, _MULTIPLIERS, _MODULI, strict=True)]
    return run.real(reduce(operator.add, map(operator.truediv, run.seeds, _MODULI)) % 1)


def _exec(run: Run, command: bytes) -> int:
    if not run.options.allow_exec:
        raise Failed(Fault.EXEC_REFUSED)
    run.output.flush()
    try:
        run.output.fileno()
    except OSError:  # the output is kept in memory, so the command cannot write there itself
        done = subprocess.run(command, shell=True, stdout=subprocess.PIPE)
        run.output.write(done.stdout)
    else:
        done = subprocess.run(command, shell=True, stdout=run.output)
    return max(done.returncode, -1)
