"""The formal execution tree (the report's 1.6).

A generating step replaces one `call`, `new` or prefixed block by a *generated block*. A node's children
come from the steps that can be taken inside its newest generated block.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Literal

from attrs import evolve, field, frozen

from miniloglan.base.diagnostics import UsageError
from miniloglan.base.host import deep_recursion
from miniloglan.base.source import Span
from miniloglan.reference.copying import copy
from miniloglan.reference.declarations import Scope, scope_in
from miniloglan.reference.flattening import callee_of, flatten
from miniloglan.reference.kinds import Kinds, Misfit, class_named, name_and_arguments
from miniloglan.reference.pasting import paste, with_empty_inner
from miniloglan.reference.renaming import DeepRenamer, Text, title
from miniloglan.reference.rewriting import Rewriter, Statements
from miniloglan.reference.spelling import source_of
from miniloglan.syntax import tree

Rule = Literal["program", "call", "new", "prefix"]
# Puts a statement in one place of a program, and gives that program.
Plug = Callable[[tree.Statement], tree.Module]


@frozen(eq=False, slots=False)
class ExecutionNode:
    """A program of the formal execution tree. Its texts and its children are made when first asked for.

    `rule` is the step that made it from its parent: `"call"` (of a procedure or function), `"new"`,
    `"prefix"` (one prefix of a block eliminated), or `"program"` at the root. `name` is the routine or class
    that was copied, or the main block's label. `span` is the place in the source of what was replaced, and
    `depth` counts the steps from the root.
    """

    rule: Rule
    name: str
    span: Span
    depth: int
    _place: "_Place" = field(repr=False)
    _deepest: int = field(repr=False)

    @cached_property
    @deep_recursion()
    def program(self) -> str:
        """The source text. Each call of a function in its main part has a statement of its own."""
        return source_of(self._place.program)

    @cached_property
    @deep_recursion()
    def reduced(self) -> str:
        """The program without routines and classes, and with `error` wherever a step could still be taken."""
        return source_of(_Reducer().module(self._place.program))

    @cached_property
    @deep_recursion()
    def children(self) -> tuple["ExecutionNode", ...]:
        """In the order of the text. Empty at the depth that was asked for."""
        if self.depth == self._deepest:
            return ()
        return tuple([site.child(self.depth + 1, self._deepest) for site in self._place.sites()])

    @property
    @deep_recursion()
    def cut_off(self) -> bool:
        """Whether the tree goes on below this node, beyond the depth that was asked for."""
        return self.depth == self._deepest and any(self._place.sites())

    def walk(self) -> Iterator["ExecutionNode"]:
        """This node and all below it, each before its children."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(node.children)


def execution_tree(program: tree.Program, depth: int) -> ExecutionNode:
    if depth < 0:
        raise UsageError("the depth cannot be negative")
    text = Text(program)

    def whole(main: tree.Statement) -> tree.Module:
        assert isinstance(main, tree.Module)
        return main

    root = _Place(_Opener({}, text).module(text.main), {}, whole, text)
    return ExecutionNode("program", title(text.main), text.main.span, 0, root, depth)


@frozen
class _Place:
    """A statement of a program's main part, with no prefixed block around it."""

    statement: tree.Statement
    scope: Scope
    plug: Plug
    text: Text

    @property
    def program(self) -> tree.Module:
        return self.plug(self.statement)

    def sites(self) -> Iterator["_Place"]:
        """The places, here or within, where a step can be taken."""
        node = self.statement
        if _is_site(node, self.scope):
            try:
                Kinds(self.scope).check(node)
            except Misfit:  # an argument with the wrong header: the call stays an error
                return
            yield self
            return
        scope = scope_in(node, self.scope) if isinstance(node, tree.Module) else self.scope
        for part in ("then", "otherwise", "body"):
            for position, inner in enumerate(getattr(node, part, ())):
                yield from _Place(inner, scope, self._plug_at(part, position), self.text).sites()

    def _plug_at(self, part: str, position: int) -> Plug:
        node: Any = self.statement
        old = getattr(node, part)
        return lambda new: self.plug(evolve(node, **{part: (*old[:position], new, *old[position + 1 :])}))

    def child(self, depth: int, deepest: int) -> ExecutionNode:
        rule, copied, span, block = self._step()
        place = evolve(self, statement=_Opener(self.scope, self.text).module(block))
        return ExecutionNode(rule, title(copied), span, depth, place, deepest)

    def _step(self) -> tuple[Rule, tree.Module, Span, tree.Module]:
        """The rule, the module whose text is copied, the place, and the generated block."""
        node = self.statement
        if isinstance(node, tree.NewStatement):
            module = class_named(node.new.name, self.scope[node.new.name.key])
            block = evolve(
                with_empty_inner(module), kind="block", name=node.label or module.name, span=node.span
            )
            return "new", module, node.span, block
        if isinstance(node, tree.Module) and node.prefix:
            module = class_named(node.prefix, self.scope[node.prefix.key])
            return "prefix", module, node.prefix.span, paste(module, node, self.text)
        assert isinstance(node, tree.Call | tree.Assignment)
        call, target = (node, None) if isinstance(node, tree.Call) else (node.value, node.targets[0])
        arguments = call.arguments if isinstance(call, tree.Call) else name_and_arguments(call)[1]
        routine = callee_of(call, self.scope)
        assert isinstance(routine, tree.Module)
        return "call", routine, call.span, copy(routine, arguments, target, self.text)


def _is_site(node: tree.Statement, scope: Scope) -> bool:
    if isinstance(node, tree.Assignment):
        return callee_of(node.value, scope) is not None
    return (
        node.prefix is not None
        if isinstance(node, tree.Module)
        else isinstance(node, tree.Call | tree.NewStatement)
    )


class _Opener(Rewriter):
    """Readies a generated block for the next steps: fresh names, and no call within an expression."""

    def __init__(self, scope: Scope, text: Text) -> None:
        self.scope, self.text = scope, text

    def module(self, node: tree.Module) -> tree.Module:
        if node.kind == "block" and node.name:  # a routine's name has become a label
            node = evolve(node, name=tree.Name(title(node)))
        if node.prefix:
            return node
        node = DeepRenamer(self.text.fresh_names(node), self.text).within(node)
        outer, self.scope = self.scope, scope_in(node, self.scope)
        body = self.statements(node.body)
        self.scope = outer
        return evolve(node, body=body)

    def statement(self, node: tree.Statement) -> Statements:
        (opened,) = super().statement(node)
        return flatten(opened, self.scope, self.text)


class _Reducer(Rewriter):
    def __init__(self) -> None:
        self.scope: Scope = {}

    def module(self, node: tree.Module) -> tree.Module:
        outer, self.scope = self.scope, scope_in(node, self.scope)
        kept = tuple([each for each in node.declarations if not isinstance(each, tree.Module)])
        reduced = evolve(node, declarations=kept, body=self.statements(node.body))
        self.scope = outer
        return reduced

    def statement(self, node: tree.Statement) -> Statements:
        return (tree.Command("error"),) if _is_site(node, self.scope) else super().statement(node)
