"""The way round parsing, and round every heavy import, for a command line that has run natively before.

What is remembered holds while the package, the C compiler and each file of the program stay as they were.
"""

import marshal
import os
import sys

from miniloglan.base import limits
from miniloglan.base.cache import Cache, digest
from miniloglan.rts.native.compiler import find_compilers, identity

TYPE_CHECKING = False
if TYPE_CHECKING:
    from miniloglan.debugger.shares import Places


def remember(
    words: list[str], files: dict[str, bytes | None], key: str, arguments: list[str], places: "Places | None"
) -> None:
    """A profile has `places`. A program from a pipe is not remembered, since that is read only once."""
    if all(os.path.isfile(path) or data is None for path, data in files.items()) and (entry := _key(words)):
        digests = {path: data if data is None else digest(data) for path, data in files.items()}
        Cache().set_entry(entry, marshal.dumps((digests, key, arguments, places)))


def run_if_remembered(words: list[str]) -> int | None:
    """Gives None if it could not. Otherwise it comes back only from a profile, with the exit status."""
    cache = Cache()
    if (entry := _key(words)) and (remembered := cache.entry(entry)):
        digests, key, arguments, places = marshal.loads(remembered)
        try:
            if not all(_digest_of(path) == wanted for path, wanted in digests.items()):
                return None
            if not (path := cache.file(key)):
                return None
            if places is None:
                os.execv(path, [path, *arguments])
        except OSError:
            return None
        return _profiled(path, arguments, places)
    return None


def _profiled(path: str, arguments: list[str], places: "Places") -> int | None:
    from tempfile import NamedTemporaryFile

    from miniloglan.cli import child
    from miniloglan.debugger import shares
    from miniloglan.rts.native.entries import samples

    try:
        with NamedTemporaryFile(prefix="loglan-") as findings:
            status = child.waited_for([path, "--findings", findings.name, *arguments])
            data = findings.read()
    except OSError:
        return None
    sys.stderr.write(shares.of_time(samples(data), places))
    return child.exit_status(status)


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
