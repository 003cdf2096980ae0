"""A checked program, and the ways to get one."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from attrs import field, frozen

from miniloglan.base.diagnostics import Diagnostic, Refused, in_order
from miniloglan.base.dialect import Dialect
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.base.source import whole_file
from miniloglan.complement.capture import capture_warnings
from miniloglan.complement.levels import Complements
from miniloglan.display.numbers import DisplayNumbers, display_numbers
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.checker import analyse
from miniloglan.semantics.silence import unsilenced
from miniloglan.semantics.warnings import likely_mistakes
from miniloglan.semantics.warnings.private_memory import global_warnings
from miniloglan.semantics.warnings.sign import sign_warnings
from miniloglan.syntax import tree
from miniloglan.syntax.parser import Parser, parse


@frozen(eq=False, slots=False)
class Program:
    """A program without errors. `files` has the bytes of each file that it depends on; None if absent."""

    analysis: Analysis = field(repr=False)
    files: dict[str, bytes | None] = field(factory=dict, repr=False)

    @property
    def syntax(self) -> tree.Program:
        return self.analysis.syntax

    @property
    def dialect(self) -> Dialect:
        return self.analysis.dialect

    @property
    def draws(self) -> bool:
        return self.analysis.draws

    @property
    def warnings(self) -> list[Diagnostic]:
        return self.analysis.diagnostics

    @cached_property
    @deep_recursion()
    def scope_warnings(self) -> list[Diagnostic]:
        """Where the original could give another result. The program is right as it is, so a run is silent."""
        captures = capture_warnings(self.analysis, self.complements)
        return unsilenced(
            captures + sign_warnings(self.analysis) + global_warnings(self.analysis), self.analysis
        )

    @property
    @deep_recursion()
    def findings(self) -> list[Diagnostic]:
        """All that `check` says. It also serves an editor, whose program may have errors."""
        if self.analysis.has_errors:
            return self.analysis.diagnostics
        doubts = unsilenced(likely_mistakes(self.analysis), self.analysis)
        return in_order(self.warnings + self.scope_warnings + doubts)

    @cached_property
    def complements(self) -> Complements:
        return Complements(self.analysis.modules.values())

    @cached_property
    def numbers(self) -> DisplayNumbers:
        return display_numbers(self.analysis.modules.values(), self.complements)


def load(path: str | os.PathLike[str], encoding: str | None = None, *, bits: int | None = None) -> Program:
    """The program in a file: Loglan'82 if its name ends in `.log`, else Mini-LOGLAN. Raises Refused.

    With `bits=64`, Loglan'82 has integers and reals of that width.
    """
    return _load(os.fspath(path), Parser(encoding, cached=True, bits=bits, tolerant=True))


def _load(path: str, parser: Parser) -> Program:
    return _within_memory(path, lambda: checked(parser.file(path), parser.files))


def loads(text: str, path: str = "<program>", *, bits: int | None = None) -> Program:
    """The program in a text. `path` gives its language and where its includes are. Raises Refused."""
    return _within_memory(path, lambda: checked(parse(text, path, bits=bits, tolerant=True)))


@collector_paused()
def _within_memory(path: str, read: Callable[[], Program]) -> Program:
    with suppress(MemoryError):  # what has filled the memory goes with the exception
        return read()
    raise Refused(Diagnostic("there is not enough memory to read this source", whole_file(path)))


def checked(syntax: tree.Program, files: dict[str, bytes | None] | None = None) -> Program:
    analysis = analyse(syntax)
    if analysis.has_errors:
        raise Refused(*analysis.diagnostics)
    return Program(analysis, files or {})


@collector_paused()
def check(
    path: str | os.PathLike[str], encoding: str | None = None, *, bits: int | None = None
) -> list[Diagnostic]:
    """Every error and warning of the program in a file. It leaves the cache alone."""
    try:
        program = _load(os.fspath(path), Parser(encoding, bits=bits, tolerant=True))
    except Refused as refusal:
        return list(refusal.diagnostics)
    return program.findings
