"""What the checker finds out, and the means that its parts share: looking a name up, and complaining."""

from collections.abc import Collection

from attrs import Factory, define

from miniloglan.base.diagnostics import Diagnostic, Edit, Label
from miniloglan.base.dialect import Dialect
from miniloglan.base.source import Span
from miniloglan.base.values import Value
from miniloglan.semantics import advice, standard
from miniloglan.semantics.binding import Binder, Binding, barrier, member
from miniloglan.semantics.modules import Constant, Declaration, Module, Variable
from miniloglan.semantics.types import TYPE, Header, Type, kind_of
from miniloglan.syntax import tree

_MOST_SUGGESTIONS = 50


@define(eq=False)
class Analysis:
    """The static semantics of a program, in tables over its syntax tree.

    `modules` has each module before those inside it. `calls` has the expressions and statements that call
    something, `passed` the arguments that are procedures or functions, and `inners` each class's `inner`
    with the module whose body holds it.
    """

    syntax: tree.Program
    modules: dict[tree.Module, Module] = Factory(dict)
    bindings: dict[tree.Name, Binding] = Factory(dict)
    types: dict[tree.Node, Type] = Factory(dict)
    constants: dict[Constant, Value] = Factory(dict)
    calls: dict[tree.Node, Header | standard.Standard] = Factory(dict)
    passed: set[tree.Name] = Factory(set)
    inners: dict[Module, tuple[tree.Command, Module]] = Factory(dict)
    diagnostics: list[Diagnostic] = Factory(list)
    binder: Binder = Factory(Binder)
    # The predeclared classes that the program names, and that are still to be added to it.
    missing_classes: set[str] = Factory(set)
    has_protections: bool = False

    @property
    def dialect(self) -> Dialect:
        return self.syntax.dialect

    @property
    def main(self) -> Module:
        return self.modules[self.syntax.main]

    @property
    def draws(self) -> bool:
        return any(
            type(form) is standard.Standard and form.name == "screen_tell" for form in self.calls.values()
        )

    @property
    def may_quit(self) -> bool:
        """Whether it calls the library's `quit`, and so may end with any status."""
        bound = self.bindings.items()
        return any(name.key == "quit" and to.declaration.name.span.source.in_library for name, to in bound)

    @property
    def has_errors(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics)

    def meaning(self, expression: tree.Expression) -> Declaration | None:
        """The declaration that a name, or a name after a dot, is bound to."""
        binding = self.bindings.get(name) if (name := last_name(expression)) else None
        return binding.declaration if binding else None

    def error(
        self,
        message: str,
        span: Span,
        label: str = "",
        *related: Label,
        help: str = "",
        write: str | None = None,
    ) -> None:
        """`write` is what is surely meant in the place of `span`."""
        fix = () if write is None else (Edit(span, write),)
        self.diagnostics.append(Diagnostic(message, span, label, related, help, fix=fix))

    def wrong_kind(
        self, name: tree.Name, declaration: Declaration, wanted: str, help: str = "", write: str | None = None
    ) -> None:
        message = f"`{declaration.name.text}` is a {kind_of(declaration)}, and {wanted}"
        self.error(message, name.span, "", *declared_here(declaration), help=help, write=write)

    def standard_forms(self, name: tree.Name, user: Module) -> list[standard.Standard]:
        """None where a declaration hides the standard name."""
        if self.binder.find(user, name):
            return []
        return standard.forms_of(name.key, self.dialect, name.span.source.in_library)

    def look_up(self, name: tree.Name, user: Module) -> Declaration | None:
        """Binds a name in the text of `user`, or says why it cannot."""
        if found := self.binder.find(user, name):
            return self._bind(name, Binding(*found, user), found[1])
        if self.dialect.has_objects and (declared := standard.DECLARED[self.dialect.bits].get(name.key)):
            self.bindings[name] = Binding(declared, None, user)
            return declared
        if self.dialect.has_objects and name.key in standard.GRAPHICS_CLASSES:
            self.missing_classes.add(name.key)
        elif standard.forms_of(name.key, self.dialect):
            self.error(f"`{name.text}` is a standard name: it can only be called", name.span)
        elif not any(_lost_prefix(module) for module in user.outward()):
            hint, meant = advice.for_name(name, user, self.dialect, self._searchable())
            self.error(f"`{name.text}` is not declared", name.span, help=hint, write=meant)
        return None

    def plain_variable(self, name: tree.Name, user: Module) -> Type | None:
        """Most names are variables that hold a value. This binds one of those quickly, and gives its type."""
        found = self.binder.find(user, name)
        if not (found and isinstance(variable := found[0], Variable)):
            return None
        if variable.type is TYPE or isinstance(variable.type, Header):
            return None
        self._bind(name, Binding(variable, found[1], user), found[1])
        self.types[name] = variable.type
        return variable.type

    def look_up_in(self, name: tree.Name, holder: Module, user: Module) -> Declaration | None:
        """Binds the name after a dot."""
        if declaration := member(holder, name.key):
            return self._bind(name, Binding(declaration, None, user), holder)
        if not _lost_prefix(holder):
            hint = advice.after_dot(name, holder) if self._searchable() else ""
            self.error(f"`{holder.title}` has no attribute `{name.text}`", name.span, help=hint)
        return None

    def _bind(self, name: tree.Name, binding: Binding, holder: Module) -> Declaration:
        self.bindings[name] = binding
        if self.has_protections and (bar := barrier(holder, name.key, binding.user, not binding.minmod)):
            word, layer = bar
            state = {"close": "closed", "hidden": "hidden", "taken": "not taken"}[word]
            where = Label(layer.name.span, f"see its `{word}`")
            self.error(
                f"`{binding.declaration.name.text}` is {state} in `{layer.title}`", name.span, "", where
            )
        return binding.declaration

    def _searchable(self) -> Collection[Module]:
        """Each suggestion reads every visible name, and nobody reads very many errors."""
        return self.modules.values() if len(self.diagnostics) <= _MOST_SUGGESTIONS else ()


def last_name(expression: tree.Expression) -> tree.Name | None:
    name = expression.name if isinstance(expression, tree.Attribute) else expression
    return name if isinstance(name, tree.Name) else None


def declared_here(declaration: Declaration) -> list[Label]:
    span = declaration.name.span
    return [Label(span, "declared here")] if span.source.text else []


def _lost_prefix(module: Module) -> bool:
    """A prefix that has drawn an error might have declared any name."""
    return module.chain[0].node.prefix is not None
