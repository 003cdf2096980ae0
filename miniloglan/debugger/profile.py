"""What `shares` needs for a profile: the places of a program in words, and the machine's samples."""

from collections import Counter
from collections.abc import Mapping
from functools import cache
from itertools import takewhile
from random import Random

from miniloglan.base.diagnostics import visible
from miniloglan.base.options import Options
from miniloglan.base.source import Source
from miniloglan.debugger import shares
from miniloglan.debugger.wording import title
from miniloglan.ir.code import HIDDEN, Code
from miniloglan.rts.machine.state import DLD, Record, State, site_of
from miniloglan.rts.machine.watch import Watch
from miniloglan.semantics.modules import Module

_LONGEST_LINE = 70
_SAMPLES_AT_ONE_PACE, _DEEPEST_SAMPLED = 4096, 100


class Sampled(State):
    """A machine that samples its statements: each at first, and then ever fewer, at uneven distances."""

    def __init__(self, code: Code, options: Options, watch: Watch | None) -> None:
        super().__init__(code, options, watch)
        self.samples: shares.Samples = Counter()
        self.steps = self._sampled = self._due = 0
        self._random = Random(0)

    def step(self, record: Record, site: int) -> None:
        super().step(record, site)
        self.steps += 1
        if self.steps > self._due:
            chain = [site]
            while (record := record[DLD]) and len(chain) < _DEEPEST_SAMPLED:
                chain.append(site_of(record))
            self.samples[tuple(chain)] += self.steps - self._sampled
            self._sampled = self.steps
            self._due = self.steps + self._random.randint(0, self.steps // _SAMPLES_AT_ONE_PACE)


def of_steps(state: Sampled) -> str:
    heading = f"\nprofile: {state.steps:,} steps on the machine; the shares are of steps, not of time\n"
    known = places(state.code, {site: site for site in range(len(state.code.sites))})
    return heading + shares.tables(state.samples, known) if state.steps else heading


def places(code: Code, sites: Mapping[int, int]) -> shares.Places:
    """`sites` has the code's site for each number by which the samples know one."""
    unit, line = cache(_unit), cache(_line)
    spans = {
        number: (code.texts[site], code.sites[site].span) for number, site in sites.items() if site != HIDDEN
    }
    return {
        number: (unit(text), line(span.source, span.line), span.source.in_library)
        for number, (text, span) in spans.items()
    }


def _unit(unit: Module) -> shares.Row:
    """With the classes around it, since many have a routine of one name."""
    around = list(takewhile(lambda each: each.is_class, unit.enclosing.outward())) if unit.enclosing else []
    span = unit.name.span
    home = "in the library" if span.source.in_library else f"{span.source.path}:{span.line}"
    return ".".join(map(title, [*reversed(around), unit])), visible(home)


def _line(source: Source, number: int) -> shares.Row:
    text = source.lines[number - 1].strip()
    text = text if len(text) <= _LONGEST_LINE else text[: _LONGEST_LINE - 1] + "…"
    return visible(f"{source.path}:{number}"), visible(text)
