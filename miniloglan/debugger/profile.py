"""The shares that units and lines have of a run, from samples of its chain of activations.

The library's time goes to the routine that the program called, and to the program's line that called it.
"""

from collections import Counter
from itertools import takewhile
from random import Random

from miniloglan.base.diagnostics import visible
from miniloglan.base.options import Options
from miniloglan.base.source import Source
from miniloglan.debugger.wording import title
from miniloglan.ir.code import Code
from miniloglan.rts.machine.state import DLD, Record, State, site_of
from miniloglan.rts.machine.watch import Watch
from miniloglan.semantics.modules import Module

# Each is a chain of sites, the innermost first, with its weight.
Samples = Counter[tuple[int, ...]]

MOST_ROWS = 20
_LEAST_SHARE = 0.001
_LONGEST_LINE = 70
_FEW_NANOSECONDS = 25_000_000
_SAMPLES_AT_ONE_PACE, _DEEPEST_SAMPLED = 4096, 100


class Sampled(State):
    """A machine that samples its statements: each at first, and then ever fewer, at uneven distances."""

    def __init__(self, code: Code, options: Options, watch: Watch | None) -> None:
        super().__init__(code, options, watch)
        self.samples: Samples = Counter()
        self.steps = self._sampled = self._due = 0
        self._random = Random(0)

    def step(self, record: Record, site: int) -> None:
        super().step(record, site)
        self.steps += 1
        if self.steps > self._due:
            chain = [site]
            while (record := record[DLD]) and len(chain) < _DEEPEST_SAMPLED:
                chain.append(site_of(record))
            self.samples[tuple(filter(None, chain))] += self.steps - self._sampled
            self._sampled = self.steps
            self._due = self.steps + self._random.randint(0, self.steps // _SAMPLES_AT_ONE_PACE)


def of_time(samples: Samples, code: Code) -> str:
    """The weights are nanoseconds."""
    if not (whole := sum(weight for chain, weight in samples.items() if chain)):
        return "\nprofile: the run was too short to be sampled\n"
    warning = "; so short a run gives only rough shares" * (whole < _FEW_NANOSECONDS)
    return f"\nprofile: {whole / 1e9:.3f} s of processor time{warning}\n" + _tables(samples, code)


def of_steps(state: Sampled) -> str:
    heading = f"\nprofile: {state.steps:,} steps on the machine; the shares are of steps, not of time\n"
    return heading + _tables(state.samples, state.code) if state.steps else heading


def _tables(samples: Samples, code: Code) -> str:
    own: Counter[Module] = Counter()
    total: Counter[Module] = Counter()
    lines: Counter[tuple[Source, int]] = Counter()
    for chain, weight in samples.items():
        if chain:
            units, site = _attributed(chain, code)
            own[units[0]] += weight
            total.update(dict.fromkeys(units, weight))
            lines[code.sites[site].span.source, code.sites[site].span.line] += weight
    whole = own.total()
    ranked = sorted(total, key=lambda unit: (-own[unit], -total[unit]))
    units = [unit for unit in ranked if total[unit] >= whole * _LEAST_SHARE][:MOST_ROWS]
    hottest = [
        (line, weight) for line, weight in lines.most_common(MOST_ROWS) if weight >= whole * _LEAST_SHARE
    ]
    rows = ["", "    own   total  unit"]
    rows += _aligned(
        [
            (f"{own[each] / whole:7.1%} {total[each] / whole:7.1%}  {_name(each)}", _home(each))
            for each in units
        ]
    )
    rows += ["", "    own  line"]
    rows += _aligned(
        [
            (f"{weight / whole:7.1%}  {source.path}:{line}", _text(source, line))
            for (source, line), weight in hottest
        ]
    )
    return "".join(f"{row}\n" for row in rows)


def _attributed(chain: tuple[int, ...], code: Code) -> tuple[list[Module], int]:
    """The units on a chain, without those that the library has called for itself; and the line to blame."""
    of_library = [code.sites[site].span.source.in_library for site in chain]
    called_by_library = [*of_library[1:], False]
    kept = [
        site
        for site, inner, outer in zip(chain, of_library, called_by_library, strict=True)
        if not (inner and outer)
    ]
    blamed = next((site for site in kept if not code.sites[site].span.source.in_library), kept[0])
    return [code.texts[site] for site in kept], blamed


def _name(unit: Module) -> str:
    """With the classes around it, since many have a routine of one name."""
    around = (
        [] if not unit.enclosing else list(takewhile(lambda each: each.is_class, unit.enclosing.outward()))
    )
    return ".".join(map(title, [*reversed(around), unit]))


def _home(unit: Module) -> str:
    span = unit.name.span
    return "in the library" if span.source.in_library else f"{span.source.path}:{span.line}"


def _text(source: Source, line: int) -> str:
    text = source.lines[line - 1].strip()
    return text if len(text) <= _LONGEST_LINE else text[: _LONGEST_LINE - 1] + "…"


def _aligned(rows: list[tuple[str, str]]) -> list[str]:
    width = max([len(left) for left, _ in rows], default=0)
    return [visible(f"{left:{width}}  {right}") for left, right in rows]
