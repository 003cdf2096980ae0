"""The messages of the Debug Adapter Protocol: each is JSON, after a header that gives its length."""

import json
import os
import re
from collections.abc import Iterator
from typing import Any, BinaryIO, TypeVar
from urllib.parse import urlparse
from urllib.request import pathname2url, url2pathname

from miniloglan.base.source import Span

Json = dict[str, Any]
T = TypeVar("T")

_LENGTH = re.compile(rb"content-length:\s*([0-9]{1,9})\s*$", re.IGNORECASE)
_LONGEST_HEADER = 1 << 16
_KINDS = {str: "a string", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}


class Refusal(Exception):
    """A request fails. `code` is the protocol's word for why, if it has one."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class Arguments:
    """Those of a request, or an object among them. One of the wrong kind is refused, and null is none."""

    def __init__(self, given: object) -> None:
        if not isinstance(given, dict | None):
            raise Refusal(f"an object is needed, not {json.dumps(given)[:40]}")
        self._given: Json = given or {}

    def optional(self, name: str, kind: type[T]) -> T | None:
        value = self._given.get(name)
        if value is not None and type(value) is not kind:
            raise Refusal(f"`{name}` has to be {_KINDS[kind]}")
        return value

    def required(self, name: str, kind: type[T]) -> T:
        if (value := self.optional(name, kind)) is None:
            raise Refusal(f"`{name}` is missing")
        return value

    def count(self, name: str) -> int:
        return max(0, self.optional(name, int) or 0)


def read_messages(stream: BinaryIO) -> Iterator[object]:
    """To the end of the stream. What is no JSON gives None, and the next header is found after any litter."""
    length = None
    while line := stream.readline(_LONGEST_HEADER):
        if header := _LENGTH.search(line):
            length = int(header[1])
        elif length is not None and not line.strip():
            try:
                yield json.loads(stream.read(length))
            except (ValueError, RecursionError):
                yield None
            length = None


class Client:
    """The editor: what is sent to it, and the way in which it counts lines and names files."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream, self._sent = stream, 0
        self.first_line = self.first_column = 1
        self._uses_uris = False

    def introduce(self, arguments: Arguments) -> None:
        self.first_line = int(arguments.optional("linesStartAt1", bool) is not False)
        self.first_column = int(arguments.optional("columnsStartAt1", bool) is not False)
        self._uses_uris = arguments.optional("pathFormat", str) == "uri"

    def event(self, name: str, **body: Any) -> None:
        self._send("event", event=name, body=body)

    def output(self, text: str, category: str = "console") -> None:
        self.event("output", category=category, output=text)

    def respond(self, request: Json, body: Json) -> None:
        self._send(
            "response", request_seq=request["seq"], command=request["command"], success=True, body=body
        )

    def refuse(self, request: Json, refusal: Refusal) -> None:
        text, command = str(refusal), request["command"]
        error: Json = {"id": 1, "format": text, "showUser": command in ("launch", "attach")}
        if "{" in text:  # it would be read as a variable's name
            error |= {"format": "{text}", "variables": {"text": text}}
        heading = {"request_seq": request["seq"], "command": command, "success": False}
        self._send("response", **heading, message=refusal.code or text, body={"error": error})

    def _send(self, type: str, **members: Any) -> None:
        self._sent += 1
        data = json.dumps({"seq": self._sent, "type": type, **members}).encode()
        self._stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(data), data))
        self._stream.flush()

    def path_from(self, name: str) -> str:
        path = url2pathname(urlparse(name).path) if name.startswith("file:") else name
        if "\0" in path:
            raise Refusal("no path has a zero byte")
        return path

    def source(self, path: str) -> Json:
        whole = os.path.abspath(path)
        uri = "file:///" + pathname2url(whole).lstrip("/")
        return {"name": os.path.basename(path), "path": uri if self._uses_uris else whole}

    def place(self, span: Span) -> Json:
        """Columns count the units of UTF-16."""
        line, column = span.source.position(span.start)
        before = span.source.lines[line - 1][: column - 1]
        units = len(before.encode("utf-16-le", "surrogatepass")) // 2
        return {"line": line - 1 + self.first_line, "column": units + self.first_column}
