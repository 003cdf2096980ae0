"""From lowered code to an executable. The run-time library is compiled once, and kept in the cache."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from attrs import frozen

from miniloglan.base.cache import Cache, digest
from miniloglan.base.diagnostics import UsageError
from miniloglan.ir.code import Code
from miniloglan.rts.native.compiler import find_compilers, identity, with_effort
from miniloglan.rts.native.source import library_source, program_source

# How ELF and Mach-O files begin.
_EXECUTABLE = (b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
_COMPLAINTS = ("error", "cannot ", "undefined ", "not found")


class NoCompiler(UsageError):
    def __init__(self) -> None:
        super().__init__(
            "no C compiler was found: install gcc or clang, or run `pip install ziglang`, "
            "and check $CC if it is set"
            if os.name == "posix"
            else "the native engine needs a POSIX system, such as WSL on Windows"
        )


class CannotCompile(UsageError):
    """The compiler, or the place where it works, has failed."""


@frozen
class Executable:
    """`key` finds it in the cache, if that has taken it."""

    data: bytes
    key: str


def executable(code: Code) -> Executable:
    """From the first compiler that works. Raises NoCompiler, or CannotCompile for the first that failed."""
    library, source = library_source(), program_source(code)
    failures = []
    for compiler in find_compilers():
        try:
            return _built_by(compiler, library, source)
        except CannotCompile as failure:
            failures.append(failure)
    raise failures[0] if failures else NoCompiler()


def _built_by(compiler: list[str], library: str, source: str) -> Executable:
    cache = Cache()
    library_key = digest(identity(compiler), library)
    key = digest(library_key, source)
    if path := cache.file(key):
        return Executable(Path(path).read_bytes(), key)
    with workshop() as folder:
        if not (compiled := cache.file(library_key)):
            cache.set_file(library_key, _compile([*compiler, "-c"], library, folder / "library.o", []), ".o")
            compiled = str(folder / "library.o")
        data = _compile(compiler, source, folder / "program", [compiled, "-lm"])
    if not data.startswith(_EXECUTABLE):
        raise CannotCompile(f"the C compiler `{compiler[0]}` failed: what it wrote is no executable")
    cache.set_file(key, data)
    return Executable(data, key)


@contextmanager
def workshop() -> Iterator[Path]:
    try:
        folder = tempfile.TemporaryDirectory(prefix="loglan-", ignore_cleanup_errors=True)
    except OSError as error:
        raise CannotCompile(f"there is no folder to compile in: {error.strerror}") from None
    with folder:
        yield Path(folder.name)


def _compile(command: list[str], source: str, output: Path, linked: list[str]) -> bytes:
    try:
        output.with_suffix(".c").write_text(source, "ascii")
        words = [*with_effort(command, source), f"{output.stem}.c", "-o", output.name, *linked]
        done = subprocess.run(words, cwd=output.parent, stdin=subprocess.DEVNULL, capture_output=True)
        if done.returncode == 0 and (data := output.read_bytes()):
            return data
        said = _first_error(done.stderr.decode(errors="replace")) or f"status {done.returncode}"
    except OSError as error:
        said = str(error.strerror)
    raise CannotCompile(f"the C compiler `{command[0]}` failed: {said}")


def _first_error(said: str) -> str:
    lines = said.strip().splitlines() or [""]
    return next((line for line in lines if any(word in line.lower() for word in _COMPLAINTS)), lines[0])
