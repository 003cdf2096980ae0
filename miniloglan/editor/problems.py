"""Diagnostics and their fixes, as the protocol has them."""

from collections.abc import Sequence

from lsprotocol import types as lsp

from miniloglan.base.diagnostics import Diagnostic, visible
from miniloglan.base.source import NOWHERE
from miniloglan.editor.abilities import Abilities
from miniloglan.editor.positions import Positions
from miniloglan.fixing import compatible

FIX_ALL = lsp.CodeActionKind.SourceFixAll


def problem(diagnostic: Diagnostic, positions: Positions, client: Abilities) -> lsp.Diagnostic:
    lines = [diagnostic.message, diagnostic.label, diagnostic.help and f"help: {diagnostic.help}"]
    related = [label for label in diagnostic.related if label.span is not NOWHERE]
    made = lsp.Diagnostic(positions.range(diagnostic.span), "", source="loglan", code=diagnostic.name or None)
    made.severity = lsp.DiagnosticSeverity[diagnostic.severity.capitalize()]
    if client.has("publish_diagnostics.related_information"):
        made.related_information = [
            lsp.DiagnosticRelatedInformation(positions.location(label.span), visible(label.text))
            for label in related
        ]
    else:
        lines += [f"{label.span}: {label.text}" for label in related]
    tags = client.has("publish_diagnostics.tag_support.value_set") or ()
    if diagnostic.name in ("unused", "unreachable") and lsp.DiagnosticTag.Unnecessary in tags:
        made.tags = [lsp.DiagnosticTag.Unnecessary]
    made.message = "\n".join(visible(line) for line in lines if line)
    return made


def fixes(
    diagnostics: Sequence[Diagnostic], wanted: lsp.CodeActionParams, positions: Positions, client: Abilities
) -> list[lsp.CodeAction]:
    """One for each diagnostic on the lines that are asked about, and one for all in the file."""
    first, last = wanted.range.start.line, wanted.range.end.line
    actions = []
    for each in diagnostics:
        if each.fix and any(first <= line - 1 <= last for _, line in each.span.lines()):
            shown, edit = [problem(each, positions, client)], positions.changes(each.fix)
            actions.append(lsp.CodeAction(_title(each), lsp.CodeActionKind.QuickFix, shown, True, edit=edit))
    own = compatible(each for each in diagnostics if each.fix and each.fix[0].span.source is each.span.source)
    if own and (wanted.context.only or (actions and len(own) > 1)):
        edit = positions.changes(edit for each in own for edit in each.fix)
        actions.append(lsp.CodeAction("Mend all that has a certain cure", FIX_ALL, edit=edit))
    only = wanted.context.only
    return [
        each for each in actions if not only or any(each.kind in (kind, kind + ".fixAll") for kind in only)
    ]


def _title(diagnostic: Diagnostic) -> str:
    written = [f"`{' '.join(edit.text.split())}`" for edit in diagnostic.fix if edit.text.strip()]
    removed = [f"`{' '.join(edit.span.text.split())}`" for edit in diagnostic.fix]
    return visible(f"Write {' and '.join(written)}" if written else f"Remove {' and '.join(removed)}")[:100]
