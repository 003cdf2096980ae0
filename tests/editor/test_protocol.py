"""What the protocol asks of a server, whatever the language."""

import json
import re
import subprocess

from editor.editing import COMMAND, Client, Tab
from lsprotocol import types as lsp

PLACE = {"textDocument": {"uri": "untitled:a"}, "position": {"line": 0, "character": 0}}


def converse(*messages):
    """The exit status, and each answer's error code or result."""
    bodies = [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages]
    data = b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)
    ended = subprocess.run([*COMMAND, "--stdio"], input=data, capture_output=True, timeout=120)
    answers = [
        json.loads(body) for body in re.split(rb"Content-Length.*?\r\n\r\n", ended.stdout, flags=re.S)[1:]
    ]
    assert b"Traceback" not in ended.stderr
    return ended.returncode, {
        each.get("id"): each["error"]["code"] if "error" in each else each.get("result") for each in answers
    }


def test_every_request_is_answered():
    opening = {"textDocument": {"uri": "untitled:a", "languageId": "loglan82", "version": 1, "text": "x"}}
    status, answers = converse(
        {"id": "early", "method": "textDocument/hover", "params": PLACE},
        {"id": "first", "method": "initialize", "params": {"capabilities": {}, "processId": None}},
        {"id": "again", "method": "initialize", "params": {"capabilities": {}, "processId": None}},
        {"id": "unopened", "method": "textDocument/completion", "params": PLACE},
        {"id": "unknown", "method": "textDocument/nonsense", "params": PLACE},
        {"id": "ill formed", "method": "textDocument/hover", "params": {"position": 3}},
        {"id": "last", "method": "shutdown"},
        {"method": "textDocument/didOpen", "params": opening},
        {"id": "late", "method": "textDocument/hover", "params": PLACE},
        {"method": "exit"},
    )
    assert answers.pop("first")["capabilities"]["renameProvider"] is True
    assert status == 0
    assert answers == {
        **{"early": -32002, "again": -32600, "unknown": -32601, "ill formed": -32602, "late": -32600},
        **{"unopened": None, "last": None},
    }


def test_the_server_ends_with_its_input():
    assert converse() == (1, {})


def test_a_client_that_claims_nothing_gets_the_first_forms(tmp_path):
    (tmp_path / "part.inc").write_text("unit q: procedure(a, b: real); end;")
    client, edits = Client(abilities={}, root=tmp_path), []

    @client.feature(lsp.WORKSPACE_APPLY_EDIT)
    def apply(request):
        edits.append(request.edit)
        return lsp.ApplyWorkspaceEditResult(True)

    try:
        text = 'program p; #include "part.inc" signal s; const c = 1; var n: real;\nbegin n = c; call q end'
        tab = Tab(client, "untitled:a", text)
        assert [each.related_information for each in tab.diagnostics] == [None, None]
        assert "part.inc:1:6: declared here" in tab.diagnostics[1].message
        assert tab.hover("n =")[0] == "var n: real"
        assert "`" not in "".join(tab.hover("n ="))
        symbols = [(each.name, each.container_name, each.kind.name) for each in tab.outline()]
        assert symbols[:3] == [("p", None, "Namespace"), ("s", "p", "Variable"), ("c", "p", "Constant")]
        (command,) = tab.fixes("= c")
        tab.ask(lsp.WORKSPACE_EXECUTE_COMMAND, lsp.ExecuteCommandParams(command.command, command.arguments))
        assert max(each.kind for each in tab.offers(text.replace("call q", "|")).values()) <= 18
        tab.text = text
        assert tab.after(edits[0]) == text.replace("n = c", "n := c")
        (form,) = tab.signature(text.replace("call q", "call q(|")).signatures
        assert [each.label for each in form.parameters] == ["a: real", "b: real"]
    finally:
        client.leave()
