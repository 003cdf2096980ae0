"""The user's cache of compiled programs. Light enough for a cached run to import.

A file is named by the digest of its content and is checked whenever it is used; an entry names a file, and
begins with its own digest. Both are written under another name and then renamed. So a damaged cache, a full
disk or two runs that race can cost a compilation, and nothing else.
"""

import os
import sys
from hashlib import sha256

# Past either of these, what was used longest ago goes.
MOST_BYTES, MOST_FILES = 256 << 20, 2000

ANOTHER_FOLDER = "name another folder in $LOGLAN_CACHE"
_PREFIX = "loglan-"


def digest(*parts: str | bytes) -> str:
    summed = sha256()
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        summed.update(b"%d:%b" % (len(data), data))
    return summed.hexdigest()


def folder() -> str:
    if chosen := os.environ.get("LOGLAN_CACHE"):
        return os.path.abspath(chosen)
    usual = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
    caches = os.environ.get("XDG_CACHE_HOME", "")
    return os.path.join(caches if os.path.isabs(caches) else usual, "miniloglan")


class Cache:
    """One that cannot be made, or that others could write to, holds nothing and takes nothing.

    `flaw` then says what is wrong, and what to change.
    """

    def __init__(self) -> None:
        self.folder = folder()
        self.flaw = ""
        try:
            os.makedirs(self.folder, 0o700, exist_ok=True)
            found = os.stat(self.folder)
            if found.st_uid != os.geteuid():
                self.flaw = f"is another user's; {ANOTHER_FOLDER}"
            elif found.st_mode & 0o022:
                self.flaw = f"can be written by others; run `chmod go-w` on it, or {ANOTHER_FOLDER}"
        except OSError as error:
            self.flaw = f"cannot be made ({error.strerror}); {ANOTHER_FOLDER}"
        except AttributeError:
            self.flaw = "needs a POSIX system"
        self.usable = not self.flaw

    def entry(self, key: str) -> bytes | None:
        summed, _, text = (self._read(f"entry-{key}") or b"").partition(b"\n")
        return text if summed == digest(key, text).encode() else None

    def set_entry(self, key: str, text: bytes) -> None:
        self._write(f"entry-{key}", digest(key, text).encode() + b"\n" + text)

    def file(self, key: str) -> str | None:
        """The path of what was stored under a key, if it is whole."""
        return self._found(key)[0]

    def data(self, key: str) -> bytes | None:
        return self._found(key)[1]

    def _found(self, key: str) -> tuple[str, bytes] | tuple[None, None]:
        name = (self.entry(key) or b"").decode()
        data = self._read(name) if name else None
        return (self._path(name), data) if data is not None and name == digest(data) else (None, None)

    def set_file(self, key: str, data: bytes) -> str | None:
        self._make_room(len(data))
        self._write(name := digest(data), data)
        self.set_entry(key, name.encode())
        return self.file(key)

    def _path(self, name: str) -> str:
        return os.path.join(self.folder, _PREFIX + name)

    def _read(self, name: str) -> bytes | None:
        if not self.usable or not os.path.isfile(path := self._path(name)):
            return None
        data = None
        try:
            with open(path, "rb") as file:
                data = file.read()
            os.utime(path)
        except OSError:
            pass  # a read-only cache still serves
        return data

    def _write(self, name: str, data: bytes) -> None:
        if not self.usable:
            return
        temporary = self._path(f"{os.urandom(8).hex()}.tmp")
        try:
            with open(os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o700), "wb") as file:
                file.write(data)
            os.replace(temporary, self._path(name))
        except OSError:
            _remove(temporary)

    def _make_room(self, needed: int) -> None:
        try:
            own = [each for each in os.scandir(self.folder) if self.usable and each.name.startswith(_PREFIX)]
            newest_first = sorted(own, key=lambda each: -each.stat().st_mtime_ns)
        except OSError:  # another run is at it
            return
        for count, each in enumerate(newest_first, 4):
            needed += each.stat().st_size
            if needed > MOST_BYTES or count > MOST_FILES:
                _remove(each.path)


def _remove(path: str) -> None:
    try:
        os.unlink(path)
    except OSError:
        return
