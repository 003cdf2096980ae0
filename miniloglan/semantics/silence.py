"""A comment `(* allow: NAME, … *)` silences the warnings of those names.

It holds for its line or, if it has a line to itself, for the next. Where a module begins in that line, it
holds for the whole module.
"""

import re
from collections.abc import Iterable, Iterator

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.base.source import Source, Span
from miniloglan.semantics.analysis import Analysis

_COMMENT = re.compile(r"\(\*\s*allow\s*:([-\w\s,]*)", re.IGNORECASE)
_UP_TO_CODE = re.compile(r"(?:\s*\(\*.*?\*\))*\s*", re.DOTALL)


def unsilenced(diagnostics: Iterable[Diagnostic], analysis: Analysis) -> list[Diagnostic]:
    allowed: dict[Source, list[tuple[list[str], range]]] = {}

    def is_allowed(name: str, span: Span) -> bool:
        if span.source not in allowed:
            allowed[span.source] = list(_allowances(span.source, analysis))
        return any(name in names and span.line in lines for names, lines in allowed[span.source])

    return [each for each in diagnostics if not (each.name and is_allowed(each.name, each.span))]


def _allowances(source: Source, analysis: Analysis) -> Iterator[tuple[list[str], range]]:
    comments = list(_COMMENT.finditer(source.text))
    spans = [node.span for node in analysis.modules if node.span.source is source] if comments else []
    last_lines = {span.line: source.position(span.end)[0] for span in reversed(spans)}
    for comment in comments:
        line, column = source.position(comment.start())
        if not source.lines[line - 1][: column - 1].strip() and (
            code := _UP_TO_CODE.match(source.text, comment.start())
        ):
            line = source.position(code.end())[0]
        yield re.findall(r"[-\w]+", comment[1].lower()), range(line, last_lines.get(line, line) + 1)
