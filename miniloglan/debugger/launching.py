"""The attributes of a `launch` request."""

import os
from typing import Any

from attrs import frozen

from miniloglan import program as programs
from miniloglan.base.diagnostics import Refused, UsageError
from miniloglan.base.options import Options
from miniloglan.debugger.wire import Arguments, Client, Refusal
from miniloglan.program import Program

_NUMBERS = ("stack", "heap", "clock", "schedule")
# With the default of `run`, an endless recursion would take half a minute and a gigabyte to come to its stop.
_STACK_BYTES = 128 << 20


@frozen
class Launch:
    """Without `input`, the user types it. `words` would give `loglan run` the same program and options."""

    program: Program
    options: Options
    words: list[str]
    input: bytes | None
    stops_on_entry: bool
    is_debugged: bool


def launch_of(given: Arguments, client: Client) -> Launch:
    """It changes to the working folder. Raises Refusal."""
    path, encoding, bits = (
        client.path_from(given.required("program", str)),
        given.optional("encoding", str),
        given.optional("bits", int),
    )
    numbers = {name: number for name in _NUMBERS if (number := given.optional(name, int)) is not None}
    if not all(0 <= number < 1 << 59 for number in numbers.values()):
        raise Refusal(f"each of {', '.join(_NUMBERS)} takes a whole number from 0 to 2**59")
    places = {
        name: client.path_from(place) for name in ("screen", "events") if (place := given.optional(name, str))
    }
    arguments, allows_exec = given.optional("args", list) or [], bool(given.optional("allowExec", bool))
    if not all(isinstance(word, str) and "\0" not in word for word in arguments):
        raise Refusal("`args` has to be a list of strings without a zero byte")
    stops, is_debugged = bool(given.optional("stopOnEntry", bool)), not given.optional("noDebug", bool)
    try:
        os.chdir(client.path_from(given.optional("cwd", str) or "."))
        input = _input(given, client)
        program = programs.load(path := os.path.abspath(path), encoding, bits=bits)
    except OSError as error:
        raise Refusal(f"cannot open `{error.filename}`: {error.strerror}") from None
    except Refused as refusal:
        client.output(str(refusal), "stderr")
        first = next(each for each in refusal.diagnostics if each.severity == "error")
        raise Refusal(f"{first.span}: {first.message}") from None
    except UsageError as error:
        raise Refusal(str(error)) from None
    chosen: dict[str, Any] = {**numbers, **places}
    flags = [
        f"--{name}={value}"
        for name, value in (chosen | {"encoding": encoding, "bits": bits}).items()
        if value is not None
    ]
    words = [path, *flags, *["--allow-exec"] * allows_exec, "--", *arguments]
    chosen.setdefault("stack", _STACK_BYTES)
    options = Options(**chosen, arguments=arguments, allow_exec=allows_exec)
    return Launch(program, options, words, input, stops, is_debugged)


def _input(given: Arguments, client: Client) -> bytes | None:
    text, path = given.optional("input", str), given.optional("inputFile", str)
    if not path:
        return None if text is None else text.encode(errors="replace")
    if text:
        raise Refusal("give `input` or `inputFile`, not both")
    with open(client.path_from(path), "rb") as file:
        return file.read()
