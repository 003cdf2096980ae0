"""From lowered code to an executable. The run-time library and each piece are kept in the cache."""

import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from attrs import frozen

from miniloglan.base.cache import Cache, digest
from miniloglan.base.diagnostics import UsageError
from miniloglan.base.host import cores
from miniloglan.ir.code import Code
from miniloglan.rts.native.compiler import find_compilers, identity, with_flags, with_our_flags
from miniloglan.rts.native.effort import FLAGS
from miniloglan.rts.native.nodes import mpi_tool
from miniloglan.rts.native.source import Sources, sources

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
    """`key` finds it in the cache, if that has taken it. `sites` are those of its `Sources`."""

    data: bytes
    key: str
    sites: dict[int, int]


# Is told how many pieces have been compiled, and of how many.
Progress = Callable[[int, int], None]


def executable(code: Code, progress: Progress = lambda done, count: None) -> Executable:
    """From the first compiler that works. Raises NoCompiler, or CannotCompile for the first that failed."""
    if not (compilers := find_compilers()):
        raise NoCompiler
    if code.mode.on_nodes:
        compilers = [with_our_flags([mpi_tool("mpicc")])]
    texts, failures = sources(code), []
    for compiler in compilers:
        try:
            return _built_by(compiler, texts, progress)
        except CannotCompile as failure:
            failures.append(failure)
    raise failures[0]


def _built_by(compiler: list[str], texts: Sources, progress: Progress) -> Executable:
    cache, known_as = Cache(), identity(compiler)
    pieces = [(texts.library, ("-O2",)), *[(each.text, FLAGS[each.effort]) for each in texts.pieces]]
    keys = [digest(known_as, text, *flags) for text, flags in pieces]
    key = digest(*keys, texts.last.text)
    if data := cache.data(key):
        return Executable(data, key, texts.sites)
    with workshop() as folder:
        objects = [folder / f"piece{number}.o" for number in range(len(pieces))]
        missing = [at for at, path in enumerate(objects) if not _copied(cache.data(keys[at]), path)]

        def make(at: int) -> bytes:
            return _compile(with_flags(compiler, ("-c", *pieces[at][1])), pieces[at][0], objects[at], [])

        with ThreadPoolExecutor(cores()) as pool:
            try:
                for done, (at, data) in enumerate(zip(missing, pool.map(make, missing), strict=True), 1):
                    cache.set_file(keys[at], data)
                    progress(done, len(missing))
            finally:
                pool.shutdown(cancel_futures=True)
        command = with_flags(compiler, FLAGS[texts.last.effort])
        data = _compile(
            command, texts.last.text, folder / "program", [*[each.name for each in objects], "-lm"]
        )
    if not data.startswith(_EXECUTABLE):
        raise CannotCompile(f"the C compiler `{compiler[0]}` failed: what it wrote is no executable")
    cache.set_file(key, data)
    return Executable(data, key, texts.sites)


def _copied(data: bytes | None, path: Path) -> bool:
    """The linker gets copies, since another run may drop a piece from the cache at any time."""
    try:
        return bool(data and path.write_bytes(data))
    except OSError as error:
        raise CannotCompile(f"there is no room to compile in: {error.strerror}") from None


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
        words = [*command, f"{output.stem}.c", "-o", output.name, *linked]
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
