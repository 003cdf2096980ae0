"""A diagnostic is data: a message with labelled spans. This module alone draws it."""

import unicodedata
from collections.abc import Iterable
from typing import Any, Literal

from attrs import frozen

from miniloglan.base.source import Span

# A longer line is cut down to the part around the place.
_CHARACTERS_BEFORE = 100
_CHARACTERS_SHOWN = 160
_COLOURS = {
    "error": "1;31",
    "run-time error": "1;31",
    "interrupted": "1;31",
    "warning": "1;33",
    "note": "1;34",
}


@frozen
class Label:
    span: Span
    text: str


@frozen
class Edit:
    """Puts `text` in the place of `span`."""

    span: Span
    text: str


@frozen
class Diagnostic:
    """`label` stands under `span`; `related` are further places that explain it.

    It has a `fix` only where the cure is certain. A warning has a `name`, by which a comment can silence it.
    """

    message: str
    span: Span
    label: str = ""
    related: tuple[Label, ...] = ()
    help: str = ""
    severity: Literal["error", "warning", "run-time error", "interrupted"] = "error"
    fix: tuple[Edit, ...] = ()
    name: str = ""

    def render(self, colour: bool = False) -> str:
        """The text that a user reads, ending in a line break."""

        def paint(text: str, role: str) -> str:
            return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text

        labels = [Label(self.span, self.label), *self.related]
        margin = " " * max(len(str(label.span.line)) for label in labels)
        lines = [f"{paint(self.severity, self.severity)}: {visible(self.message)}"]
        lines.append(f"{margin}--> {visible(str(self.span))}")
        for label in labels:
            primary = label is labels[0]
            if label.span.source is not self.span.source:
                lines.append(f"{margin}::: {visible(str(label.span))}")
            if label.span.source.text:
                shown = excerpt(label.span)
                marks = f"{('^' if primary else '-') * shown.width} {visible(label.text)}".rstrip()
                lines.append(f"{margin} |")
                lines.append(f"{label.span.line:>{len(margin)}} | {shown.text}")
                marks = paint(marks, self.severity if primary else "note")
                lines.append(f"{margin} | {' ' * shown.indent}{marks}")
        if self.help:
            lines.append(f"{margin} = help: {visible(self.help)}")
        if self.name:
            lines.append(f"{margin} = note: `(* allow: {self.name} *)` silences this")
        return "\n".join(lines) + "\n"

    def as_json(self) -> dict[str, Any]:
        return {
            "severity": self.severity,
            "message": self.message,
            **_place(self.span),
            "label": self.label,
            "help": self.help,
            "related": [{"message": label.text, **_place(label.span)} for label in self.related],
            "name": self.name,
            "fix": [{"text": edit.text, **_place(edit.span)} for edit in self.fix],
        }


class Refused(Exception):
    """A source that cannot run. `diagnostics` has every error found, and the warnings."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return render_all(self.diagnostics)


class UsageError(Exception):
    """A request that cannot be met whatever the program does, such as options that exclude each other."""


@frozen
class Excerpt:
    """The first line of a span as a terminal shows it, and the cells that the span takes up there."""

    text: str
    indent: int
    width: int


def excerpt(span: Span) -> Excerpt:
    line_number, column = span.source.position(span.start)
    line, start = span.source.lines[line_number - 1], column - 1
    first = max(0, start - _CHARACTERS_BEFORE) // 20 * 20  # in steps, so that neighbours share their text
    last = first + _CHARACTERS_SHOWN
    opening = "..." if first else ""
    text = opening + visible(line[first:last]) + ("..." if last < len(line) else "")
    marked = line[start : min(start + span.end - span.start, last)]
    return Excerpt(text, _cells(opening + visible(line[first:start])), max(1, _cells(visible(marked))))


def render_all(diagnostics: Iterable[Diagnostic], colour: bool = False) -> str:
    return "\n".join(diagnostic.render(colour) for diagnostic in diagnostics)


def visible(text: str) -> str:
    """Text that a terminal shows and does not obey: tabs widened, control codes and stray bytes replaced."""
    if text.isprintable():
        return text
    return "".join(
        "    " if c == "\t" else c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text
    )


def warning(
    name: str, message: str, span: Span, *related: Label, label: str = "", help: str = ""
) -> Diagnostic:
    return Diagnostic(message, span, label, related, help, "warning", name=name)


def nearest(spelling: str, known: Iterable[str], likeness: float = 0.66) -> str | None:
    """The one of the `known` spellings that it could be a slip for."""
    from difflib import get_close_matches

    by_key = {word.casefold(): word for word in known}
    key = spelling.casefold()[:100]
    letters = sorted(key)
    turned = [word for word in by_key if len(word) == len(key) > 1 and sorted(word) == letters]
    near = turned or get_close_matches(key, by_key, n=1, cutoff=likeness)
    return by_key[near[0]] if near else None


def suggestion(spelling: str, known: Iterable[str]) -> str:
    """Help that offers the nearest of the `known` spellings, or "" where none is near."""
    near = nearest(spelling, known)
    return f"did you mean `{near}`?" if near else ""


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    return sorted(diagnostics, key=lambda each: (each.span.source.path, each.span.start))


def _cells(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text
    )


def _place(span: Span) -> dict[str, Any]:
    end_line, end_column = span.source.position(span.end)
    return {
        "file": span.source.path,
        "line": span.line,
        "column": span.column,
        "end_line": end_line,
        "end_column": end_column,
    }
