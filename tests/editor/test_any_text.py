"""Random edits of generated programs, without a process between. As a campaign: this file, and a count."""

import random
import re
import sys

import pytest
from lsprotocol import types as lsp
from lsprotocol.converters import get_converter

import miniloglan
from miniloglan.editor.abilities import Abilities
from miniloglan.editor.answers import Answers
from miniloglan.editor.document import Document
from miniloglan.editor.positions import Positions
from miniloglan.editor.rename import CannotRename, rename
from miniloglan.editor.workspace import Buffer, Workspace
from miniloglan.fixing import applied
from miniloglan.syntax import tree

SNIPPETS = [*'. ( ) ; " (* *) end begin x unit fi 1 :'.split(), " ", "\n", " (* note *) ", "\n\n", " if "]


def opened(seed):
    language, suffix = [("mini", ".ml"), ("loglan82", ".log")][seed % 2]
    workspace, text = Workspace(), miniloglan.generate(seed, language=language)
    workspace.open(Buffer("a", "a" + suffix, False, "", text))
    return workspace, text, random.Random(seed)


def edited(text, choices):
    start = choices.randrange(len(text))
    if choices.random() < 0.5:  # it stays right
        return text[:start] + text[start:].replace(";", "; " + choices.choice(["", "\n", "(* c *)"]), 1)
    stop = start + choices.choice([0, 0, 1, 5, 40, len(text)])
    return text[:start] + choices.choice(SNIPPETS) + text[stop:]


def facts(document):
    nodes = tree.walk(document.program.syntax.main)
    places = [(type(node), node.span.start, node.span.text, node.span.source.path) for node in nodes]
    return places, [each.render() for each in document.diagnostics]


@pytest.mark.parametrize("seed", range(6))
def test_every_request_has_an_answer_and_kept_trees_change_nothing(seed):
    workspace, text, choices = opened(seed)
    for version in range(6):
        workspace.change("a", now := edited(text, choices), version)
        buffer, name = workspace.buffers["a"], lsp.TextDocumentIdentifier("a")
        line = choices.randrange(now.count("\n") + 1)
        request = lsp.HoverParams(name, lsp.Position(line, choices.randrange(60)))
        for method in "completion signature_help hover definition hierarchy outline semantic_tokens".split():
            answers = Answers(
                workspace, buffer, Positions(buffer, workspace, len), Abilities(lsp.ClientCapabilities())
            )
            CONVERTER.unstructure(getattr(answers, method)(request))
        kept, fresh = workspace.document("a"), Document(now, buffer.path, None, {})
        if fresh.program and not fresh.program.syntax.damage.errors:
            assert facts(kept) == facts(fresh)
            text = now if not fresh.program.warnings else text
        else:
            assert any(each.severity == "error" for each in kept.diagnostics)


CONVERTER = get_converter()


def test_a_unit_is_parsed_once():
    workspace, text, _ = opened(1)
    before = set(workspace.document("a").program.analysis.modules)
    workspace.change("a", "(* new *)\n" + text, 2)
    assert len(before & set(workspace.document("a").program.analysis.modules)) > len(before) / 3


@pytest.mark.parametrize("seed", range(6))
def test_a_rename_never_changes_what_a_program_prints(seed):
    workspace, text, choices = opened(seed)
    view = workspace.view("a")

    def outcome(text):
        ran = miniloglan.run(miniloglan.loads(text, view.source.path), engine="machine")
        return ran.text, ran.status

    declared = [each.name for each in view.document.names if each.declares]
    expected, words = outcome(text), re.findall(r"[a-zA-Z]\w*", " ".join(name.text for name in declared))
    for word in "quite_new", *choices.choices(words, k=3):
        try:
            edits = rename(workspace, view, choices.choice(declared).span.start, word)
        except CannotRename:
            assert word != "quite_new"
        else:
            assert outcome(applied(view.source, edits)) == expected


if __name__ == "__main__":
    for seed in range(100, 100 + int(sys.argv[1])):
        print(seed, end=" ", flush=True)
        test_every_request_has_an_answer_and_kept_trees_change_nothing(seed)
        test_a_rename_never_changes_what_a_program_prints(seed)
