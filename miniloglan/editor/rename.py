"""Renames a declaration, if every name then means what it meant.

No rule of scope is repeated here: the renamed text is checked, and its meanings are compared with the old.
"""

import os
from bisect import bisect_left
from functools import cache

from miniloglan.base.diagnostics import Edit
from miniloglan.base.source import Source, Span
from miniloglan.editor.document import Document
from miniloglan.editor.occurrences import Occurrence
from miniloglan.editor.workspace import View, Workspace
from miniloglan.fixing import applied
from miniloglan.semantics.binding import overridden
from miniloglan.semantics.modules import Declaration, Module, declaring_module
from miniloglan.semantics.types import kind_of
from miniloglan.syntax import tree
from miniloglan.syntax.tokens import scan

# A file, and an offset in it.
Place = tuple[str, int]


class CannotRename(Exception):
    pass


def renamable(view: View, offset: int) -> Occurrence:
    name = view.document.names.at(view.source, offset)
    if not name:
        raise CannotRename("there is no declared name here")
    for declaration in _family(name.declaration):
        span = declaration.name.span
        if span.source.in_library or tree.key_of(span.text) != declaration.name.key:
            owner = "the library" if span.source.in_library else "the language"
            raise CannotRename(f"`{name.name.text}` has its name from {owner}")
    return name


def rename(workspace: Workspace, view: View, offset: int, word: str) -> list[Edit]:
    """In the program, and in each other open one that includes the declaration."""
    declared = renamable(view, offset).declaration.name.span
    first, *_ = scan(Source("", word), view.document.dialect.language)[0]
    if (first.type, first.word) != ("<name>", word):
        raise CannotRename(f"`{word}` is {'a keyword' if word.isalpha() else 'no name'}")
    file = os.path.realpath(declared.source.path)
    views = {view.document: View(view.document, declared.source)}
    for document in map(workspace.document, workspace.buffers):
        if file in document.included and not document.is_part:
            views.setdefault(document, View(document, document.included[file]))
    edits = {
        (os.path.realpath(span.source.path), span.start): Edit(span, word)
        for each in views.values()
        for span in _uses(each, declared.start, word)
    }
    for document in views:
        _compare(document, edits, workspace)
    return list(edits.values())


def _family(declaration: Declaration) -> list[Declaration]:
    """Virtuals that replace each other must keep one name."""
    if not (isinstance(declaration, Module) and declaration.node.virtual and declaration.enclosing):
        return [declaration]
    first = _first_virtual(declaration)
    assert first.enclosing
    found = [each.declarations.get(first.name.key) for each in first.enclosing.extensions]
    return [each for each in found if isinstance(each, Module) and _first_virtual(each) is first]


def _first_virtual(routine: Module) -> Module:
    while earlier := overridden(routine):
        routine = earlier
    return routine


def _uses(view: View, offset: int, word: str) -> list[Span]:
    document, old = view.document, renamable(view, offset).declaration
    family = _family(old)
    for home in filter(None, map(declaring_module, family)):
        other = home.declarations.get(tree.key_of(word))
        if other and other not in family and not other.name.span.source.in_library:
            raise CannotRename(f"`{home.title}` has a `{other.name.text}` already, {_where(other.name.span)}")
    if document.program and document.program.analysis.has_errors:
        _check_all_are_known(document, old)
    return [each.name.span for each in document.names.of(*family)]


def _check_all_are_known(document: Document, old: Declaration) -> None:
    known = {each.name.span for each in document.names}
    doubtful = {line for each in document.findings if each.severity == "error" for line in each.span.lines()}
    assert document.program
    is_grave = document.program.syntax.damage.is_grave
    doubtful |= document.program.syntax.damage.guessed_lines()
    for source in {document.source, *document.included.values()}:
        for token in scan(source, document.dialect.language, is_damaged=True)[0] * (not source.in_library):
            is_lost = tree.key_of(token.word) == old.name.key and token.span not in known
            if is_lost and (is_grave or token.span.lines()[0] in doubtful):
                raise CannotRename(f"an error hides what `{token.word}` means {_where(token.span)}")


def _compare(document: Document, edits: dict[Place, Edit], workspace: Workspace) -> None:
    by_file: dict[str, list[Edit]] = {}
    for (file, _), edit in sorted(edits.items()):
        by_file.setdefault(file, []).append(edit)
    texts = {file: applied(each[0].span.source, each) for file, each in by_file.items()}
    path = document.source.path
    text = texts.get(os.path.realpath(path), document.source.text)
    renamed = Document(text, path, document.dialect, workspace.unsaved | texts)
    before, after = _meanings(document, by_file), _meanings(renamed, {})
    for key in sorted(after.keys() - before.keys()):
        verb, name, declaration = after[key]
        meant = f"the {kind_of(declaration)} that is declared {_where(declaration.name.span)}"
        raise CannotRename(f"`{name.text}` {_where(name.span)} would then {verb} {meant}")
    old, new = ([each for each in one.findings if each.severity == "error"] for one in (document, renamed))
    if len(new) > len(old):
        lines = {each.span.line for each in old}
        error = min(new, key=lambda each: each.span.line in lines)
        raise CannotRename(f"that would be an error {_where(error.span)}: {error.message}")
    for key in sorted(before.keys() - after.keys()):
        _, name, _ = before[key]
        raise CannotRename(f"`{name.text}` {_where(name.span)} would lose its meaning")


def _meanings(
    document: Document, edits: dict[str, list[Edit]]
) -> dict[tuple[Place, Place], tuple[str, tree.Name, Declaration]]:
    """What each name means and each virtual replaces, by their places after the edits."""
    real_path = cache(os.path.realpath)

    def place(name: tree.Name) -> Place:
        file, start = real_path(name.span.source.path), name.span.start
        earlier = edits.get(file, [])
        count = bisect_left(earlier, start, key=lambda edit: edit.span.start)
        return file, start + (count and count * (len(earlier[0].text) - len(earlier[0].span.text)))

    pairs = [("mean", each.name, each.declaration) for each in document.names]
    for module in document.program.analysis.modules.values() if document.program else ():
        pairs += [("replace", module.name, earlier) for earlier in [overridden(module)] if earlier]
    return {(place(name), place(meant.name)): (verb, name, meant) for verb, name, meant in pairs}


def _where(span: Span) -> str:
    return f"at {os.path.basename(span.source.path)}:{span.line}" if span.source.text else "by the language"
