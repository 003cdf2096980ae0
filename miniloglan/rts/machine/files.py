"""The machine's files. One that nothing refers to is closed, and a write that is lost is told of."""

import errno
import gc
import tempfile
from typing import Any
from weakref import WeakSet

from miniloglan.base.faults import LONGEST_NAME_SHOWN, shown
from miniloglan.rts.machine.reading import Reader
from miniloglan.semantics.standard import FILE_KINDS

TEXT, INTEGERS, REALS, CHARS, DIRECT = range(len(FILE_KINDS))


class Files:
    def __init__(self) -> None:
        self.open: WeakSet[File] = WeakSet()
        self.lost_a_write = False

    def flush(self) -> bool:
        """Tells whether all that was written has gone out."""
        whole, self.lost_a_write = not self.lost_a_write, False
        for file in list(self.open):
            try:
                if file.stream:
                    file.stream.flush()
            except OSError:
                whole = False
        return whole

    def close(self) -> None:
        for file in list(self.open):
            file.close()


class File:
    """`reset` makes its state "reading", and `rewrite` "writing". With no name it is temporary."""

    def __init__(self, kind: int, name: bytes | None, files: Files) -> None:
        self.kind, self.name, self.files = kind, name, files
        self.stream: Any = None
        self.reader: Reader | None = None
        self.state = ""
        files.open.add(self)

    def start(self, state: str) -> None:
        if self.name is None and self.stream and state == "reading":
            self.stream.seek(0)
        else:
            self.close()
            try:
                self.stream = self._opened(state)
            except OSError as error:
                if error.errno not in (errno.EMFILE, errno.ENFILE):
                    raise
                gc.collect()
                self.stream = self._opened(state)
        self.state = state
        if self.kind == TEXT and state == "reading":
            self.reader = Reader(self.stream, "a temporary file" if self.name is None else self.quoted_name)

    @property
    def quoted_name(self) -> str:
        return f"`{shown((self.name or b'')[:LONGEST_NAME_SHOWN])}`"

    def _opened(self, state: str) -> Any:
        if self.name is None:
            return tempfile.TemporaryFile()
        return open(self.name, ("w" if state == "writing" else "r") + ("+b" if self.kind == DIRECT else "b"))

    def close(self) -> bool:
        """Tells whether all that was written has gone out."""
        stream, self.stream, self.state = self.stream, None, ""
        try:
            if stream:
                stream.close()
        except OSError:
            return False
        return True

    def __del__(self) -> None:
        self.files.lost_a_write |= not self.close()
