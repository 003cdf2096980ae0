"""From lowered code to an executable. The run-time library is compiled once, and kept in the cache."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from attrs import frozen

from miniloglan.diagnostics import UsageError
from miniloglan.options import Options
from miniloglan.rts.code import Code
from miniloglan.rts.native.cache import Cache, digest
from miniloglan.rts.native.compiler import find_compiler, identity, with_effort
from miniloglan.rts.native.source import library_source, program_source

# How ELF and Mach-O files begin.
_EXECUTABLE = (b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
HOW_TO_GET_ONE = "install gcc or clang, or run `pip install ziglang`"


class NoCompiler(UsageError):
    def __init__(self) -> None:
        super().__init__(f"no C compiler was found: {HOW_TO_GET_ONE}, and check $CC if it is set")


class CannotCompile(UsageError):
    """The compiler, or the place where it works, has failed."""


@frozen
class Executable:
    """`key` finds it in the cache, if that has taken it."""

    path: str
    key: str | None


@contextmanager
def executable(code: Code) -> Iterator[Executable]:
    """It lasts as long as the `with`, even where the cache takes nothing."""
    compiler, cache = find_compiler(), Cache()
    if compiler is None:
        raise NoCompiler
    library, source = library_source(), program_source(code)
    library_key = digest(identity(compiler), library)
    key = digest(library_key, source)
    if path := cache.file(key):
        yield Executable(path, key)
        return
    try:
        workshop = tempfile.TemporaryDirectory(prefix="loglan-", ignore_cleanup_errors=True)
    except OSError as error:
        raise CannotCompile(f"there is no folder to compile in: {error.strerror}") from None
    with workshop:
        folder = Path(workshop.name)
        if not (compiled := cache.file(library_key)):
            cache.set_file(library_key, _compile([*compiler, "-c"], library, folder / "library.o", []), ".o")
            compiled = str(folder / "library.o")
        data = _compile(compiler, source, folder / "program", [compiled, "-lm"])
        if not data.startswith(_EXECUTABLE):
            raise CannotCompile(f"the C compiler `{compiler[0]}` failed: what it wrote is no executable")
        if not (path := cache.set_file(key, data)):
            yield Executable(str(folder / "program"), None)
            return
    yield Executable(path, key)


def _compile(command: list[str], source: str, output: Path, linked: list[str]) -> bytes:
    try:
        output.with_suffix(".c").write_text(source, "ascii")
        words = [*with_effort(command, source), f"{output.stem}.c", "-o", output.name, *linked]
        done = subprocess.run(words, cwd=output.parent, stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode == 0 and (data := output.read_bytes()):
            return data
        said = next(
            iter(done.stderr.decode(errors="replace").strip().splitlines()[-1:]), f"status {done.returncode}"
        )
    except OSError as error:
        said = str(error.strerror)
    raise CannotCompile(f"the C compiler `{command[0]}` failed: {said}")


def arguments_for(options: Options) -> list[str]:
    """The command line of an executable."""
    numbers = {
        "stack": options.stack,
        "heap": options.heap,
        "clock": options.clock,
        "max-steps": options.max_steps,
    }
    words = [
        word for name, number in numbers.items() if number is not None for word in (f"--{name}", str(number))
    ]
    return words + ["--allow-exec"] * options.allow_exec
