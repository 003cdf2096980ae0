"""Text to tree.

`tokens.scan` cuts the text into tokens, a parsimonious grammar (`mini.peg`, `loglan82.peg`) matches them
(`matching`), and a builder turns the match into the nodes of `tree`.

This is done for each unit (`pieces`), and then for what is left. Included files are parsed the same way and
put in place; those of the library come last, by the rules in `library`. Tokens that do not match are first
repaired (`recovery`).
"""

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from parsimonious.nodes import Node

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused, UsageError, in_order, nearest
from miniloglan.base.dialect import LOGLAN82, Dialect, dialect_of
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.base.source import LIBRARY, NOWHERE, Source, Span, whole_file
from miniloglan.syntax import decoding, tree
from miniloglan.syntax.damage import Damage
from miniloglan.syntax.languages import dialect_of_part, wrong_language
from miniloglan.syntax.leftover import ignored_code, placed
from miniloglan.syntax.library import with_library
from miniloglan.syntax.matching import BUILDERS, match
from miniloglan.syntax.pieces import parse_units
from miniloglan.syntax.reuse import Kept, tokens_around
from miniloglan.syntax.shelf import Shelf
from miniloglan.syntax.tokens import Token, depths_of_includes, too_deep

# What a smaller file counts for in the size of a source, so that a flood of empty includes ends soon.
_LEAST_FILE_BYTES = 2048
# A file of fewer tokens is not worth a place in the cache. An included one seldom changes, so it is sooner.
_LEAST_CACHED_TOKENS, _LEAST_CACHED_INCLUDE = 1000, 250
# One level of nesting is at most this many nodes deep: a parenthesis, and an operation of each precedence.
_NODES_PER_LEVEL = 8
_NESTING_NODES = (
    *(tree.Module, tree.If, tree.While, tree.For, tree.Case),
    *(tree.Parenthesized, tree.Apply, tree.Attribute, tree.Qua),
)


def parse(text: str, path: str = "<program>", **options: Any) -> tree.Program:
    """The tree of a program's text; `path` gives its language and where its includes are. Raises Refused."""
    decoding.check_size(len(text), whole_file(path))
    return Parser(**options).program(decoding.clean(text, path))


class Parser:
    """Parses one program.

    `files` has the bytes of each file that was looked for, None if absent, and `includes` the place that
    brought each source in. A `cached` parser keeps the trees of units in the user's cache. `bits` is
    the width of numbers, if not the language's own. A `tolerant` one gives a tree in spite of errors of
    syntax, with its `damage`. An editor gives its `unsaved` texts by real path, and the trees it has `kept`.
    """

    def __init__(
        self,
        encoding: str | None = None,
        *,
        keep_includes: bool = False,
        cached: bool = False,
        bits: int | None = None,
        tolerant: bool = False,
        unsaved: Mapping[str, str] | None = None,
        kept: Kept | None = None,
    ) -> None:
        self.encoding = encoding
        self.keep_includes = keep_includes
        self.cached = cached
        self.bits = bits
        self.tolerant = tolerant
        self.unsaved = unsaved or {}
        self.kept = kept
        self.files: dict[str, bytes | None] = {}
        self.includes: dict[Source, Span] = {}
        self._open_files: list[str] = []
        self._size = 0
        self._damage = Damage()
        self._warnings: list[Diagnostic] = []
        self._has_lost_a_file = False
        self._of_library: list[tree.Include] = []

    def file(self, path: str) -> tree.Program:
        return self.program(self._read(path, None))

    @deep_recursion()
    def program(self, source: Source, dialect: Dialect | None = None) -> tree.Program:
        dialect = dialect or dialect_of(source.path)
        if self.bits not in (None, dialect.bits, 64):
            raise UsageError(f"the numbers of {dialect.name} cannot have {self.bits!r} bits")
        with collector_paused():
            try:
                main, comments = self._parse(source, dialect, "program")
            except Refused as refusal:
                raise (wrong_language(source, dialect, refusal.diagnostics[0]) or refusal) from None
            if self._damage.errors and (cause := wrong_language(source, dialect, self._damage.errors[0])):
                raise cause
            return self._finished(main, dialect, comments)

    @deep_recursion()
    def program_or_part(self, source: Source, language: Dialect | None = None) -> tree.Program:
        """Also takes a file of declarations that is made to be included."""
        dialect = dialect_of_part(source, language)
        if dialect is None:
            return self.program(source, language)
        declarations, comments = self._parse(source, dialect, "included")
        return self._finished(tree.Module("block", declarations=declarations), dialect, comments)

    def _finished(self, main: tree.Module, dialect: Dialect, comments: list[Span]) -> tree.Program:
        main = self._with_library(main)
        _check_depth(main)
        if self._damage.errors and not self.tolerant:
            raise Refused(*in_order(self._damage.errors))
        sized = dialect.with_bits(self.bits)
        return tree.Program(main, sized, tuple(comments), tuple(self._warnings), self._damage)

    def _read(self, path: str, place: Span | None) -> Source:
        text = self._unsaved(path)
        data = decoding.read_bytes(path, place) if text is None else text.encode("utf-8", "replace")
        self.files[path] = data
        self._size += max(len(data), _LEAST_FILE_BYTES)
        if place:
            decoding.check_size(self._size, place)
        return decoding.decode(data, path, self.encoding) if text is None else decoding.clean(text, path)

    def contents(self, path: str) -> bytes | None:
        """What `files` would have of a file now."""
        if self._is_there(path):
            with suppress(Refused):
                self._read(path, None)
        return self.files.get(path)

    def _is_there(self, path: str) -> bool:
        return os.path.isfile(path) or self._unsaved(path) is not None

    def _unsaved(self, path: str) -> str | None:
        return self.unsaved.get(os.path.realpath(path)) if self.unsaved and "\0" not in path else None

    def _parse(self, source: Source, dialect: Dialect, rule: str, depth: int = 0) -> tuple[Any, list[Span]]:
        sized = dialect.with_bits(self.bits)
        known = self.kept.take(source, sized) if self.kept else {}
        tokens, comments = tokens_around(known, source, dialect)
        depths = depths_of_includes(tokens, dialect, depth)
        least = _LEAST_CACHED_INCLUDE if source in self.includes else _LEAST_CACHED_TOKENS
        is_shelved = self.cached and (len(tokens) >= least or source.in_library)
        shelf = Shelf(source.path, sized) if is_shelved else None
        left, units = parse_units(tokens, sized, shelf, known)
        found = match(left, dialect, rule)
        ignored = ignored_code(left, found.end) if found and rule == "program" else None
        if found is None or ignored:
            from miniloglan.syntax import recovery  # a right program need not load it

            tokens, all_comments = tokens_around(known, source, dialect, is_damaged=True)
            others, other_units = parse_units(tokens, sized, shelf, units | known, is_damaged=True)
            if found and ignored and not _has_errors(found, left, units, sized):
                self._warnings.append(placed(ignored, recovery.errors_in(others, dialect, rule)))
            else:
                depths = depths_of_includes(tokens, dialect, depth)
                comments, units = all_comments, other_units
                left = recovery.recover(others, dialect, rule, self._damage)
                found = match(left, dialect, rule)
        assert found
        if shelf:
            shelf.save()
        if self.kept:
            self.kept.put(source, sized, units)
        self._open_files.append(os.path.realpath(source.path))
        builder = BUILDERS[dialect](
            left,
            sized,
            lambda node, rule: self._include(node, dialect, rule, depths.get(node.span.start, depth)),
            units,
        )
        built = builder.build(found)
        self._damage.add(builder.errors)
        self._open_files.pop()
        return built, comments

    def _include(self, node: tree.Include, dialect: Dialect, rule: str, depth: int) -> tuple[Any, ...]:
        if self.keep_includes:
            return (node,)
        if self._has_lost_a_file or not node.span.text:  # a repair has made it up
            return ()
        try:
            path = self._find(node, dialect)
            if rule == "included" and dialect is LOGLAN82 and _is_library_file(path):
                self._of_library.append(tree.Include(os.path.realpath(path), span=node.span))
                return (self._of_library[-1],)
            return self._included(path, node, dialect, rule, depth)
        except Refused as refusal:
            known = set(map(id, self._damage.errors))
            self._damage.errors += [error for error in refusal.diagnostics if id(error) not in known]
            self._has_lost_a_file = self._damage.is_grave = True
            return ()

    def _with_library(self, main: tree.Module) -> tree.Module:
        if not self._of_library:
            return main
        return with_library(
            main, self._of_library, lambda node: self._included(node.path, node, LOGLAN82, "included", 0)
        )

    def _included(
        self, path: str, node: tree.Include, dialect: Dialect, rule: str, depth: int
    ) -> tuple[Any, ...]:
        source = self._read(path, node.span)
        if os.path.realpath(path) in self._open_files:
            raise Refused(Diagnostic(f"`{node.path}` includes itself: the includes form a cycle", node.span))
        if len(self._open_files) > limits.INCLUDE_DEPTH:
            raise Refused(
                Diagnostic(f"includes nest deeper than the limit of {limits.INCLUDE_DEPTH}", node.span)
            )
        self.includes[source] = node.span
        included: tuple[Any, ...] = self._parse(source, dialect, rule, depth)[0]
        return included

    def _find(self, node: tree.Include, dialect: Dialect) -> str:
        """Beside the including file or, failing that, in the library that comes with Loglan'82."""
        beside = os.path.join(os.path.dirname(node.span.source.path), node.path)
        candidates = [beside, beside.replace("\\", "/")]
        if dialect is LOGLAN82:
            candidates += [os.path.join(LIBRARY, node.path.lower() + suffix) for suffix in ("", ".inc")]
        for path in candidates:
            if self._is_there(path):
                return path
            self.files[path] = None
        if os.path.exists(beside):
            raise Refused(Diagnostic(f"cannot include `{node.path}`: it is no ordinary file", node.span))
        library = [name.removesuffix(".inc") for name in os.listdir(LIBRARY) if name.endswith(".inc")]
        if dialect is LOGLAN82 and (near := nearest(node.path.removesuffix(".inc"), library, 0.8)):
            message = f"cannot read `{beside}`: no such file or directory"
            raise Refused(Diagnostic(message, node.span, help=f'the library has `#include "{near}"`'))
        return beside


def _has_errors(found: Node, tokens: list[Token], units: dict[int, tree.Module], dialect: Dialect) -> bool:
    builder = BUILDERS[dialect.language](tokens, dialect, units=units)
    builder.build(found)
    return bool(builder.errors)


def _is_library_file(path: str) -> bool:
    """One in a folder of the library is only a part of the file that includes it."""
    return os.path.isfile(path) and os.path.dirname(os.path.realpath(path)) == os.path.realpath(LIBRARY)


def is_part(program: tree.Program) -> bool:
    """Whether `program_or_part` has made up the main block, to hold a file of declarations."""
    return program.main.span is NOWHERE


def _check_depth(main: tree.Module) -> None:
    """The tokens show most of the nesting. Only the tree shows how chains such as `a.b.c` add to it."""
    level: list[tuple[tree.Node, int]] = [(main, 0)]
    for height in range(_NODES_PER_LEVEL * limits.NESTING):
        below = []
        for node, depth in level:
            if _is_shorter(node.span, limits.NESTING - depth - height):
                continue
            depth += node.dimensions if isinstance(node, tree.TypeName) else isinstance(node, _NESTING_NODES)
            if depth > limits.NESTING:
                raise too_deep(node.span)
            for child in tree.children(node):
                below.append((child, depth))
        if not (level := below):
            return
    raise too_deep(level[0][0].span)


def _is_shorter(span: Span, room: int) -> bool:
    """A level of nesting takes a character at least, so such a text need not be looked into."""
    return 0 < span.end - span.start < room and "include" not in span.text.lower()
