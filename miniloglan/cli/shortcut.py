"""The way round parsing, and round every heavy import, for a command line that has run natively before.

What is remembered holds while the package, the C compiler and each file of the program stay as they were.
"""

import marshal
import os
import sys

from miniloglan.base import limits
from miniloglan.base.cache import Cache, digest
from miniloglan.rts.native.compiler import find_compilers, identity


def remember(words: list[str], files: dict[str, bytes | None], key: str, arguments: list[str]) -> None:
    """A pipe can be read only once, so a program that came through one is not remembered."""
    if all(os.path.isfile(path) or data is None for path, data in files.items()) and (entry := _key(words)):
        digests = {path: data if data is None else digest(data) for path, data in files.items()}
        Cache().set_entry(entry, marshal.dumps((digests, key, arguments)))


def run_if_remembered(words: list[str]) -> None:
    """Comes back only if it could not."""
    cache = Cache()
    if (entry := _key(words)) and (remembered := cache.entry(entry)):
        digests, key, arguments = marshal.loads(remembered)
        try:
            if all(_digest_of(path) == wanted for path, wanted in digests.items()) and (
                path := cache.file(key)
            ):
                os.execv(path, [path, *arguments])
        except OSError:
            return


def _digest_of(path: str) -> str | None:
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        return digest(file.read(limits.SOURCE_BYTES + 1))


def _key(words: list[str]) -> str | None:
    compilers, skipped = find_compilers(), os.environ.get("LOGLAN_SKIP", "")
    terminal = str(os.isatty(2))  # there the executable is one that tells its place at Ctrl-C
    try:
        package = _state_of(os.path.dirname(os.path.dirname(__file__)))
        return (
            digest(*map(identity, compilers), sys.version, os.getcwd(), package, skipped, terminal, *words)
            if compilers
            else None
        )
    except OSError:
        return None


def _state_of(folder: str) -> str:
    """Changes when any file in it does."""
    states = []
    for each in os.scandir(folder):
        if not each.is_dir():
            states.append(f"{each.path} {each.stat().st_size} {each.stat().st_mtime_ns}")
        elif each.name != "__pycache__":
            states.append(_state_of(each.path))
    return "\n".join(sorted(states))
