"""Writing a file so that nobody ever sees half of it."""

import os
import stat
from contextlib import suppress

from miniloglan.base.diagnostics import UsageError


def replace_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Make `data` the content of a new or existing file, all at once. Raises UsageError.

    A symbolic link is followed, permissions are kept, and a file that has this content is not touched.
    """
    try:
        _replace(path, data)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "that is no file name"
        raise UsageError(f"cannot write `{os.fspath(path)}`: {reason.lower()}") from None


def _replace(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        old = os.stat(path)
    except FileNotFoundError:
        _write_beside(os.path.realpath(path), data, None)
        return
    if not stat.S_ISREG(old.st_mode):  # a pipe or a device must stay one
        with open(path, "wb") as file:
            file.write(data)
    elif old.st_size != len(data) or _content(path) != data:
        os.close(os.open(path, os.O_WRONLY))  # a rename alone would go over a read-only file
        _write_beside(os.path.realpath(path), data, old)


def _content(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def _write_beside(target: str, data: bytes, old: os.stat_result | None) -> None:
    """In the target's directory, because only a rename within one file system is atomic."""
    temporary = os.path.join(os.path.dirname(target), f".loglan-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if old:
                with suppress(OSError, AttributeError):  # not every user or system may give a file away
                    os.chown(temporary, old.st_uid, old.st_gid)
                os.chmod(temporary, stat.S_IMODE(old.st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise
