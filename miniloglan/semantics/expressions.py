"""The types of expressions, and the values of constants."""

from miniloglan.base import values
from miniloglan.base.diagnostics import Label
from miniloglan.base.faults import Failed
from miniloglan.base.source import Span
from miniloglan.semantics import advice, types
from miniloglan.semantics.analysis import Analysis, declared_here, last_name
from miniloglan.semantics.declarations import named_type, resolve_type
from miniloglan.semantics.modules import Constant, Declaration, Module, Variable
from miniloglan.semantics.types import (
    BOOLEAN,
    INTEGER,
    NUMBERS,
    REAL,
    UNKNOWN,
    Array,
    Basic,
    Header,
    Instance,
    Parameter,
    Type,
)
from miniloglan.syntax import tree

LOGICAL = ("and", "or", "andif", "orif")
ORDERINGS = ("<", "<=", ">", ">=")


def operator_types(symbol: str, left: Type, right: Type) -> tuple[Type, Type] | None:
    """The type to which an operator converts its operands, and its result's; None if it refuses them."""
    if left in NUMBERS and right in NUMBERS and symbol not in LOGICAL:
        common = REAL if REAL in (left, right) or symbol == "/" else INTEGER
        if symbol in ("div", "mod") and common == REAL:
            return None
        return common, BOOLEAN if symbol in ("=", "=/=", *ORDERINGS) else common
    if symbol in LOGICAL:
        return (BOOLEAN, BOOLEAN) if left == right == BOOLEAN else None
    if symbol in ("=", "=/=") and types.is_reference(left) and types.is_reference(right):
        return types.REFERENCE, BOOLEAN
    return (left, BOOLEAN) if symbol in ("=", "=/=") and left == right else None


class Expressions:
    """Checks the expressions in the text of one module, and notes the type of each."""

    def __init__(self, analysis: Analysis, module: Module) -> None:
        self.analysis = analysis
        self.module = module
        self.dialect = analysis.dialect
        self.error = analysis.error

    def value(self, node: tree.Expression) -> Type:
        if isinstance(node, tree.Name) and (type := self.analysis.plain_variable(node, self.module)):
            return type
        type = types.OWN[node.kind] if isinstance(node, tree.Literal) else self._value(node)
        self.analysis.types[node] = type
        return type

    def expect(self, node: tree.Expression, wanted: Type, *related: Label) -> None:
        if (found := self.value(node)) is not wanted:
            self.expect_type(found, wanted, node.span, *related)

    def expect_type(self, found: Type, wanted: Type, span: Span, *related: Label) -> None:
        if not types.fits(found, wanted, self.dialect):
            hint = advice.for_type(found, wanted)
            self.error(f"expected {wanted}, found {found}", span, f"this is {found}", *related, help=hint)

    def place(self, node: tree.Expression) -> Type:
        """The type of what is assigned to."""
        if isinstance(node, tree.Name) and (type := self.analysis.plain_variable(node, self.module)):
            return type
        if name := last_name(node):
            declaration = self.declaration(node)
            if isinstance(declaration, Variable) and types.kind_of(declaration) in ("variable", "parameter"):
                self.analysis.types[node] = declaration.type
                return declaration.type
            if declaration:
                hint, meant = advice.for_target(node, declaration, self.module)
                self.analysis.wrong_kind(
                    name, declaration, "only a variable can be given a value", hint, meant
                )
            return UNKNOWN
        type = self.value(node)
        if type != UNKNOWN and (not isinstance(node, tree.Apply) or node in self.analysis.calls):
            self.error("a variable or an array's element is needed here", node.span, "this is only a value")
            return UNKNOWN
        return type

    def declaration(self, node: tree.Expression) -> Declaration | None:
        """Binds a name, alone or after a dot."""
        if isinstance(node, tree.Attribute):
            holder = self.holder(node.owner)
            return holder and self.analysis.look_up_in(node.name, holder, self.module)
        return self.analysis.look_up(node, self.module) if isinstance(node, tree.Name) else None

    def holder(self, node: tree.Expression) -> Module | None:
        """The class of what stands before a dot."""
        type = self.value(node)
        if not isinstance(type, Instance) and type != UNKNOWN:
            is_object = type == types.PROCESS or types.fits(type, types.COROUTINE, self.dialect)
            hint = "name its class with `qua`" if is_object else advice.SIZE * isinstance(type, Array)
            self.error("only an object of a class has attributes", node.span, f"this is {type}", help=hint)
        return type.module if isinstance(type, Instance) else None

    def class_named(self, name: tree.Name, wanted: str, declaration: Declaration | None) -> Module | None:
        if isinstance(declaration, Module) and declaration.is_class:
            return declaration
        if declaration:
            self.analysis.wrong_kind(name, declaration, f"{wanted} needs a class")
        return None

    def _value(self, node: tree.Expression) -> Type:
        match node:
            case tree.Operation():
                return self._class_test(node) if node.operators[0] in ("is", "in") else self._operation(node)
            case tree.Name() | tree.Attribute():
                return self._named(node, node, ())
            case tree.Parenthesized(inner):
                return self.value(inner)
            case tree.Apply(target, arguments):
                if last_name(target):
                    return self._named(node, target, arguments)
                return self._element(self.value(target), target, arguments)
            case tree.Unary():
                return self._unary(node)
            case tree.New() | tree.This() | tree.Qua():
                module = self._object(node)
                return Instance(module) if module else UNKNOWN
        self.error("a value is needed here, and this is a type", node.span)
        return UNKNOWN

    def _named(
        self, node: tree.Expression, target: tree.Expression, arguments: tuple[tree.Expression, ...]
    ) -> Type:
        """A name with its arguments, if any: a variable, a constant, an element or a call."""
        if isinstance(target, tree.Name) and (plain := self.analysis.plain_variable(target, self.module)):
            return self._element(plain, target, arguments)
        if self.is_standard(target):
            return self.standard_call(node, target, arguments, "function") or UNKNOWN
        declaration, name = self.declaration(target), last_name(target)
        assert name
        header = types.header_of(declaration)
        type: Type | None = None
        if declaration and header and header.result:
            indexes_result = arguments and not header.parameters and self.dialect.has_objects
            if not (indexes_result and isinstance(header.result, Array)):
                self.call(node, declaration, header, arguments)
                return header.result
            self.analysis.calls[target], type = header, header.result
        elif isinstance(declaration, Constant) and isinstance(target, tree.Attribute):
            self.error("a constant cannot be reached through a dot", name.span)
        elif isinstance(declaration, Constant):
            type = self.constant(declaration, name)
        elif isinstance(declaration, Variable) and not header and declaration.type != types.TYPE:
            type = declaration.type
        elif declaration:
            hint = "`call` runs a procedure" if header else advice.for_class(declaration)
            self.analysis.wrong_kind(name, declaration, "has no value", hint)
        self.analysis.types[target] = type = type or UNKNOWN
        return self._element(type, target, arguments)

    def _element(self, type: Type, array: tree.Expression, indices: tuple[tree.Expression, ...]) -> Type:
        for index in indices:
            if isinstance(type, Array):
                self.expect(index, INTEGER)
                type = type.element
                continue
            if type != UNKNOWN and index is indices[0]:
                hint = advice.UNPACK * (type == types.STRING and self.dialect.has_objects)
                self.error("this is neither an array nor a function", array.span, f"it is {type}", help=hint)
            elif type != UNKNOWN:
                self.error("one index too many", index.span, f"what comes before it is {type}")
            type = UNKNOWN
            self.skip((index,))
        return type

    def _unary(self, node: tree.Unary) -> Type:
        type = self.value(node.operand)
        if type == UNKNOWN or type in ((BOOLEAN,) if node.operator == "not" else NUMBERS):
            return type
        wanted = "a boolean" if node.operator == "not" else "a number"
        self.error(f"`{node.operator}` takes {wanted}", node.operand.span, f"this is {type}")
        return UNKNOWN

    def _operation(self, node: tree.Operation) -> Type:
        left = self.value(node.operands[0])
        for place, symbol in enumerate(node.operators):
            right = self.value(operand := node.operands[place + 1])
            found = operator_types(symbol, left, right)
            if found and found[0] in NUMBERS:
                left = found[1]
                continue
            if found and found[0] == types.STRING and not self.dialect.compares_strings:
                found = None
            if found and found[0] == types.REFERENCE:
                found = found if self.dialect.has_objects and types.fits(left, right, self.dialect) else None
            if UNKNOWN in (left, right):
                found = None
            elif not found:
                other = Label(node.operands[0].span.to(node.operands[place].span), f"this is {left}")
                hint = advice.for_operator(symbol, left, right)
                message = f"`{symbol}` does not take {left} and {right}"
                self.error(message, operand.span, f"this is {right}", other, help=hint)
            left = found[1] if found else UNKNOWN
        return left

    def _class_test(self, node: tree.Operation) -> Type:
        subject, name = node.operands
        self.expect(subject, types.REFERENCE)
        if isinstance(name, tree.Name):
            self.class_named(name, f"`{node.operators[0]}`", self.declaration(name))
        elif not isinstance(name, tree.TypeName):  # `coroutine` or `process`
            self.error(f"`{node.operators[0]}` needs the name of a class", name.span)
        return BOOLEAN

    def _object(self, node: tree.New | tree.This | tree.Qua) -> Module | None:
        if isinstance(node, tree.New):
            named = tree.Attribute(node.owner, node.name) if node.owner else node.name
            module = self.class_named(node.name, "`new`", self.declaration(named))
            self.arguments(module, types.parameters_of(module) if module else None, node.arguments, node.span)
            return module
        module = self.class_named(node.name, f"`{type(node).__name__.lower()}`", self.declaration(node.name))
        if isinstance(node, tree.Qua):
            self.expect(node.operand, Instance(module) if module else UNKNOWN)
        elif module and not any(outer.has_layer(module) for outer in self.module.outward()):
            self.error(f"no module around this place is a `{module.title}`", node.span)
        return module

    # Calls

    def call(
        self, node: tree.Node, callee: Declaration, header: Header, arguments: tuple[tree.Expression, ...]
    ) -> None:
        self.analysis.calls[node] = header
        self.arguments(callee, header.parameters, arguments, node.span)

    def arguments(
        self,
        callee: Declaration | None,
        parameters: tuple[Parameter, ...] | None,
        arguments: tuple[tree.Expression, ...],
        span: Span,
    ) -> None:
        if callee is None or parameters is None:
            self.skip(arguments)
        elif len(parameters) != len(arguments):
            takes = f"{len(parameters) or 'no'} argument{'s' * (len(parameters) != 1)}"
            message = f"`{callee.name.text}` takes {takes}, and gets {len(arguments) or 'none'}"
            if not (isinstance(callee, Module) and callee.chain[0].node.prefix):
                self.error(message, span, "", *declared_here(callee))
            self.skip(arguments)
        else:
            declared = declared_here(callee)
            for parameter, argument in zip(parameters, arguments, strict=True):
                self._argument(argument, parameter, declared)

    def skip(self, arguments: tuple[tree.Expression, ...]) -> None:
        """Finds the errors of arguments whose purpose is unknown. A bare name may be fit for any."""
        for argument in arguments:
            if last_name(argument) and not self.is_standard(argument):
                self.declaration(argument)
            elif not isinstance(argument, tree.TypeName | tree.Name):
                self.value(argument)

    def _argument(self, node: tree.Expression, parameter: Parameter, callee: list[Label]) -> None:
        wanted = parameter.type
        if wanted == UNKNOWN:
            self.skip((node,))
        elif wanted == types.TYPE:
            self._type_argument(node)
        elif isinstance(wanted, Header):
            self._routine_argument(node, wanted, callee)
        elif parameter.mode == "input":
            self.expect(node, wanted, *callee)
        elif self.dialect.copies_parameters:
            self.expect_type(self.place(node), wanted, node.span, *callee)
        elif (found := self.place(node)) not in (wanted, UNKNOWN):
            message = f"an output parameter needs a variable of exactly its type, {wanted}"
            self.error(message, node.span, f"this is {found}", *callee)

    def _type_argument(self, node: tree.Expression) -> None:
        type: Type = INTEGER
        base, dimensions = (node.base, node.dimensions) if isinstance(node, tree.TypeName) else (node, 0)
        if isinstance(base, tree.Attribute):
            module = self.class_named(base.name, "a type after a dot", self.declaration(base))
            type = types.array_of(Instance(module) if module else UNKNOWN, dimensions)
        elif isinstance(node, tree.Name):
            type = named_type(self.analysis, node, self.module)
        elif isinstance(node, tree.TypeName):
            type = resolve_type(self.analysis, node, self.module)
        if not types.fits(type, types.REFERENCE, self.dialect):
            self.error(
                "a formal type takes a class or an array type", node.span, help=advice.BOX * (type in NUMBERS)
            )
        self.analysis.types[node] = type

    def _routine_argument(self, node: tree.Expression, wanted: Header, callee: list[Label]) -> None:
        name = last_name(node)
        if name is None:
            self.error(f"expected the name of a {wanted.kind}", node.span, "", *callee)
        elif declaration := self.declaration(node):
            self.analysis.passed.add(name)
            header = types.header_of(declaration)
            if header is None:
                self.analysis.wrong_kind(name, declaration, f"a {wanted.kind} is needed here")
            elif not types.matches(header, wanted, self.dialect):
                message = f"expected `{wanted}`, and `{declaration.name.text}` is `{header}`"
                self.error(message, node.span, "the headers do not match", *declared_here(declaration))

    def is_standard(self, node: tree.Expression) -> bool:
        return isinstance(node, tree.Name) and bool(self.analysis.standard_forms(node, self.module))

    def standard_call(
        self, node: tree.Node, name: tree.Expression, arguments: tuple[tree.Expression, ...], kind: str
    ) -> Type | None:
        assert isinstance(name, tree.Name)
        forms = self.analysis.standard_forms(name, self.module)
        found = tuple([self.value(argument) for argument in arguments])
        if (forms[0].result is None) != (kind == "procedure"):
            self.error(
                f"`{name.text}` is a standard {'function' if forms[0].result else 'procedure'}", name.span
            )
            return None
        for form in sorted(forms, key=lambda form: form.parameters != found):
            if form.takes(found, self.dialect):
                self.analysis.calls[node] = form
                return found[0] if form.result == types.REFERENCE or found == (UNKNOWN,) else form.result
        takes = " or ".join(", ".join(map(str, form.parameters)) or "nothing" for form in forms)
        self.error(
            f"`{name.text}` takes {takes}", node.span, f"it gets {', '.join(map(str, found)) or 'nothing'}"
        )
        return None

    # Constants

    def constant(self, constant: Constant, use: tree.Name) -> Type:
        """Evaluates a constant when it is first needed, so that their order does not matter."""
        known = self.analysis.types
        # A stack of our own, since no limit holds the number of constants that each need the next.
        pending = [(constant, False)]
        while pending:
            current, is_ready = pending.pop()
            if is_ready:
                Expressions(self.analysis, current.module or self.module)._define(current)
            elif current.name not in known:
                known[current.name] = _UNDER_WAY
                pending += [(current, True), *[(each, False) for each in self._needed_by(current)]]
        if known[constant.name] == _UNDER_WAY:
            message = f"the constant `{constant.name.text}` depends on itself: the constants form a cycle"
            self.error(message, use.span, "", *declared_here(constant))
            return UNKNOWN
        return known[constant.name]

    def _needed_by(self, constant: Constant) -> list[Constant]:
        names = [node for node in tree.walk(constant.value) if isinstance(node, tree.Name)]
        found = [self.analysis.binder.find(constant.module, name) for name in reversed(names)]
        return [each[0] for each in found if each and isinstance(each[0], Constant)]

    def _define(self, constant: Constant) -> None:
        type = self.value(constant.value)
        value = None if type == UNKNOWN else self.evaluate(constant.value)
        self.analysis.types[constant.name] = UNKNOWN if value is None else type
        if value is not None:
            self.analysis.constants[constant] = value

    def evaluate(self, node: tree.Expression) -> values.Value | None:
        """The value of a checked expression that has to be constant."""
        try:
            return constant_value(self.analysis, node)
        except Failed as failure:
            self.error(f"this constant has no value: {failure.fault.value[0]}", node.span)
        except NotConstant as failure:
            self.error("a constant uses only literals, operators and other constants", failure.args[0].span)
        return None


_UNDER_WAY = Basic("under way")


class NotConstant(Exception):
    pass


def constant_value(analysis: Analysis, node: tree.Expression) -> values.Value:
    match node:
        case tree.Literal(_, value):
            return value
        case tree.Parenthesized(inner):
            return constant_value(analysis, inner)
        case tree.Unary(symbol, operand):
            return values.unary(symbol, constant_value(analysis, operand), analysis.dialect)
        case tree.Operation(operands, operators) if operators[0] not in ("is", "in"):
            value = constant_value(analysis, operands[0])
            for symbol, operand in zip(operators, operands[1:], strict=True):
                value = values.binary(symbol, value, constant_value(analysis, operand), analysis.dialect)
            return value
        case tree.Name() if isinstance(constant := analysis.meaning(node), Constant):
            if constant in analysis.constants:
                return analysis.constants[constant]
    raise NotConstant(node)
