"""Puts the files of the library in their places, once the program itself has been parsed.

- A file that another includes at its top level is *needed* by it, and goes into the main block, once.
- A file that the program includes goes where the `#include` stands, unless it is visible there already.
- A declaration that the program's own hides, or that its file has as `hidden`, is *concealed*: it gets a name
  that no program can spell. The library's text looks for that name first.
"""

import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from attrs import evolve, fields

from miniloglan.syntax import tree

Node = TypeVar("Node", bound=tree.Node)
Declarations = tuple[tree.Declaration, ...]
# Parses the file anew, since a node can stand in one place only.
Reader = Callable[[tree.Include], Declarations]

# A class that includes one of these has its names as attributes, even where it could see them already.
_ATTRIBUTES = ("drawing.inc", "lists.inc", "simset.inc", "simulation.inc")


class _Sight(NamedTuple):
    """What has been declared since a file was put in place: by modules, and perhaps by their prefixes."""

    covered: frozenset[str] = frozenset()
    is_past_a_prefix: bool = False


def concealed(spelling: str) -> str:
    return f"library.{spelling}"


def with_library(main: tree.Module, includes: Iterable[tree.Include], read: Reader) -> tree.Module:
    """`includes` are the nodes in `main` that name a file of the library."""
    return _Placing(main, includes, read).module(main, {})


class _Placing:
    def __init__(self, main: tree.Module, includes: Iterable[tree.Include], read: Reader) -> None:
        self.main, self.read = main, read
        self.unplaced: dict[str, Declarations] = {}
        self.names: dict[str, set[str]] = {}
        self.needed: dict[str, tree.Include] = {}
        self.attributes: set[str] | None = None
        for node in list(includes):
            self._survey(node)

    def _survey(self, node: tree.Include) -> None:
        if node.path in self.names:
            return
        declarations = self.unplaced[node.path] = self.read(node)
        self.names[node.path] = _keys_in(declarations)
        for each in declarations:
            for inside in _includes_in(each):
                self._survey(inside)
            if isinstance(each, tree.Include):
                self.needed.setdefault(each.path, each)

    def module(self, node: tree.Module, around: dict[str, _Sight]) -> tree.Module:
        own = _keys_in(node.declarations) | {name.key for group in node.parameters for name in group.names}
        own |= {"result"} if node.result else set()
        sights = {
            path: _Sight(sight.covered | own & self.names[path], sight.is_past_a_prefix or bool(node.prefix))
            for path, sight in around.items()
        }
        declarations: list[tree.Declaration] = []
        here: set[str] = set()
        for each in (*node.declarations, *(self.needed.values() if node is self.main else ())):
            if not isinstance(each, tree.Include):
                declarations.append(each)
            elif each.path not in here and not self._is_visible(each.path, node, sights):
                here.add(each.path)
                sights[each.path] = _Sight(frozenset(own & self.names[each.path]))
                declarations += _concealing(self.unplaced.pop(each.path, ()) or self.read(each), own)
        return self._below(evolve(node, declarations=tuple(declarations)), sights)

    def _is_visible(self, path: str, node: tree.Module, sights: dict[str, _Sight]) -> bool:
        if path not in sights or (_is_class(node) and os.path.basename(path) in _ATTRIBUTES):
            return False
        covered, is_past_a_prefix = sights[path]
        return not covered and not (is_past_a_prefix and self.names[path] & self._attributes())

    def _attributes(self) -> set[str]:
        """Which class a prefix is, is not known yet. So it may declare whatever any class does."""
        if self.attributes is None:
            classes = [
                each for each in tree.walk(self.main) if isinstance(each, tree.Module) and _is_class(each)
            ]
            self.attributes = {
                key for each in classes for key in _keys_in(each.declarations + each.parameters)
            }
        return self.attributes

    def _below(self, node: Node, sights: dict[str, _Sight]) -> Node:
        def placed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(placed, value))
            if not isinstance(value, tree.Node) or not _may_include(value):
                return value
            return (
                self.module(value, sights) if isinstance(value, tree.Module) else self._below(value, sights)
            )

        return evolve(node, **{each.name: placed(getattr(node, each.name)) for each in fields(type(node))})


def _is_class(node: tree.Module) -> bool:
    return node.kind in ("class", "coroutine", "process")


def _may_include(node: tree.Node) -> bool:
    return isinstance(node, tree.Module | tree.If | tree.While | tree.For | tree.Case | tree.When) and (
        "#include" in node.span.text.lower()
    )


def _includes_in(node: tree.Node) -> list[tree.Include]:
    if isinstance(node, tree.Include):
        return [node]
    return [found for child in tree.children(node) * _may_include(node) for found in _includes_in(child)]


def _keys_in(declarations: Iterable[tree.Node]) -> set[str]:
    keys: set[str] = set()
    for node in declarations:
        match node:
            case tree.Variables(parts) | tree.Constants(parts) | tree.Signals(parts):
                keys |= _keys_in(parts)
            case tree.Group(names):
                keys |= {name.key for name in names}
            case tree.Definition(name) | tree.Signal(name) | tree.Module(name=tree.Name() as name):
                keys.add(name.key)
    return keys


def _concealing(declarations: Declarations, taken: set[str]) -> list[tree.Declaration]:
    """A file's own declarations, less its includes and its `hidden`."""
    keys = taken | {
        name.key for each in declarations if isinstance(each, tree.Protection) for name in each.names
    }

    def renamed(node: Any) -> Any:
        match node:
            case tree.Name():
                return tree.Name(concealed(node.text), span=node.span) if node.key in keys else node
            case tree.Variables(parts) | tree.Constants(parts) | tree.Signals(parts):
                return type(node)(tuple(map(renamed, parts)), span=node.span)
            case tree.Group(names):
                return evolve(node, names=tuple(map(renamed, names)))
        return evolve(node, name=renamed(node.name))

    return [renamed(each) for each in declarations if not isinstance(each, tree.Include | tree.Protection)]
