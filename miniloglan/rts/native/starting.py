"""Starts an executable: from the cache, or where that cannot run it, from a temporary folder."""

import errno
import os
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from miniloglan.base.cache import ANOTHER_FOLDER, Cache
from miniloglan.base.options import Options
from miniloglan.rts.native.building import CannotCompile, Executable, workshop
from miniloglan.rts.native.nodes import launcher

Result = TypeVar("Result")
# Runs a command line. It is told the executable's key if that is in the cache, and so outlasts the call.
Launcher = Callable[[list[str], str | None], Result]


def start(
    built: Executable, options: Options, launch: Launcher[Result], advise: Callable[[str], None]
) -> Result:
    """`advise` is told what keeps the cache from serving. Raises CannotCompile."""
    cache, arguments = Cache(), _arguments_for(options)
    if options.nodes:
        launch = partial(_on_nodes, launch, launcher(options.nodes))
    if cache.flaw:
        advise(f"each run compiles anew, because the cache `{cache.folder}` {cache.flaw}")
    elif path := cache.file(built.key):
        try:
            return launch([path, *arguments], built.key)
        except PermissionError:
            advise(f"the cache `{cache.folder}` lets nothing run, as on a noexec mount; {ANOTHER_FOLDER}")
        except OSError:
            pass  # another run has just dropped it
    with workshop() as folder:
        try:
            (copy := folder / "program").write_bytes(built.data)
            copy.chmod(0o700)
            return launch([str(copy), *arguments], None)
        except OSError as error:
            raise CannotCompile(
                f"the program does not start in `{folder.parent}`: {error.strerror}; {ANOTHER_FOLDER}"
            ) from None


def _on_nodes(launch: Launcher[Result], words: list[str], command: list[str], key: str | None) -> Result:
    """Without the key, since it is not the executable itself that starts."""
    if not os.access(command[0], os.X_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return launch([*words, *command], None)


def _arguments_for(options: Options) -> list[str]:
    numbers = {
        "stack": options.stack,
        "heap": options.heap,
        "clock": options.clock,
        "max-steps": options.max_steps,
        "schedule": options.schedule or None,
    }
    words = [
        word for name, number in numbers.items() if number is not None for word in (f"--{name}", str(number))
    ]
    return words + ["--allow-exec"] * options.allow_exec + ["--", *options.arguments]
