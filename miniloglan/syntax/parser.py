"""Text to tree.

`tokens.scan` cuts the text into tokens, a parsimonious grammar (`mini.peg`, `loglan82.peg`) matches them
(`matching`), and a builder turns the match into the nodes of `tree`.

This is done for each unit (`pieces`), and then for what is left. Included files are parsed the same way and
put in place; those of the library come last, by the rules in `library`.
"""

import os
from contextlib import suppress
from typing import Any

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused, UsageError
from miniloglan.base.dialect import LOGLAN82, MINI, Dialect, dialect_of
from miniloglan.base.host import collector_paused, deep_recursion
from miniloglan.base.source import LIBRARY, NOWHERE, Source, Span, whole_file
from miniloglan.syntax import decoding, errors, tree
from miniloglan.syntax.library import with_library
from miniloglan.syntax.matching import BUILDERS, match, match_plainly
from miniloglan.syntax.pieces import parse_units
from miniloglan.syntax.recognition import language_of
from miniloglan.syntax.shelf import Shelf
from miniloglan.syntax.tokens import Token, check_nesting, depths_of_includes, scan, too_deep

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


def parse(
    text: str, path: str = "<program>", *, keep_includes: bool = False, bits: int | None = None
) -> tree.Program:
    """The tree of a program's text; `path` gives its language and where its includes are. Raises Refused."""
    decoding.check_size(len(text), whole_file(path))
    return Parser(keep_includes=keep_includes, bits=bits).program(decoding.clean(text, path))


class Parser:
    """Parses one program.

    `files` has the bytes of each file that was looked for, None if absent, and `includes` the place that
    brought each source in. A `cached` parser keeps the trees of units in the user's cache. `bits` is
    the width of numbers, if not the language's own.
    """

    def __init__(
        self,
        encoding: str | None = None,
        *,
        keep_includes: bool = False,
        cached: bool = False,
        bits: int | None = None,
    ) -> None:
        self.encoding = encoding
        self.keep_includes = keep_includes
        self.cached = cached
        self.bits = bits
        self.files: dict[str, bytes | None] = {}
        self.includes: dict[Source, Span] = {}
        self._open_files: list[str] = []
        self._size = 0
        self._of_library: list[tree.Include] = []

    def file(self, path: str) -> tree.Program:
        return self.program(self._read(path, None))

    @deep_recursion()
    def program(self, source: Source) -> tree.Program:
        dialect = dialect_of(source.path)
        if self.bits not in (None, dialect.bits, 64):
            raise UsageError(f"the numbers of {dialect.name} cannot have {self.bits!r} bits")
        with collector_paused():
            try:
                main, comments = self._parse(source, dialect, "program")
            except Refused as refusal:
                raise (_wrong_language(source, dialect, refusal) or refusal) from None
            main = self._with_library(main)
            _check_depth(main)
        return tree.Program(main, dialect.with_bits(self.bits), tuple(comments))

    @deep_recursion()
    def program_or_part(self, source: Source) -> tree.Program:
        """Also takes a file of declarations that is made to be included."""
        dialect = _dialect_of_part(source)
        if dialect is None:
            return self.program(source)
        declarations, comments = self._parse(source, dialect, "included")
        main = self._with_library(tree.Module("block", declarations=declarations))
        _check_depth(main)
        return tree.Program(main, dialect.with_bits(self.bits), tuple(comments))

    def _read(self, path: str, place: Span | None) -> Source:
        self.files[path] = data = decoding.read_bytes(path, place)
        self._size += max(len(data), _LEAST_FILE_BYTES)
        if place:
            decoding.check_size(self._size, place)
        return decoding.decode(data, path, self.encoding)

    def _parse(self, source: Source, dialect: Dialect, rule: str, depth: int = 0) -> tuple[Any, list[Span]]:
        tokens, comments = tokens_of(source, dialect)
        depths = depths_of_includes(tokens, dialect, depth)
        least = _LEAST_CACHED_INCLUDE if source in self.includes else _LEAST_CACHED_TOKENS
        sized = dialect.with_bits(self.bits)
        is_kept = self.cached and (len(tokens) >= least or source.in_library)
        shelf = Shelf(source.path, sized) if is_kept else None
        left, units = parse_units(tokens, sized, shelf)
        found = match(left, dialect, rule)
        if found is None:
            raise Refused(
                errors.syntax_error(tokens, dialect, lambda watched: match_plainly(watched, dialect, rule))
            )
        if shelf:
            shelf.save()
        self._open_files.append(os.path.realpath(source.path))
        builder = BUILDERS[dialect](
            left,
            sized,
            lambda node, rule: self._include(node, dialect, rule, depths[node.span.start]),
            units,
        )
        built = builder.build(found)
        self._open_files.pop()
        return built, comments

    def _include(self, node: tree.Include, dialect: Dialect, rule: str, depth: int) -> tuple[Any, ...]:
        if self.keep_includes:
            return (node,)
        path = self._find(node, dialect)
        if rule == "included" and dialect is LOGLAN82 and _is_library_file(path):
            self._of_library.append(tree.Include(os.path.realpath(path), span=node.span))
            return (self._of_library[-1],)
        return self._included(path, node, dialect, rule, depth)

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
            if os.path.isfile(path):
                return path
            self.files[path] = None
        if os.path.exists(beside):
            raise Refused(Diagnostic(f"cannot include `{node.path}`: it is no ordinary file", node.span))
        return beside


def _is_library_file(path: str) -> bool:
    """One in a folder of the library is only a part of the file that includes it."""
    return os.path.isfile(path) and os.path.dirname(os.path.realpath(path)) == os.path.realpath(LIBRARY)


def is_part(program: tree.Program) -> bool:
    """Whether `program_or_part` has made up the main block, to hold a file of declarations."""
    return program.main.span is NOWHERE


def tokens_of(source: Source, dialect: Dialect) -> tuple[list[Token], list[Span]]:
    tokens, comments = scan(source, dialect)
    if tokens[0].type == "program" and tokens[1].word.isidentifier():  # its name may be a keyword
        tokens[1].type, tokens[1].word = "<name>", tokens[1].span.text
    return tokens, comments


def _dialect_of_part(source: Source) -> Dialect | None:
    """None unless the file begins with a declaration. Where its suffix says nothing, its words decide."""
    dialect = dialect_of(source.path)
    if not source.path.lower().endswith(dialect.suffix):
        dialect = language_of(source.text) or MINI
    first = [token.type for token in scan(source, dialect)[0][:4]]
    begins_module = first[1:2] == [":"] and not {"class", "proc", "function"}.isdisjoint(first)
    begins_other = first[0] in ("var", "const", "include", "#include", "unit", "signal", "hidden")
    return dialect if begins_module or begins_other else None


def _wrong_language(source: Source, dialect: Dialect, refusal: Refused) -> Refused | None:
    """The real cause, where the file is in another language than its suffix says."""
    place = refusal.diagnostics[0].span
    if place.source is not source or "limit" in refusal.diagnostics[0].message:
        return None
    if errors.looks_like_ocaml(source.text):
        hint = "OCaml shares the suffix `.ml` with Mini-LOGLAN, whose programs begin with `block`"
        return Refused(Diagnostic(f"this looks like OCaml, not {dialect.name}", place, help=hint))
    other = LOGLAN82 if dialect is MINI else MINI
    with suppress(Refused):
        tokens, _ = tokens_of(source, other)
        check_nesting(tokens, other)
        if (found := match(tokens, other, "program")) and _has_words_of(tokens[: found.end], other):
            message = f"this is {other.name}, but the file's name makes it {dialect.name}"
            return Refused(Diagnostic(message, place, help=f"rename it to end in `{other.suffix}`"))
    return None


def _has_words_of(tokens: list[Token], dialect: Dialect) -> bool:
    """A slip in one language can be right in the other; only its own words show which was meant."""
    own = (
        ("program", "unit", "pref", "write", "writeln") if dialect is LOGLAN82 else ("print", "proc", "class")
    )
    labelled = dialect is MINI and tokens[1].type == ":"
    return labelled or any(token.type in own for token in tokens)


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
