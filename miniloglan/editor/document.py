"""What is known of one open text, in spans. The protocol is left to `server`."""

from functools import cached_property

from attrs import frozen

from miniloglan.base.diagnostics import Diagnostic, Label, Refused
from miniloglan.base.source import Span, whole_file
from miniloglan.program import Program
from miniloglan.semantics.binding import Binding, member
from miniloglan.semantics.checker import analyse
from miniloglan.semantics.modules import Declaration
from miniloglan.syntax import decoding, tree
from miniloglan.syntax.parser import Parser, is_part


@frozen
class Occurrence:
    """A name in the text. `binding` is None where the name is declared, closed, hidden or taken."""

    name: tree.Name
    declaration: Declaration
    binding: Binding | None = None

    @property
    def declares(self) -> bool:
        return self.name is self.declaration.name


def _findings(program: Program) -> list[Diagnostic]:
    """As `loglan check` has them. A file of declarations may use names that only its includer has."""
    if is_part(program.syntax):
        return []
    return program.findings


class Document:
    """`program` is None while the text does not parse. It may have other errors."""

    def __init__(self, text: str, path: str) -> None:
        self.text = text
        self.source = decoding.clean(text, path)
        self.program: Program | None = None
        self._parser = Parser()
        try:
            decoding.check_size(len(text), whole_file(path))
            syntax = self._parser.program_or_part(self.source)
        except Refused as refusal:
            found = list(refusal.diagnostics)
        else:
            self.program = Program(analyse(syntax))
            found = _findings(self.program)
        self.diagnostics = [self._brought_here(diagnostic) for diagnostic in found]

    @property
    def includes_files(self) -> bool:
        return bool(self._parser.files)

    def _brought_here(self, diagnostic: Diagnostic) -> Diagnostic:
        """An error in an included file is shown on the `include` that leads to it."""
        place = diagnostic.span
        if place.source is self.source:
            return diagnostic
        while place.source in self._parser.includes:
            place = self._parser.includes[place.source]
        if place.source is not self.source:
            place = Span(self.source, 0, 0)
        related = (Label(diagnostic.span, diagnostic.label or diagnostic.message), *diagnostic.related)
        message = f"{diagnostic.span}: {diagnostic.message}"
        return Diagnostic(message, place, "", related, diagnostic.help, diagnostic.severity)

    @cached_property
    def _occurrences(self) -> list[Occurrence]:
        if self.program is None:
            return []
        found = {}
        for module in self.program.analysis.modules.values():
            for declaration in module.declarations.values():
                found[declaration.name] = Occurrence(declaration.name, declaration)
            for node in module.node.declarations:
                for name in node.names if isinstance(node, tree.Protection) else ():
                    if protected := member(module, name.key):
                        found[name] = Occurrence(name, protected)
        for name, binding in self.program.analysis.bindings.items():
            found[name] = Occurrence(name, binding.declaration, binding)
        return list(found.values())

    def name_at(self, offset: int) -> Occurrence | None:
        """The name under a cursor, or just before it."""
        for occurrence in self._occurrences:
            span = occurrence.name.span
            written = tree.key_of(span.text) == occurrence.name.key  # `result` is declared by `function`
            if span.source is self.source and span.start <= offset <= span.end and written:
                return occurrence
        return None

    def references(self, declaration: Declaration) -> list[Occurrence]:
        """Compared by their name's node, since a signal shares its parameters with all its handlers."""
        found = [each for each in self._occurrences if each.declaration.name is declaration.name]
        return sorted(found, key=lambda each: (each.name.span.source.path, each.name.span.start))
