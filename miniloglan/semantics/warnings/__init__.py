"""Warnings of what is allowed, but likely a mistake. Each says only what holds in every run."""

from miniloglan.base.diagnostics import Diagnostic
from miniloglan.semantics.analysis import Analysis
from miniloglan.semantics.warnings import counters, declarations, flow
from miniloglan.semantics.warnings.uses import Uses


def likely_mistakes(analysis: Analysis) -> list[Diagnostic]:
    """The library is used in part by nature, so nothing is said of it."""
    uses = Uses(analysis)
    found = list(counters.warnings(uses))
    for module in analysis.modules.values():
        if not module.node.span.source.in_library:
            found += [*declarations.warnings(module, uses), *flow.warnings(module, uses)]
    return [each for each in found if not each.span.source.in_library]
