"""What is known of one version of an open text, in spans. The protocol is left to `server`."""

import os
from collections.abc import Mapping
from functools import cached_property

from attrs import evolve

from miniloglan.base.diagnostics import Diagnostic, Label, Refused
from miniloglan.base.dialect import Dialect
from miniloglan.base.host import collector_paused
from miniloglan.base.source import Source, Span, whole_file
from miniloglan.editor.occurrences import Occurrences
from miniloglan.program import Program
from miniloglan.semantics.checker import analyse
from miniloglan.syntax import decoding
from miniloglan.syntax.languages import language_of_file
from miniloglan.syntax.parser import Parser, is_part
from miniloglan.syntax.reuse import Kept


class Document:
    """`program` may have errors. It is None only where the text is refused whole, as past a limit.

    `unsaved` has the open texts by their real paths. The `earlier` version gives up its trees.
    """

    @collector_paused()
    def __init__(
        self,
        text: str,
        path: str,
        language: Dialect | None,
        unsaved: Mapping[str, str],
        earlier: "Document | None" = None,
    ) -> None:
        self.text, self.language = text, language
        self.source = decoding.clean(text, path)
        self.dialect = language or language_of_file(self.source)
        self.program: Program | None = None
        self._kept: Kept = earlier._kept.successor() if earlier else Kept()
        self._parser = Parser(tolerant=True, unsaved=unsaved, kept=self._kept)
        try:
            decoding.check_size(len(text), whole_file(path))
            self.program = Program(analyse(self._parser.program_or_part(self.source, self.dialect)))
        except Refused as refusal:
            self.findings = list(refusal.diagnostics)
        else:  # a file of declarations may use names that only its includer has
            self.findings = self.program.syntax.damage.errors if self.is_part else self.program.findings

    @property
    def is_part(self) -> bool:
        return bool(self.program and is_part(self.program.syntax))

    def has_stale_includes(self, unsaved: Mapping[str, str]) -> bool:
        now = Parser(unsaved=unsaved)
        return any(now.contents(path) != data for path, data in self._parser.files.items())

    @cached_property
    def included(self) -> dict[str, Source]:
        """By their real paths."""
        return {os.path.realpath(source.path): source for source in reversed(self._parser.includes)}

    @cached_property
    def names(self) -> Occurrences:
        return Occurrences(self.program.analysis if self.program else None)

    def outward(self, place: Span) -> list[Span]:
        """The place, and each `include` that leads to it."""
        places = [place]
        while include := self._parser.includes.get(places[-1].source):
            places.append(include)
        return places

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """As `loglan check` has them, but one in an included file is shown on its `include`."""
        return [each if each.span.source is self.source else self._here(each) for each in self.findings]

    def _here(self, diagnostic: Diagnostic) -> Diagnostic:
        place = self.outward(diagnostic.span)[-1]
        return evolve(
            diagnostic,
            message=f"{diagnostic.span}: {diagnostic.message}",
            span=place if place.source is self.source else Span(self.source, 0, 0),
            label="",
            related=(Label(diagnostic.span, diagnostic.label or diagnostic.message), *diagnostic.related),
            fix=() if diagnostic.span.source.in_library else diagnostic.fix,
        )
