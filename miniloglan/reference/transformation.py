"""Turns classes and prefixes into procedures (the report's 1.7, Theorem 1).

A class K becomes a procedure of one formal procedure, and `inner` calls that with all of K's members. What K
prefixes becomes the actual procedure, whose parameters stand for those members:

    K: class D begin S1 inner S2 end      K: proc(K_f); D begin S1 call K_f(members) S2 end
    n: K block D begin S end              n: block n_g: proc(members); D begin S end; begin call K(n_g) end

The variables of D stay outside `n_g`, so that they keep their values when `inner` runs again. A constant
cannot be passed, so all constants move to the main block.
"""

from attrs import evolve

from miniloglan.reference.declarations import Declarer, formals, is_class
from miniloglan.reference.kinds import header_of
from miniloglan.reference.renaming import Text, title
from miniloglan.reference.rewriting import Rewriter, Statements, is_inner, way_to_inner
from miniloglan.reference.spelling import source_of
from miniloglan.syntax import tree

_ANY_PROCEDURE = tree.Group((), tree.Header("procedure", bare=True))


def transform(program: tree.Program) -> str:
    transformer = _Transformer(Text(program))
    main = transformer.module(transformer.text.main)
    return source_of(evolve(main, declarations=(*transformer.constants, *main.declarations)))


class _Transformer(Rewriter):
    def __init__(self, text: Text) -> None:
        self.text = text
        self.constants: list[tree.Constants] = []
        # The parameter that stands for each member of a prefix here, and the call that stands for `inner`.
        self.parameters: dict[str, tree.Name] = {}
        self.inner: Statements = ()

    def name(self, node: tree.Name) -> tree.Name:
        return self.parameters.get(node.key, node)

    def statement(self, node: tree.Statement) -> Statements:
        if isinstance(node, tree.NewStatement):
            return (self.module(tree.Module("block", node.label, node.new.name)),)
        return self.inner if is_inner(node) else super().statement(node)

    def module(self, node: tree.Module) -> tree.Module:
        outer = self.parameters, self.inner
        prefix = node.prefix and self.name(node.prefix)
        inherited = self._members(node.prefix) if node.prefix else []
        self.parameters = self.parameters | {
            name.key: tree.Name(self.text.fresh(name.text)) for name, _ in inherited
        }
        if is_class(node):
            node = self._as_procedure(node)
        self.constants += [each for each in node.declarations if isinstance(each, tree.Constants)]
        declarations = [
            self.declaration(each) for each in node.declarations if not isinstance(each, tree.Constants)
        ]
        body = self.statements(node.body)
        if prefix:
            name = self._new_name(node, "g")
            parameters = tuple([_parameter(self.name(member), declarer) for member, declarer in inherited])
            modules = tuple([each for each in declarations if isinstance(each, tree.Module)])
            declarations = [each for each in declarations if isinstance(each, tree.Variables)]
            declarations.append(tree.Module("procedure", name, None, parameters, None, modules, body))
            body = (tree.Call(prefix, (name,)),)
        self.parameters, self.inner = outer
        return evolve(node, prefix=None, declarations=tuple(declarations), body=body)

    def _as_procedure(self, node: tree.Module) -> tree.Module:
        assert node.name
        formal, members = self._new_name(node, "f"), self._members(node.name)
        specs = tuple([_spec(_parameter(name, declarer)) for name, declarer in members])
        self.inner = (tree.Call(formal, tuple([self.name(name) for name, _ in members])),)
        body = node.body if way_to_inner(node.body) else (*node.body, tree.Command("inner"))
        parameter = tree.Group((formal,), tree.Header("procedure", specs))
        return evolve(node, kind="procedure", parameters=(parameter,), body=body)

    def _members(self, class_name: tree.Name) -> list[tuple[tree.Name, Declarer]]:
        members = self.text.members(class_name).values()
        return [(name, node) for name, node in members if not isinstance(node, tree.Definition)]

    def _new_name(self, node: tree.Module, ending: str) -> tree.Name:
        word = title(node)
        return tree.Name(self.text.fresh(f"{'block' * word[0].isdigit()}{word}_{ending}"))


def _parameter(name: tree.Name, member: Declarer) -> tree.Group:
    """The formal that takes a member of a class."""
    if isinstance(member, tree.Group):
        return tree.Group((name,), member.type, "output")
    if not (header := header_of(member)):
        return tree.Group((name,), tree.Header("procedure", (_ANY_PROCEDURE,)))
    specs = tuple([_spec(group) for group in formals(header)])
    return tree.Group(
        (name,), tree.Header("function" if header.result else "procedure", specs, header.result)
    )


def _spec(parameter: tree.Group) -> tree.Group:
    if isinstance(parameter.type, tree.Header):
        return tree.Group((), tree.Header(parameter.type.kind, bare=True))
    return tree.Group((), parameter.type, parameter.mode)
