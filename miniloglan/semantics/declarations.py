"""Builds the module tree: first what each module declares, then the prefix chains, then the declared types.

A prefix's name is looked up in the enclosing module, and that needs only the chains of lower levels. So the
chains can be found level by level, and a cycle lies within one level.
"""

from itertools import groupby

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Label
from miniloglan.semantics import types
from miniloglan.semantics.analysis import Analysis, declared_here
from miniloglan.semantics.binding import member, overridden
from miniloglan.semantics.modules import Constant, Declaration, Module, Signal, Variable
from miniloglan.semantics.types import OWN, UNKNOWN, Basic, Formal, Header, Instance, Parameter, Type
from miniloglan.syntax import tree


def declare_all(analysis: Analysis) -> None:
    _collect(analysis, analysis.syntax.main, None)
    modules = list(analysis.modules.values())
    for _, group in groupby(sorted(modules, key=lambda module: module.level), lambda module: module.level):
        level = list(group)
        for module in level:
            _find_prefix(analysis, module)
        for module in level:
            _find_chain(analysis, module)
    for module in sorted(modules, key=lambda module: len(module.chain)):
        for layer in module.chain:
            layer.extensions.append(module)
    for module in modules:
        _find_types(analysis, module)
    for module in modules:
        _check_module(analysis, module)


def _collect(analysis: Analysis, node: tree.Module, enclosing: Module | None) -> Module:
    module = analysis.modules[node] = Module(node, enclosing, enclosing.level + 1 if enclosing else 1)
    if enclosing:
        enclosing.children.append(module)
    if node.result:
        module.result = Variable(
            tree.Name("result", span=node.keyword), module, "result", node.result, UNKNOWN
        )
        _declare(analysis, module, module.result)
    for group in node.parameters:
        for name in group.names:
            type = UNKNOWN if group.type else types.TYPE
            _declare(analysis, module, Variable(name, module, "parameter", group.type, type, group.mode))
    for declaration in node.declarations:
        for declared in _declared_by(analysis, module, declaration):
            _declare(analysis, module, declared)
    for inner in (*node.handlers, *_blocks_in(node.body), *([node.last_will] if node.last_will else [])):
        _collect(analysis, inner, module)
    return module


def _declared_by(analysis: Analysis, module: Module, node: tree.Declaration) -> list[Declaration]:
    match node:
        case tree.Variables(groups):
            return [
                Variable(name, module, "variable", group.type, UNKNOWN)
                for group in groups
                for name in group.names
            ]
        case tree.Constants(definitions):
            return [Constant(each.name, module, each.value) for each in definitions]
        case tree.Signals(signals):
            return [Signal(each.name, module, each.parameters) for each in signals]
        case tree.Module():
            return [_collect(analysis, node, module)]
        case tree.Protection(word, names):
            analysis.has_protections = True
            for each in word.split():
                module.protections.setdefault(each, set()).update(name.key for name in names)
    return []


def _declare(analysis: Analysis, module: Module, declaration: Declaration) -> None:
    name = declaration.name
    if earlier := module.declarations.pop(name.key, None):
        allowed = analysis.dialect.allows_redeclaration
        analysis.diagnostics.append(
            Diagnostic(
                f"`{name.text}` is declared twice in `{module.title}`",
                name.span,
                "this declaration wins" if allowed else "",
                (Label(earlier.name.span, "first declared here"),),
                severity="warning" if allowed else "error",
                name="redeclared" * allowed,
            )
        )
    module.declarations[name.key] = declaration
    if isinstance(declaration, Variable):
        module.variables.append(declaration)


def _blocks_in(statements: tuple[tree.Statement, ...]) -> list[tree.Module]:
    found: list[tree.Module] = []
    for statement in statements:
        if isinstance(statement, tree.Module):
            found.append(statement)
        elif isinstance(statement, tree.COMPOUND):
            found += _blocks_in(tree.statements_in(statement))
    return found


def _find_prefix(analysis: Analysis, module: Module) -> None:
    name = module.node.prefix
    if name is None:
        return
    if module.enclosing is None:
        hint = "a prefix is a class declared around the block; put this block inside another"
        analysis.error(f"`{name.text}` is not declared outside the program", name.span, help=hint)
    elif prefix := analysis.look_up(name, module.enclosing):
        if isinstance(prefix, Module) and prefix.is_class:
            module.prefix, module.prefix_minmod = prefix, analysis.bindings[name].minmod
        else:
            analysis.wrong_kind(name, prefix, "only a class can be a prefix")


def _find_chain(analysis: Analysis, module: Module) -> None:
    pending: dict[Module, None] = {}
    layer: Module | None = module
    while layer and not layer.chain and layer not in pending:
        pending[layer] = None
        layer = layer.prefix
    if layer in pending:
        _break_cycle(analysis, list(pending)[list(pending).index(layer) :])
    for layer in reversed(pending):
        if layer.prefix and len(layer.prefix.chain) == limits.PREFIX_CHAIN:
            assert layer.node.prefix
            message = f"this prefix chain is longer than the limit of {limits.PREFIX_CHAIN} modules"
            analysis.error(message, layer.node.prefix.span)
            layer.prefix = None
        layer.chain = (*layer.prefix.chain, layer) if layer.prefix else (layer,)


def _break_cycle(analysis: Analysis, cycle: list[Module]) -> None:
    places = [module.node.prefix.span for module in cycle if module.node.prefix]
    names = [f"`{module.title}`" for module in cycle]
    steps = [f"{one} is prefixed by {other}" for one, other in zip(names, names[1:] + names[:1], strict=True)]
    message = f"the prefixes of {', '.join(names[:-1][:9])} and {names[-1]} form a cycle"
    labels = [Label(*pair) for pair in zip(places, steps, strict=True)]
    analysis.error(
        message if len(cycle) > 1 else f"{names[0]} is its own prefix", places[0], steps[0], *labels[1:9]
    )
    for module in cycle:
        module.prefix = None


def _find_types(analysis: Analysis, module: Module) -> None:
    for variable in module.variables:
        variable.type = resolve_type(analysis, variable.written_type, module)
    for signal in module.declarations.values():
        if isinstance(signal, Signal):
            signal.parameters = _parameters(analysis, signal.groups, module)


def resolve_type(analysis: Analysis, node: tree.TypeName | tree.Header | None, user: Module) -> Type:
    if node is None:
        return types.TYPE
    if node not in analysis.types:  # the names of one group share their type, and its errors
        analysis.types[node] = _resolve(analysis, node, user)
    return analysis.types[node]


def _resolve(analysis: Analysis, node: tree.TypeName | tree.Header, user: Module) -> Type:
    if isinstance(node, tree.Header):
        if node.kind == "function" and not node.result and not node.bare:
            analysis.error("this function has no result type", node.span)
            return UNKNOWN
        result = _within_header(analysis, node.result, node.parameters, user) if node.result else None
        return Header(node.kind, _parameters(analysis, node.parameters, user), result, node.bare)
    assert not isinstance(node.base, tree.Attribute)
    base = named_type(analysis, node.base, user) if isinstance(node.base, tree.Name) else OWN[node.base]
    return types.array_of(base, node.dimensions)


def named_type(analysis: Analysis, name: tree.Name, user: Module) -> Basic | Instance | Formal:
    """`text` is `string`, unless the program has a type of that name."""
    if name.key == "text":
        found = analysis.binder.find(user, name)
        if not (found and _as_type(found[0])):
            return types.STRING
    declaration = analysis.look_up(name, user)
    if declaration and not _as_type(declaration):
        analysis.wrong_kind(name, declaration, "a type is needed here")
    return _as_type(declaration) or UNKNOWN


def _as_type(declaration: Declaration | None) -> Instance | Formal | None:
    if isinstance(declaration, Module) and declaration.is_class:
        return Instance(declaration)
    if isinstance(declaration, Variable) and declaration.type == types.TYPE:
        return Formal(declaration)
    return None


def _parameters(analysis: Analysis, groups: tuple[tree.Group, ...], user: Module) -> tuple[Parameter, ...]:
    found: list[Parameter] = []
    for group in groups:
        found += [Parameter(group.mode, _within_header(analysis, group.type, groups, user))] * (
            len(group.names) or 1
        )
    return tuple(found)


def _within_header(
    analysis: Analysis, node: tree.TypeName | tree.Header | None, groups: tuple[tree.Group, ...], user: Module
) -> Type:
    """A header's own formal types belong to no module, so nothing more is known of them."""
    own = {name.key for group in groups if group.type is None for name in group.names}
    if isinstance(node, tree.TypeName) and isinstance(node.base, tree.Name) and node.base.key in own:
        return types.array_of(types.REFERENCE, node.dimensions)
    return resolve_type(analysis, node, user)


def _check_module(analysis: Analysis, module: Module) -> None:
    for node in module.node.declarations:
        for name in node.names if isinstance(node, tree.Protection) else ():
            if not member(module, name.key):
                analysis.look_up_in(name, module, module)
    if module.node.virtual:
        _check_virtual(analysis, module)
    if module.node.handlers:
        _check_handlers(analysis, module)
    _check_process(analysis, module)


def _check_process(analysis: Analysis, module: Module) -> None:
    if module.prefix and module.prefix.is_process:
        if module.node.prefix and not module.is_class:
            analysis.wrong_kind(module.node.prefix, module.prefix, f"a process cannot prefix a {module.kind}")
    elif module.kind == "process" and not module.chain[0].node.prefix:
        node = module.node_parameter if module.node.parameters else None
        if not node or node.mode != "input" or node.type not in (types.INTEGER, UNKNOWN):
            message = "the first parameter of a process is its node, and must be an input integer"
            analysis.error(message, (node or module).name.span, help="begin with `process(node: integer`")


def _check_virtual(analysis: Analysis, module: Module) -> None:
    assert module.enclosing
    header = types.header_of(module)
    if header is None:
        analysis.error("only a procedure or a function can be virtual", module.name.span)
    elif not (module.enclosing.is_class or module.enclosing.node.prefix):
        analysis.error("only a class or a prefixed module can declare a virtual", module.name.span)
    elif (
        (earlier := overridden(module))
        and (wanted := types.header_of(earlier))
        and not types.matches(header, wanted, analysis.dialect)
    ):
        message = f"`{module.title}` does not have the header of the virtual that it replaces"
        analysis.error(message, module.name.span, f"`{header}`, not `{wanted}`", *declared_here(earlier))


def _check_handlers(analysis: Analysis, owner: Module) -> None:
    """A handler gets the parameters of its signal, or of its first signal where all of them have the same."""
    others = [node.keyword for node in owner.node.handlers if not node.signals]
    for place in others[1:]:
        analysis.error("`others` comes twice", place, "", Label(others[0], "first here"))
    handled: dict[Signal, tree.Name] = {}
    for node in owner.node.handlers:
        signals = []
        for name in node.signals:
            signal = analysis.look_up(name, owner)
            if isinstance(signal, Signal):
                if signal in handled:
                    first = Label(handled[signal].span, "first handled here")
                    analysis.error(f"`{name.text}` has two handlers", name.span, "", first)
                handled[signal] = name
                signals.append(signal)
            elif signal:
                analysis.wrong_kind(name, signal, "a handler is for a signal")
        if signals and all(signal.parameters == signals[0].parameters for signal in signals):
            handler = analysis.modules[node]
            names = [name for group in signals[0].groups for name in group.names]
            for name, parameter in zip(names, signals[0].parameters, strict=True):
                _declare(
                    analysis,
                    handler,
                    Variable(name, handler, "parameter", None, parameter.type, parameter.mode),
                )
