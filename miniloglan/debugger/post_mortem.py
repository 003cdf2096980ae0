"""The variables of a failed run, as the end of its report."""

from collections import Counter
from collections.abc import Iterator

from miniloglan.base.diagnostics import visible
from miniloglan.base.faults import INNERMOST_SHOWN
from miniloglan.debugger.wording import Wording, own_variables, title
from miniloglan.ir.code import Code
from miniloglan.rts.machine.inspection import Inspector, Named
from miniloglan.rts.machine.state import DLS, ID, Record
from miniloglan.rts.remains import MOST_AROUND, Chain, Remains
from miniloglan.semantics.modules import Module
from miniloglan.syntax.tree import key_of

MOST_VARIABLES = 100
# The objects and rows in an array are opened too, while that takes no more characters than this.
_LONGEST_OPENED = 200


def post_mortem(remains: Remains, code: Code) -> str:
    return "".join(f"{line}\n" for line in _Report(remains, code).lines())


class _Report:
    """Each record is shown once. The objects of a class are numbered as they come to be mentioned."""

    def __init__(self, remains: Remains, code: Code) -> None:
        self.remains, self.code, self.inspector = remains, code, Inspector(code)
        self.wording = Wording(self.inspector, self._name_of)
        self.chains = list({id(chain.coroutine): chain for chain in remains.chains if chain.frames}.values())
        self._names: dict[int, str] = {}
        self._counts: Counter[str] = Counter()
        self._shown: set[int] = set()
        self._active = {id(record) for chain in self.chains for record, _ in _unfolded(chain) if record}

    def lines(self) -> Iterator[str]:
        for chain in self.chains:
            yield from ("", f"variables of {self._owner(chain)}:")
            for record, site in _unfolded(chain):
                if not record:
                    yield f"  ... {site} more activations"
                elif module := self.inspector.module_of(record):
                    yield from self._activation(record, module, site)

    def _owner(self, chain: Chain) -> str:
        process = f"process {self._name_of(chain.process)}" if chain.process[ID] else ""
        if chain.coroutine[ID] == self.code.main.number:
            return process or "the main program"
        return f"coroutine {self._name_of(chain.coroutine)}" + f" in {process}" * bool(process)

    def _activation(self, record: Record, module: Module, site: int) -> Iterator[str]:
        yield f"  {self._heading(record, module)} at {visible(str(self.code.sites[site].span))}"
        yield from self._variables(record, module)
        for _ in range(MOST_AROUND):
            if not (outer := self.inspector.module_of(record := record[DLS])) or id(record) in self._active:
                break
            if lines := list(self._variables(record, outer)):
                yield from (f"  {self._heading(record, outer)}, around it", *lines)

    def _heading(self, record: Record, module: Module) -> str:
        return self._name_of(record) if module.is_class else title(module)

    def _variables(self, record: Record, module: Module) -> Iterator[str]:
        if id(record) in self._shown:
            return
        self._shown.add(id(record))
        indent = "    " + "  " * bool(module.prefix)
        for layer in reversed(module.chain):
            variables = self._told(record, module, layer)
            if variables and module.prefix:
                yield f"    layer {title(layer)}"
            for each in variables[:MOST_VARIABLES]:
                yield f"{indent}{visible(each.name)} = {self._value(each)}"
            if len(variables) > MOST_VARIABLES:
                yield f"{indent}... {len(variables) - MOST_VARIABLES} more variables"

    def _told(self, record: Record, module: Module, layer: Module) -> list[Named]:
        """Of the library's variables, only those that it offers to a block or a routine that it prefixes."""
        variables = own_variables(self.inspector, record, layer)
        if not layer.node.span.source.in_library:
            return variables
        if module.is_class or module.node.span.source.in_library:
            return []
        kept = {key for each in module.chain for key in each.protections.get("hidden", ())}
        return [each for each in variables if key_of(each.name) not in kept]

    def _value(self, named: Named) -> str:
        if self.inspector.is_array(named.value):
            trial = Wording(self.inspector, lambda record: "object#1")  # it must give out no numbers
            if len(trial.value(named.value, named.type, depth=2)) <= _LONGEST_OPENED:
                return self.wording.value(named.value, named.type, depth=2)
        return self.wording.value(named.value, named.type)

    def _name_of(self, record: Record) -> str:
        if id(record) not in self._names:
            name = title(self.code.shapes[record[ID]].module)
            self._counts[name] += 1
            self._names[id(record)] = f"{name}#{self.remains.process_number(record) or self._counts[name]}"
        return self._names[id(record)]


def _unfolded(chain: Chain) -> list[tuple[Record, int]]:
    """Folded as the report's chain is: no record, and a count, stand for the middle."""
    if hidden := chain.length - len(chain.frames):
        return [*chain.frames[:INNERMOST_SHOWN], ([], hidden + 1), *chain.frames[INNERMOST_SHOWN + 1 :]]
    return chain.frames
