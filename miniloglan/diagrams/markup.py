"""A program's files as HTML: a numbered row to each line, and an element around each name."""

import html
from collections import defaultdict

from miniloglan.base.diagnostics import visible
from miniloglan.base.source import Source, Span
from miniloglan.diagrams.insides import file_name, in_library
from miniloglan.program import Program
from miniloglan.semantics.binding import Binding
from miniloglan.semantics.modules import Declaration
from miniloglan.syntax.tokens import KEYWORDS, SYNONYMS, token_pattern


def escaped(text: str) -> str:
    return html.escape(visible(text))


class Markup:
    """`names` has what each marked name stands for: more than one thing in a file that is included twice.

    The library's files are there only with `library`.
    """

    def __init__(self, program: Program, library: bool) -> None:
        self._dialect = program.dialect
        self._sources: dict[str, Source] = {}
        meanings: dict[tuple[str, int], list[Binding | Declaration]] = defaultdict(list)

        def note(span: Span, meaning: Binding | Declaration) -> None:
            if span.source.text and (library or not span.source.in_library):
                self._sources.setdefault(span.source.path, span.source)
                meanings[span.source.path, span.start].append(meaning)

        for module in program.analysis.modules.values():
            if library or not in_library(module):
                self._sources.setdefault(module.node.span.source.path, module.node.span.source)
            for declaration in module.declarations.values():
                if declaration is not module.result:
                    note(declaration.name.span, declaration)
        for name, binding in program.analysis.bindings.items():
            note(name.span, binding)
        self.names = list(meanings.values())
        self._name_numbers = {place: number for number, place in enumerate(meanings)}
        self._file_numbers = {path: number for number, path in enumerate(self._sources)}

    def place(self, span: Span | None) -> tuple[int, int, int, int] | None:
        """The file's number, the line, and the characters of that line's row that the span takes."""
        if not span or span.source.path not in self._file_numbers:
            return None
        line = span.source.lines[span.line - 1]
        before, text = line[: span.column - 1], span.text.partition("\n")[0].rstrip()
        start = _length(visible(before))
        return self._file_numbers[span.source.path], span.line, start, start + _length(visible(text))

    def html(self) -> str:
        return "".join(
            f'<div class="file" data-file="{escaped(file_name(source))}">'
            + "".join(
                f'<div class="line" data-line="{number}"><code>{row}</code></div>\n'
                for number, row in enumerate(self._rows(source), 1)
            )
            + "</div>"
            for source in self._sources.values()
        )

    def _rows(self, source: Source) -> list[str]:
        rows: list[list[str]] = [[]]

        def add(text: str, attributes: str) -> None:
            for at, part in enumerate(text.split("\n")):
                rows.extend([[]] * bool(at))
                rows[-1].append(f"<span {attributes}>{escaped(part)}</span>" if attributes else escaped(part))

        for match in token_pattern(self._dialect).finditer(source.text):
            group = match.lastgroup or "end"
            add(source.text[match.start() : match.start(group)], "")
            add(
                match[group], self._attributes(group, match[group].lower(), (source.path, match.start(group)))
            )
        texts = ["".join(row) for row in rows]
        return texts if texts[-1] else texts[:-1]

    def _attributes(self, group: str, word: str, place: tuple[str, int]) -> str:
        if place in self._name_numbers:
            return f'class="name" data-name="{self._name_numbers[place]}"'
        if group == "name" and SYNONYMS[self._dialect].get(word, word) in KEYWORDS[self._dialect]:
            return 'class="keyword"'
        return f'class="{group}"' if group in ("comment", "string") else ""


def _length(text: str) -> int:
    """As JavaScript counts."""
    return len(text.encode("utf-16-le")) // 2
