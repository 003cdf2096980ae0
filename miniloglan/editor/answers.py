"""The answer to each request of the protocol."""

import re
from contextlib import suppress
from functools import cached_property

from attrs import frozen
from lsprotocol import types as lsp

from miniloglan.base.diagnostics import Refused, visible
from miniloglan.base.source import NOWHERE
from miniloglan.editor import colours, problems, rename
from miniloglan.editor.abilities import Abilities
from miniloglan.editor.completion import offers
from miniloglan.editor.cursor import Cursor, cursor_at, is_only_typing
from miniloglan.editor.hover import hover
from miniloglan.editor.occurrences import Occurrence
from miniloglan.editor.outline import Outline, flat
from miniloglan.editor.positions import Positions
from miniloglan.editor.signatures import signatures
from miniloglan.editor.workspace import Buffer, View, Workspace
from miniloglan.semantics.modules import Module, Variable
from miniloglan.semantics.types import Instance
from miniloglan.syntax import decoding
from miniloglan.syntax.formatter import reformat

APPLY = "loglan.applyFix"


@frozen(slots=False)
class Answers:
    """For one request about an open buffer."""

    workspace: Workspace
    buffer: Buffer
    positions: Positions
    client: Abilities

    @cached_property
    def _view(self) -> View:
        return self.workspace.view(self.buffer.uri)

    def _offset(self, position: lsp.Position) -> int:
        return self.positions.offset(self._view.source, position)

    def _name(self, position: lsp.Position) -> Occurrence | None:
        return self._view.document.names.at(self._view.source, self._offset(position))

    def _cursor(self, position: lsp.Position) -> Cursor | None:
        """It does not wait for the text to be checked again, unless it has to."""
        source = decoding.clean(self.buffer.text, self.buffer.path)
        offset = self.positions.offset(source, position)
        view = self.workspace.view(self.buffer.uri, may_lag=True)
        is_good = is_only_typing(view.source, source, offset)
        is_good = is_good and not view.document.has_stale_includes(self.workspace.unsaved)
        return cursor_at(view if is_good else self._view, source, offset)

    def diagnostics(self) -> list[lsp.Diagnostic]:
        found = self.workspace.diagnostics(self.buffer.uri)
        return [problems.problem(each, self.positions, self.client) for each in found]

    def fixes(self, request: lsp.CodeActionParams) -> list[lsp.CodeAction] | list[lsp.Command]:
        found = problems.fixes(
            self.workspace.diagnostics(self.buffer.uri), request, self.positions, self.client
        )
        if self.client.has("code_action.code_action_literal_support"):
            return found
        return [lsp.Command(each.title, APPLY, arguments=[each.edit]) for each in found]

    def definition(self, request: lsp.DefinitionParams) -> lsp.Location | None:
        found = self._name(request.position)
        if found is None or found.declaration.name.span is NOWHERE:
            return None
        return self.positions.location(found.declaration.name.span)

    def references(self, request: lsp.ReferenceParams) -> list[lsp.Location]:
        found = self._name(request.position)
        return [
            self.positions.location(each.name.span)
            for each in (self._view.document.names.of(found.declaration) if found else ())
            if not each.closes and (request.context.include_declaration or not each.declares)
        ]

    def hover(self, request: lsp.HoverParams) -> lsp.Hover | None:
        found, program = self._name(request.position), self._view.document.program
        if not (found and program):
            return None
        text = "\n".join(map(visible, hover(found, program).split("\n")))
        content = lsp.MarkupContent(lsp.MarkupKind.Markdown, text)
        if not self.client.reads_markdown:
            content = lsp.MarkupContent(lsp.MarkupKind.PlainText, re.sub(r"```\w*\n?|`", "", text).strip())
        return lsp.Hover(content, self.positions.range(found.name.span))

    def completion(self, request: lsp.CompletionParams) -> lsp.CompletionList:
        cursor = self._cursor(request.position)
        items = [
            lsp.CompletionItem(
                each.word,
                kind=self.client.item(each.kind),
                detail=each.detail or None,
                sort_text=f"{rank:06}",
            )
            for rank, each in enumerate(offers(cursor) if cursor else ())
        ]
        return lsp.CompletionList(is_incomplete=False, items=items)

    def signature_help(self, request: lsp.SignatureHelpParams) -> lsp.SignatureHelp | None:
        cursor = self._cursor(request.position)
        forms, argument = signatures(cursor) if cursor else ([], 0)
        counts = self.client.has(
            "signature_help.signature_information.parameter_information.label_offset_support"
        )
        units, shown = self.positions.units, []
        for text, places in (form.parts() for form in forms):
            labels = [
                (units(text[:start]), units(text[:end])) if counts else text[start:end]
                for start, end in places
            ]
            shown.append(lsp.SignatureInformation(text, None, [*map(lsp.ParameterInformation, labels)]))
        return lsp.SignatureHelp(shown, 0, argument) if shown else None

    def semantic_tokens(self, request: lsp.SemanticTokensParams) -> lsp.SemanticTokens:
        return lsp.SemanticTokens(colours.encoded(self._view, self.positions))

    def prepare_rename(self, request: lsp.PrepareRenameParams) -> lsp.Range:
        return self.positions.range(rename.renamable(self._view, self._offset(request.position)).name.span)

    def rename(self, request: lsp.RenameParams) -> lsp.WorkspaceEdit:
        offset = self._offset(request.position)
        return self.positions.changes(rename.rename(self.workspace, self._view, offset, request.new_name))

    def formatting(self, request: lsp.DocumentFormattingParams) -> list[lsp.TextEdit] | None:
        document = self.workspace.document(self.buffer.uri)
        with suppress(Refused):  # the diagnostics say why
            text = decoding.saved_like(reformat(document.text, document.dialect.suffix), document.text)
            everything = lsp.Range(lsp.Position(0, 0), lsp.Position(len(document.source.lines), 0))
            return [] if text == document.text else [lsp.TextEdit(everything, text)]
        return None

    def outline(
        self, request: lsp.DocumentSymbolParams
    ) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation] | None:
        document = self.workspace.document(self.buffer.uri)
        if not document.program:
            return None
        outline = Outline(document.source, document.dialect, self.positions, self.client)
        found = (outline.inside if document.is_part else outline.of)(document.program.analysis.main)
        is_nested = self.client.has("document_symbol.hierarchical_document_symbol_support")
        return found if is_nested else list(flat(found, self.buffer.uri))

    # The hierarchy of prefixes. An item carries the buffer that was asked, as its own file may not be open.

    def hierarchy(self, request: lsp.TypeHierarchyPrepareParams) -> list[lsp.TypeHierarchyItem] | None:
        found = self._name(request.position)
        meant: object = found and found.declaration
        if isinstance(meant, Variable) and isinstance(meant.type, Instance):
            meant = meant.type.module
        return self._items([meant]) if isinstance(meant, Module) else None

    def prefixes(self, request: lsp.TypeHierarchySupertypesParams) -> list[lsp.TypeHierarchyItem]:
        return self._items([each.prefix for each in self._modules_of(request.item) if each.prefix])

    def prefixed(self, request: lsp.TypeHierarchySubtypesParams) -> list[lsp.TypeHierarchyItem]:
        asked = self._modules_of(request.item)
        return self._items([each for module in asked for each in module.extensions if each.prefix is module])

    def _modules_of(self, item: lsp.TypeHierarchyItem) -> list[Module]:
        program = self._view.document.program
        modules = program.analysis.modules.values() if program else ()
        return [each for each in modules if item.data == self._data(each)]

    def _data(self, module: Module) -> dict[str, str]:
        return {"uri": self.buffer.uri, "module": module.path}

    def _items(self, modules: list[Module]) -> list[lsp.TypeHierarchyItem]:
        outline = Outline(self._view.source, self._view.document.dialect, self.positions, self.client)
        return [outline.item(module, self._data(module)) for module in modules]
