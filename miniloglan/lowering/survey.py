"""One reading of a checked program, for whom its texts may call, and what they make and kill."""

from collections.abc import Iterator
from functools import cached_property

from miniloglan.semantics import types
from miniloglan.semantics.analysis import Analysis, last_name
from miniloglan.semantics.binding import overrider
from miniloglan.semantics.modules import Module
from miniloglan.syntax import tree

# What a call names: a module, perhaps a virtual one, or the shape of a formal procedure's header.
Callee = Module | types.Header


class Survey:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.modules = list(analysis.modules.values())
        self.sizes = dict.fromkeys(self.modules, 1)
        # The modules that can have a record of their own: all but the classes that no `new` names.
        self.concrete = {module for module in self.modules if not module.is_class}
        self.passed: dict[Module, None] = {}
        self.indirect: set[tuple[Callee, types.Header]] = set()
        self.named_by_this: set[Module] = set()
        self.killed: set[types.Type] = set()
        self.switches = any(module.is_coroutine for module in self.modules)
        self.draws = analysis.draws
        self.has_processes = any(module.is_process for module in self.modules)
        self.opens_files = self.winds = self.enables = False
        self.returning_masks: set[Module] = set()
        self._candidates: dict[Callee, tuple[Module, ...]] = {}
        for module in self.modules:
            for node in own_nodes(module.node):
                self.sizes[module] += 1
                self._note(node, module)

    def _note(self, node: tree.Node, module: Module) -> None:
        analysis = self.analysis
        if isinstance(header := analysis.calls.get(node), types.Header):
            if is_indirect(callee := self.callee(parts_of_call(node)[0], header)):
                self.indirect.add((callee, header))
            return
        match node:
            case tree.Name():
                if node in analysis.passed and isinstance(routine := analysis.meaning(node), Module):
                    self.passed[routine] = None
            case tree.New(name) if isinstance(made := analysis.meaning(name), Module):
                self.concrete.add(made)
            case tree.This(name) if isinstance(named := analysis.meaning(name), Module):
                self.named_by_this.add(named)
            case tree.Command("kill", (victim,)):
                self.killed.add(analysis.types[victim])
            case tree.Command("wind"):
                self.winds = True
            case tree.Command("open"):
                self.opens_files = True
            case tree.Command("attach" | "detach"):
                self.switches = True
            case tree.Command(word) if word in ("resume", "stop", *tree.MASK_WORDS):
                self.has_processes = True
                self.enables |= word == "enable"
            case tree.MaskedReturn():
                self.has_processes = self.enables = True
                self.returning_masks.add(module)

    def callee(self, target: tree.Expression, header: types.Header) -> Callee:
        meant = self.analysis.meaning(target)
        return meant if isinstance(meant, Module) else types.shape(header, self.analysis.dialect)

    def candidates(self, callee: Callee) -> tuple[Module, ...]:
        """The modules that a call may run."""
        if callee not in self._candidates:
            if isinstance(callee, types.Header):
                found = self.passed_by_shape.get(callee, [])
            elif callee.node.virtual:
                assert callee.enclosing
                found = [overrider(callee, each) for each in self.instances(callee.enclosing)]
            else:
                found = [callee]
            self._candidates[callee] = tuple(dict.fromkeys(found))
        return self._candidates[callee]

    @cached_property
    def passed_by_shape(self) -> dict[types.Header, list[Module]]:
        found: dict[types.Header, list[Module]] = {}
        for routine in self.passed:
            header = types.header_of(routine)
            assert header
            found.setdefault(types.shape(header, self.analysis.dialect), []).extend(self.candidates(routine))
        return found

    @cached_property
    def shape_numbers(self) -> dict[types.Header, int]:
        """From 1, so that 0 is a shape that no passed routine has."""
        return {shape: number for number, shape in enumerate(self.passed_by_shape, 1)}

    @cached_property
    def shape_of_passed(self) -> dict[Module, int]:
        passed = self.passed_by_shape.items()
        return {routine: self.shape_numbers[shape] for shape, routines in passed for routine in routines}

    def instances(self, layer: Module) -> list[Module]:
        """The modules of the records that can have this layer."""
        return [module for module in layer.extensions if module in self.concrete]


def is_indirect(callee: Callee) -> bool:
    return isinstance(callee, types.Header) or callee.node.virtual


def parts_of_call(node: tree.Node) -> tuple[tree.Name | tree.Attribute, tuple[tree.Expression, ...]]:
    """What a call names, and its arguments."""
    target, arguments = (
        (node.target, node.arguments) if isinstance(node, tree.Call | tree.Apply) else (node, ())
    )
    assert isinstance(target, tree.Name | tree.Attribute) and last_name(target)
    return target, arguments


def own_nodes(module: tree.Module) -> Iterator[tree.Node]:
    """The nodes of a module's body. Of a block in it, those are the block itself and its arguments."""
    pending: list[tree.Node] = list(module.body)
    while pending:
        yield (node := pending.pop())
        pending += node.arguments if isinstance(node, tree.Module) else tree.children(node)
