"""The machine's input, output, files and clock. `text.c`, `files.c` and `system.c` do the same natively."""

import io
import math
import os
import struct
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO

from miniloglan.base import values
from miniloglan.base.faults import Failed, Fault, Quit
from miniloglan.ir.layout import BASIC_NUMBERS, DIMENSION
from miniloglan.rts.machine.files import CHARS, DIRECT, REALS, TEXT, File, Files
from miniloglan.rts.machine.reading import Reader
from miniloglan.rts.machine.state import FILE, FIRST_ELEMENT, ID, TYPE, Record, State
from miniloglan.semantics import types

# Wichmann and Hill's generator.
_MULTIPLIERS, _MODULI = (171, 172, 170), (30269, 30307, 30323)
_GRACE_SECONDS = 0.1


class Transput:
    def __init__(self, state: State, stdin: io.BufferedReader, stdout: BinaryIO) -> None:
        self.state = state
        self.keyboard, self.stdout = Reader(stdin, "standard input"), stdout
        self.strings, self.dialect = state.code.strings, state.code.dialect
        self.shows_lines = stdout.isatty()
        self.unflushed = self.is_slow = False
        self.files = Files()
        self.arguments = [os.fsencode(each) + b"\0" for each in state.options.arguments]
        self.seed_random()

    def names(self) -> dict[str, Any]:
        """Each public method, made to tell a failure by `trouble`."""
        hidden = ("names", "close", "write_out", "has_input", "can_read")
        found = [name for name in vars(Transput) if not name.startswith("_") and name not in hidden]
        return {name: self._reporting(getattr(self, name)) for name in found}

    def _reporting(self, method: Callable[..., Any]) -> Callable[..., Any]:
        def reporting(*arguments: Any) -> Any:
            self.state.trouble = 0
            try:
                return method(*arguments)
            except Failed as failure:
                self.state.trouble, self.state.detail = failure.fault.number, failure.detail
            except OSError:
                if not (arguments and isinstance(arguments[0], list) and arguments[0][ID]):
                    raise  # standard output has failed, and no program can mend that
                self.state.trouble = Fault.INPUT_OUTPUT.number

        return reporting

    def close(self) -> None:
        self.files.close()
        self.stdout.flush()

    def _stream(self, reference: Record, kind: int, state: str) -> Any:
        file: File = reference[TYPE]
        if file.kind != kind or not file.state or (file.state != state and kind != DIRECT):
            raise Failed(Fault.FILE_STATE)
        return file.stream

    # Writing text

    def _write(self, file: Record, data: bytes) -> None:
        if file[ID]:
            self._stream(file, TEXT, "writing").write(data)
        elif not (self.state.kernel and self.state.kernel.holds_output(data)):
            self.write_out(data)

    def write_out(self, data: bytes) -> None:
        self.stdout.write(data)
        self.unflushed = True
        if self.shows_lines and b"\n" in data:
            self.stdout.flush()

    def _padded(self, file: Record, text: bytes, width: int) -> None:
        if 0 <= width <= io.DEFAULT_BUFFER_SIZE:
            self._write(file, text.rjust(width))
            return
        self._write(file, text * (width < 0))
        for left in range(abs(width) - len(text), 0, -io.DEFAULT_BUFFER_SIZE):
            self._write(file, b" " * min(left, io.DEFAULT_BUFFER_SIZE))
        self._write(file, text * (width > 0))

    def write_integer(self, file: Record, number: int, width: int) -> None:
        self._padded(file, b"%d" % number, width)

    def write_real(self, file: Record, number: float, width: int, digits: int) -> None:
        digits = 6 if digits < 0 else min(digits, values.MOST_DIGITS)
        self._padded(file, b"-nan" if math.isnan(number) else b"%.*f" % (digits, number), width)

    def write_char(self, file: Record, code: int) -> None:
        self._write(file, b"%c" % (code & 255))

    def write_string(self, file: Record, string: int, width: int) -> None:
        self._write(file, self.strings[string][: width if width >= 0 else None])

    def print_real(self, number: float) -> None:
        self._write(self.state.none, values.show(number).encode())

    # Reading text

    def _input(self, file: Record) -> Reader:
        if file[ID]:
            self._stream(file, TEXT, "reading")
            reader: Reader = file[TYPE].reader
            return reader
        if self.unflushed:  # a prompt
            self.stdout.flush()
            self.unflushed = False
        return self.keyboard

    def has_input(self, seconds: float | None) -> bool:
        """Whether standard input has something, or has ended, within that time."""
        return self._input(self.state.none).has_more(seconds)

    def can_read(self, skips_blanks: bool) -> bool:
        """A pipe that is about to be filled is given a moment, so that one input gives one schedule."""
        while self.has_input(0 if self.is_slow else _GRACE_SECONDS):
            self.is_slow = False
            if not (
                skips_blanks and self.keyboard.peek() >= 0 and b"%c" % self.keyboard.peek() in b" \t\n\v\f\r"
            ):
                return True
            self.keyboard.byte()
        self.is_slow = True
        return False

    def scan_integer(self) -> float:
        return self._input(self.state.none).whole_word(real=False)

    def scan_real(self) -> float:
        return self._input(self.state.none).whole_word(real=True)

    def read_integer(self, file: Record) -> int:
        return self._input(file).integer(self.dialect.bits)

    def read_real(self, file: Record) -> float:
        return float(values.fit(self._input(file).real(), self.dialect))

    def read_char(self, file: Record) -> int:
        byte = self._input(file).byte()
        if byte < 0 and file[ID]:
            raise Failed(Fault.INPUT_OUTPUT)
        return byte

    def skip_line(self, file: Record) -> None:
        self._input(file).skip_line()

    def at_end(self, file: Record) -> bool:
        if file[ID] and file[TYPE].kind != TEXT:
            return not self._stream(file, file[TYPE].kind, "reading").peek(1)
        return self._input(file).peek() < 0

    def at_line_end(self, file: Record) -> bool:
        return self._input(file).peek() == ord("\n")

    # Files

    def open_file(self, kind: int, name: Record) -> Record:
        return [0, None, FILE, File(kind, _text_of(name) if name[ID] else None, self.files)]

    def flush_files(self) -> None:
        if not self.files.flush():
            raise Failed(Fault.INPUT_OUTPUT)

    def _start(self, reference: Record, state: str) -> None:
        """Every file is flushed first: one that nothing refers to may still hold what this one is to read."""
        file: File = reference[TYPE]
        self.flush_files()
        try:
            file.start(state)
        except OSError as error:
            raise Failed(Fault.CANNOT_OPEN, detail=f": {file.quoted_name}: {error.strerror}") from None

    def reset_file(self, file: Record) -> None:
        self._start(file, "reading")

    def rewrite_file(self, file: Record) -> None:
        self._start(file, "writing")

    def unlink_file(self, file: Record) -> None:
        name = file[TYPE].name
        self.state.destroy(file)
        self.state.trouble = 0
        if name is not None:
            with suppress(OSError):
                os.unlink(name)

    def seek_file(self, file: Record, offset: int, base: int) -> None:
        stream = self._stream(file, DIRECT, "")
        if base not in (os.SEEK_SET, os.SEEK_CUR, os.SEEK_END):
            raise Failed(Fault.INPUT_OUTPUT)
        stream.seek(offset, base)

    def file_position(self, file: Record) -> int:
        return values.wrap(self._stream(file, DIRECT, "").tell(), self.dialect.bits)

    def _packed(self, numbers: list[Any], is_real: bool) -> bytes:
        return struct.pack(f"<{len(numbers)}{self.dialect.packing(is_real)}", *numbers)

    def put_integer(self, file: Record, number: int, kind: int) -> None:
        self._stream(file, kind, "writing").write(
            self._packed([number], False)[: 1 if kind == CHARS else None]
        )

    def put_real(self, file: Record, number: float) -> None:
        self._stream(file, REALS, "writing").write(self._packed([number], True))

    def _get(self, file: Record, kind: int, format: str) -> Any:
        data = self._stream(file, kind, "reading").read(struct.calcsize(format))
        if len(data) < struct.calcsize(format):
            raise Failed(Fault.INPUT_OUTPUT)
        return struct.unpack(format, data)[0]

    def get_integer(self, file: Record, kind: int) -> Any:
        return self._get(file, kind, "B" if kind == CHARS else "<" + self.dialect.packing(False))

    def get_real(self, file: Record) -> Any:
        return self._get(file, REALS, "<" + self.dialect.packing(True))

    def put_record(self, file: Record, array: Record, count: int) -> int:
        return int(
            self._stream(file, DIRECT, "").write(
                self._packed(array[FIRST_ELEMENT:], _has_reals(array))[: max(0, count)]
            )
        )

    def get_record(self, file: Record, array: Record, count: int) -> int:
        old = self._packed(array[FIRST_ELEMENT:], _has_reals(array))
        new = self._stream(file, DIRECT, "").read(min(max(0, count), len(old)))
        format = f"<{len(array) - FIRST_ELEMENT}{self.dialect.packing(_has_reals(array))}"
        elements = struct.unpack(format, new + old[len(new) :])
        array[FIRST_ELEMENT:] = map(type(array[FIRST_ELEMENT]), elements)
        return len(new)

    # For the library

    def give_reason(self, string: int) -> None:
        self.state.detail = self.strings[string].decode()

    def arguments_given(self) -> int:
        return len(self.arguments)

    def argument_byte(self, number: int, offset: int) -> int:
        return self.arguments[number - 1][offset]

    def end_with(self, status: int, message: Record) -> None:
        raise Quit(status, _text_of(message))

    # The clock, and the shell

    def clock_time(self) -> int:
        clock = self.state.options.clock
        return values.wrap(int(time.time()) if clock is None else clock, self.dialect.bits)

    def seed_random(self) -> None:
        self.seeds = [self.clock_time() % 2**32 % modulus for modulus in _MODULI]

    def next_random(self) -> float:
        self.seeds = [
            s * factor % modulus for s, factor, modulus in zip(self.seeds, _MULTIPLIERS, _MODULI, strict=True)
        ]
        first, second, third = (seed / modulus for seed, modulus in zip(self.seeds, _MODULI, strict=True))
        return float(values.fit((first + second + third) % 1, self.dialect))

    def run_command(self, command: Record) -> int:
        if not self.state.options.allow_exec:
            raise Failed(Fault.EXEC_REFUSED)
        self.stdout.flush()
        self.files.lost_a_write = not self.files.flush()
        try:
            self.stdout.fileno()
        except OSError:  # the output is being gathered in memory
            done = subprocess.run(
                _text_of(command), shell=True, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL
            )
            self.stdout.write(done.stdout)
        else:
            done = subprocess.run(_text_of(command), shell=True, stdout=self.stdout)
        return max(-1, done.returncode)


def _text_of(array: Record) -> bytes:
    return bytes([code & 255 for code in array[FIRST_ELEMENT:]]).partition(b"\0")[0]


def _has_reals(array: Record) -> bool:
    """In a direct file each other element goes as an integer."""
    return bool(array[TYPE] == DIMENSION + BASIC_NUMBERS[types.REAL])
