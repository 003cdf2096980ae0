"""The language server, driven over its streams, beside a fresh `loglan check` of the same text."""

import json
import statistics
import subprocess
import time
from collections.abc import Callable
from typing import Any

from benchmarks import generated
from benchmarks.timing import CHECKOUT, LOGLAN, Bench, Command, heading, row

_LINES = 5000


class _Editor:
    def __init__(self, uri: str, text: str) -> None:
        self.name, self.version = {"uri": uri}, 0
        self.server = subprocess.Popen(
            [*LOGLAN, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=CHECKOUT
        )
        self.ask("initialize", capabilities={}, processId=None)
        item = {**self.name, "languageId": "", "version": 0, "text": text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": item}})
        self.diagnostics()

    def send(self, message: dict[str, Any]) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Any:
        assert self.server.stdout
        headers = dict(line.decode().split(":", 1) for line in iter(self.server.stdout.readline, b"\r\n"))
        return json.loads(self.server.stdout.read(int(headers["Content-Length"])))

    def ask(self, method: str, **params: object) -> Any:
        self.send({"id": 1, "method": method, "params": params})
        while "id" not in (message := self.receive()):
            pass
        return message["result"]

    def type(self, text: str) -> None:
        self.version += 1
        params = {"textDocument": {**self.name, "version": self.version}, "contentChanges": [{"text": text}]}
        self.send({"method": "textDocument/didChange", "params": params})

    def diagnostics(self) -> list[Any]:
        while (note := self.receive()["params"]).get("version") != self.version:
            pass
        return list(note["diagnostics"])


def editor(bench: Bench) -> None:
    programs = {".ml": generated.long_program(_LINES), ".log": generated.long_loglan82_program(_LINES)}
    for suffix, text in programs.items():
        heading(
            f"After an edit in {_LINES:,} lines of {suffix}, over a fresh check (wall time)",
            "server",
            "check",
        )
        (path := bench.folder / f"edited{suffix}").write_text(text)
        _measure(bench, _Editor(path.as_uri(), text), text, Command([*LOGLAN, "check", path]))


def _measure(bench: Bench, editor: _Editor, text: str, check: Command) -> None:
    place = text.index("sum + weigh", len(text) // 2)
    line, column = text.count("\n", 0, place), place - text.rindex("\n", 0, place) - 1

    def diagnose(typed: str, errors: int) -> None:
        editor.type(text[:place] + typed + text[place:])
        assert len(editor.diagnostics()) == errors

    def complete(typed: str, wanted: str) -> None:
        editor.type(text[:place] + typed + text[place:])
        position = {"line": line, "character": column + len(typed)}
        found = editor.ask("textDocument/completion", textDocument=editor.name, position=position)
        assert wanted in [item["label"] for item in found["items"]]

    steps: dict[str, Callable[[], None]] = {
        "diagnostics": lambda: diagnose("12 + ", 0),
        "with a type error": lambda: diagnose("true + ", 1),
        "with a syntax error": lambda: diagnose("12 * * ", 1),
        "completion": lambda: complete("12 + ", "total"),
    }
    if "unit" in text:
        steps["after a dot"] = lambda: complete("list.", "worth")
    for name, step in steps.items():
        pairs = []
        for _ in range(bench.rounds):
            diagnose("", 0)
            fresh = bench.run(check).wall_seconds
            started = time.perf_counter()
            step()
            pairs.append((time.perf_counter() - started, fresh))
        ratios = [ours / fresh for ours, fresh in pairs]
        seconds = [f"{statistics.median(each):.3f}" for each in zip(*pairs, strict=True)]
        row(name, f"{statistics.median(ratios):.2f}", f"{min(ratios):.2f} to {max(ratios):.2f}", *seconds)
    editor.server.communicate()
