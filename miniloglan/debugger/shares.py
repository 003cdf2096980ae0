"""The shares that units and lines have of a run, from samples of its chain of activations.

The library's time goes to the routine that the program called, and to the program's line that called it.
This needs only plain data, so a cached run can make its profile without reading the source.
"""

from collections import Counter

# Each is a chain of sites, the innermost first, with its weight.
Samples = Counter[tuple[int, ...]]
# A unit's name and its home, or a line's place and its text.
Row = tuple[str, str]
# For each site: its unit, its line, and whether it is in the library.
Places = dict[int, tuple[Row, Row, bool]]

MOST_ROWS = 20
_LEAST_SHARE = 0.001
_FEW_NANOSECONDS = 25_000_000


def of_time(samples: Samples, places: Places) -> str:
    """The weights are nanoseconds."""
    if not (whole := sum(weight for chain, weight in samples.items() if not places.keys().isdisjoint(chain))):
        return "\nprofile: the run was too short to be sampled\n"
    warning = "; so short a run gives only rough shares" * (whole < _FEW_NANOSECONDS)
    return f"\nprofile: {whole / 1e9:.3f} s of processor time{warning}\n" + tables(samples, places)


def tables(samples: Samples, places: Places) -> str:
    own: Counter[Row] = Counter()
    total: Counter[Row] = Counter()
    lines: Counter[Row] = Counter()
    library = {site for site, (_, _, in_library) in places.items() if in_library}
    for chain, weight in samples.items():
        if sites := _counted(list(filter(places.__contains__, chain)), library):
            own[places[sites[0]][0]] += weight
            total.update(dict.fromkeys([places[site][0] for site in dict.fromkeys(sites)], weight))
            lines[places[next((site for site in sites if site not in library), sites[0])][1]] += weight
    whole = own.total()
    ranked = sorted(total, key=lambda unit: (-own[unit], -total[unit]))
    units = [unit for unit in ranked if total[unit] >= whole * _LEAST_SHARE][:MOST_ROWS]
    hottest = [line for line, weight in lines.most_common(MOST_ROWS) if weight >= whole * _LEAST_SHARE]
    rows = ["", "    own   total  unit"]
    rows += _aligned({each: f"{own[each] / whole:7.1%} {total[each] / whole:7.1%}" for each in units})
    rows += ["", "    own  line"]
    rows += _aligned({each: f"{lines[each] / whole:7.1%}" for each in hottest})
    return "".join(f"{row}\n" for row in rows)


def _counted(chain: list[int], library: set[int]) -> list[int]:
    """Without what the library has called for itself."""
    if library.isdisjoint(chain):
        return chain
    callers = [*chain[1:], None]
    return [site for site, caller in zip(chain, callers, strict=True) if not {site, caller} <= library]


def _aligned(shares: dict[Row, str]) -> list[str]:
    width = max([len(left) for left, _ in shares], default=0)
    return [f"{share}  {left:{width}}  {right}" for (left, right), share in shares.items()]
