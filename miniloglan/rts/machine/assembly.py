"""Makes functions of a routine's pieces, now that it is known where each temporary has to live.

One that a single piece uses is a local of it. Any other gets a cell, after those of the record's layers.
"""

import re
from collections import Counter
from textwrap import indent

from miniloglan.ir import code
from miniloglan.ir.layout import LINKAGE
from miniloglan.rts.machine.expressions import Expressions
from miniloglan.rts.machine.state import bytes_of

_TEMP, _REGISTER = re.compile(r"\bt[0-9]+\b"), re.compile(r"\bd([0-9]+)\b")
# How a first piece does without its record.
_WITHOUT_RECORD = {"R[1]": "C", "R[3]": "L", "R[4]": "C[4] + <bytes>"} | {
    f"{name}(R,": f"{name}([None, C]," for name in ("fail", "fail_index", "step")
}


class Assembly(Expressions):
    """The first piece takes the caller `C`, the static link `L` and the parameters, and makes the record."""

    def __init__(self, routine: code.Routine, observed: bool) -> None:
        super().__init__(routine, observed)
        self.pieces: dict[str, list[str]] = {f"enter{routine.number}": []}
        self.sites: dict[str, int] = {}
        self.parameters = {self.text(each): f"p{index}" for index, each in enumerate(routine.parameters)}
        self.heading = ", ".join(["C", "L", *self.parameters.values()])
        self.enters_again = False

    def assembled(self) -> str:
        (entry, first), *others = ((name, "\n".join(lines)) for name, lines in self.pieces.items())
        in_first = {*_TEMP.findall(first), *self.parameters}
        uses = Counter(
            temp for temps in (in_first, *[set(_TEMP.findall(body)) for _, body in others]) for temp in temps
        )
        shared = [temp for temp in self.temps.values() if uses[temp] > 1]
        size = self.routine.layout.size if self.routine.layout else len(LINKAGE)
        cells = {temp: f"R[{address}]" for address, temp in enumerate(shared, size)}
        first = (
            self._first(first, cells)
            if self.needs_record
            else self._first_without_record(first, shared, in_first)
        )
        functions = {
            f"{entry}({self.heading})": " while True:\n" + indent(first, " ") if self.enters_again else first
        }
        functions |= {f"{name}(R)": self._loads(body) + _renamed(body, cells) for name, body in others}
        results = "".join(f" global v{index}\n" for index in range(len(self.routine.results)))
        lines = [f"def {heading}:\n{results}{body}" for heading, body in functions.items()]
        lines += [f"{name}.site = {site}" for name, site in self.sites.items()]
        return "\n".join(lines).replace("<bytes>", str(bytes_of(size + len(shared))))

    def _first(self, text: str, cells: dict[str, str]) -> str:
        """A parameter that the piece does not change is read from its local."""
        opening, _, body = text.partition("\n")
        opening = opening.replace("<cells>", "".join(f", {self.parameters.get(temp)}" for temp in cells))
        locals = {t: name for t, name in self.parameters.items() if t not in cells or f" {t} = " not in body}
        return f"{_renamed(opening, self.parameters)}\n{self._loads(body)}{_renamed(body, cells | locals)}"

    def _first_without_record(self, text: str, shared: list[str], in_first: set[str]) -> str:
        """The record is made only where the piece is cut, so a leaf of the calls has none."""
        opening, _, body = text.partition("\n")
        rest = opening.removeprefix(" R = [None").replace(
            "<cells>", "".join(f", {t if t in in_first else None}" for t in shared)
        )
        assigned = {*re.findall(r"(?m)^ (t[0-9]+) = ", body.partition("R[0]")[0]), *self.parameters}
        body = (
            "".join(f" {temp} = None\n" for temp in shared if temp in in_first and temp not in assigned)
            + body
        )
        body = re.sub(r"R\[0\] = (\w+)", lambda found: f"R = [{found[1]}{rest}", self._loads(body) + body)
        for old, new in _WITHOUT_RECORD.items():
            body = body.replace(old, new)
        return _renamed(body, self.parameters)

    def _loads(self, body: str) -> str:
        """Each piece loads the registers that it uses, and those that they are found from."""
        needed, lines = set(_REGISTER.findall(body)), []
        for number, load in reversed(self.routine.loads.items()):
            if str(number) in needed:
                lines.append(f" d{number} = {self.text(load)}\n")
                needed.update(_REGISTER.findall(lines[-1]))
        return "".join(reversed(lines))


def _renamed(text: str, names: dict[str, str]) -> str:
    return _TEMP.sub(lambda found: names.get(found[0], found[0]), text)
