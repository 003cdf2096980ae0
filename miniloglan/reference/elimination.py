"""Eliminates the prefixes of a whole program, one step at a time (the report's 1.4 and 1.5).

Steps go from the outside in and from left to right. A prefix is pasted as it was declared, because without
renaming it matters where a name is first looked up. So its own text waits until everything else in its scope
is done. If `new` runs it, it then has its turn; a class that nothing needs any more is dropped.
"""

from attrs import evolve, frozen

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused, UsageError
from miniloglan.base.source import Span
from miniloglan.reference.declarations import (
    Meaning,
    Scope,
    declared_in,
    is_class,
    modules_in,
    scope_in,
    without,
)
from miniloglan.reference.kinds import Kinds, Misfit, constant
from miniloglan.reference.pasting import paste, prefixes_of, with_empty_inner
from miniloglan.reference.renaming import DeepRenamer, Text, title
from miniloglan.reference.rewriting import Rewriter, Statements
from miniloglan.reference.spelling import source_of
from miniloglan.syntax import tree

# Each step may double the text. With more names and statements than this, it would be too long to load.
MOST_NODES = 300_000


@frozen
class Elimination:
    """`text` is the program after `steps`, each of which is a phrase such as "prefix A of 1".

    `finished` says that no prefix is left. `warnings` tell of each part that became `error` because dynamic
    scoping left one of its names free or of the wrong kind.
    """

    text: str
    steps: tuple[str, ...]
    finished: bool
    warnings: tuple[Diagnostic, ...]


def eliminate(program: tree.Program, scoping: str, steps: int | None) -> Elimination:
    if steps is not None and steps < 0:
        raise UsageError("the number of steps cannot be negative")
    eliminator = _Eliminator(Text(program, scoping), scoping, steps)
    main = _Redirector(eliminator.redirected).module(eliminator.module(eliminator.text.main))
    warnings = tuple(dict.fromkeys(eliminator.warnings))
    return Elimination(source_of(main), tuple(eliminator.steps), not eliminator.stopped, warnings)


class _Eliminator(Rewriter):
    """Walks the text that has no prefixed module around it. `scope` has each class as it was declared."""

    def __init__(self, text: Text, scoping: str, most_steps: int | None) -> None:
        self.text, self.scoping, self.most_steps = text, scoping, most_steps
        self.scope: Scope = {}
        self.steps: list[str] = []
        self.stopped = False
        self.warnings: list[Diagnostic] = []
        self.size = self.depth = 0
        # The prefixed modules around this place, each with the source declarations that it saw.
        self.around: list[tuple[Span, frozenset[Span]]] = []
        # The name in each `new` of a class, and another name for it where `_versions` makes one.
        self.runs: dict[Meaning, list[tree.Name]] = {}
        self.redirected: dict[tree.Name, tree.Name] = {}
        # The classes that unfinished text uses, and those of them that it uses as prefixes.
        self.pending: set[Meaning] = set()
        self.pending_prefixes: set[Meaning] = set()

    def module(self, node: tree.Module) -> tree.Module:
        if self.stopped:
            return self._leave(node)
        if not node.prefix:
            return self._contents(node)
        self._enter(node)
        try:
            bare = self._paste_prefixes(node)
        except Misfit as misfit:
            bare = evolve(node, prefix=None, declarations=(), body=self._failure(misfit))
        done = self._leave(bare) if self.stopped else self._contents(bare)
        self.around.pop()
        return done

    def _enter(self, node: tree.Module) -> None:
        state = node.span, frozenset([meaning.name.span for meaning in self.scope.values()])
        if self.most_steps is None and state in self.around:
            assert node.prefix
            raise Refused(
                Diagnostic(
                    "prefix elimination has no end: this is recursive prefixing",
                    node.prefix.span,
                    f"each time this prefix is eliminated, a new copy of `{title(node)}` comes with it",
                    help="`--steps N` shows the first steps, and `loglan transform` removes any prefix",
                )
            )
        self.around.append(state)

    def _paste_prefixes(self, node: tree.Module) -> tree.Module:
        for prefix in prefixes_of(node, lambda name: self.scope.get(name.key)):
            if len(self.steps) == self.most_steps:
                self.stopped = True
                break
            self.steps.append(f"prefix {title(prefix)} of {title(node)}")
            node = paste(prefix, node, self.text)
        return node

    def _contents(self, node: tree.Module) -> tree.Module:
        renamer = DeepRenamer(self.text.fresh_names(node) if self.scoping == "static" else {}, self.text)
        node = renamer.within(node)
        self.size += len(node.declarations)
        self.depth += 1
        self._check_size(node)
        outer, self.scope = self.scope, scope_in(node, self.scope)
        declarations = without(node.declarations, self._useless(node))
        modules = {
            each: self.scope[each.name.key]
            for each in declarations
            if isinstance(each, tree.Module) and each.name
        }
        done = {each: self._turn(each) for each in _not_waiting(node, list(modules))}
        body = self.statements(node.body)
        while waiting := [each for each in modules if modules[each] in self.runs and each not in done]:
            prefixes = {key for each in waiting for key in _prefixes_in(each)}
            first = next((each for each in waiting if modules[each].name.key not in prefixes), waiting[0])
            done[first] = self._turn(first)
        new: list[tree.Declaration] = []
        for each in declarations:
            new += (
                self._versions(each, modules[each], done.get(each))
                if isinstance(each, tree.Module)
                else [each]
            )
        self.scope = outer
        self.depth -= 1
        return evolve(node, declarations=tuple(new), body=body)

    def _check_size(self, node: tree.Module) -> None:
        if self.size > MOST_NODES or self.depth > limits.NESTING:
            excess = "long" if self.size > MOST_NODES else "deeply nested"
            message = (
                f"after {len(self.steps)} steps of prefix elimination the program is too {excess} to load"
            )
            raise Refused(Diagnostic(message, node.span, help="`--steps N` stops earlier"))

    def _useless(self, node: tree.Module) -> set[tree.Name]:
        """The declarations that a later one hides, and the constants that have lost their value."""
        found = set()
        for name, declarer in declared_in(node):
            if self.scope[name.key].name is not name:
                found.add(name)
            elif isinstance(declarer, tree.Definition):
                try:
                    constant(self.scope[name.key])
                except Misfit:
                    found.add(name)
        return found

    def _turn(self, declared: tree.Module) -> tree.Module:
        """The module without prefixes; the very same one if the steps stop before they change it."""
        before = len(self.steps)
        done = self.module(with_empty_inner(declared))
        return self._leave(declared) if self.stopped and len(self.steps) == before else done

    def _versions(
        self, declared: tree.Module, meaning: Meaning, done: tree.Module | None
    ) -> list[tree.Module]:
        """What stands in the place of a declared module.

        Where the steps stop while a class is both changed and still a prefix, the changed text gets a name of
        its own.
        """
        if meaning not in self.pending_prefixes:
            used = not is_class(declared) or meaning in self.runs or meaning in self.pending
            return [done or declared] if used else []
        if not done or done is declared or meaning not in self.runs:
            return [declared]
        name = tree.Name(self.text.fresh(meaning.name.text))
        self.redirected.update(dict.fromkeys(self.runs[meaning], name))
        return [declared, evolve(done, name=name)]

    def _leave(self, node: tree.Module) -> tree.Module:
        """Notes the classes that an unfinished module may use, itself or through what is pasted into it."""
        texts, seen = [(node, self.scope)], set()
        while texts:
            module, scope = texts.pop()
            prefixes = _prefixes_in(module)
            for key in prefixes | _run_in(module):
                meaning = scope.get(key)
                if meaning and isinstance(meaning.node, tree.Module) and is_class(meaning.node):
                    self.pending.add(meaning)
                    self.pending_prefixes.update([meaning] if key in prefixes else [])
                    for place in scope, meaning.scope:
                        texts += [] if (meaning, id(place)) in seen else [(meaning.node, place)]
                        seen.add((meaning, id(place)))
        return node

    def statement(self, node: tree.Statement) -> Statements:
        self.size += 1
        try:
            if self.scoping == "dynamic":
                Kinds(self.scope).check(node)
        except Misfit as misfit:
            return self._failure(misfit)
        if isinstance(node, tree.NewStatement):
            name = evolve(node.new.name)
            self.runs.setdefault(self.scope[name.key], []).append(name)
            return (evolve(node, new=tree.New(name)),)
        return super().statement(node)

    def name(self, node: tree.Name) -> tree.Name:
        self.size += 1
        return node

    def _failure(self, misfit: Misfit) -> Statements:
        label = "this becomes `error`"
        self.warnings.append(Diagnostic(misfit.message, misfit.span, label, severity="warning"))
        return (tree.Command("error"),)


def _not_waiting(owner: tree.Module, declared: list[tree.Module]) -> list[tree.Module]:
    """The routines, and the classes that `new` runs and that prefix nothing."""
    only_run = _run_in(owner) - _prefixes_in(owner) if any(map(is_class, declared)) else set()
    return [each for each in declared if not is_class(each) or (each.name and each.name.key in only_run)]


def _run_in(module: tree.Module) -> set[str]:
    return {each.name.key for each in tree.walk(module) if isinstance(each, tree.New)}


def _prefixes_in(module: tree.Module) -> set[str]:
    return {each.prefix.key for each in modules_in(module) if each.prefix}


class _Redirector(Rewriter):
    def __init__(self, names: dict[tree.Name, tree.Name]) -> None:
        self.names = names

    def name(self, node: tree.Name) -> tree.Name:
        return self.names.get(node, node)
