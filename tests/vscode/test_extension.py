"""The extension for VS Code: its grammars against the compiler's words, its code, and its package."""

import json
import os
import re
import shlex
import shutil
import subprocess
import zipfile

import pytest
from pygments import token
from running import LOGLAN, ROOT, need
from syntax.front_end import PROGRAMS, text_of
from syntax.openings import EITHER, L82, OTHERS, OURS

import miniloglan
from miniloglan.base.dialect import LOGLAN82, MINI, dialect_of
from miniloglan.diagrams.interface import KINDS
from miniloglan.editor.lexer import LoglanLexer
from miniloglan.semantics.standard import DECLARED, FORMS
from miniloglan.syntax.loglan82_builder import COMMANDS
from miniloglan.syntax.recognition import SUFFIXES, is_our_file
from miniloglan.syntax.tokens import RESERVED, SYNONYMS

FOLDER = ROOT / "editors/vscode"
MANIFEST = json.loads(text_of(FOLDER / "package.json"))
IDS = {LOGLAN82: "loglan82", MINI: "miniloglan"}
KEYWORD = ("keyword.", "storage.", "support.type.", "constant.language.")


def node(*words, input="", **variables):
    need(shutil.which("node") and shutil.which("npm"), "Node.js")
    need((FOLDER / "node_modules").is_dir(), "the extension's packages: run `npm --prefix editors/vscode ci`")
    environment = os.environ | variables
    done = subprocess.run(
        words, input=input, cwd=FOLDER, env=environment, capture_output=True, encoding="utf-8", timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def answers(questions):
    return json.loads(node("node", "test/answer.js", input=json.dumps(questions)))


def keywords(dialect):
    return RESERVED[dialect] | set(filter(str.isidentifier, SYNONYMS[dialect]))


def standard_names(dialect):
    own = {*COMMANDS, *DECLARED[32], "main"} if dialect is LOGLAN82 else set()
    return {form.name for form in FORMS[dialect]} | own | {"result"}


@pytest.mark.parametrize("dialect", IDS, ids=IDS.get)
def test_a_grammar_has_the_words_of_the_compiler_and_no_others(dialect):
    rules = json.loads(text_of(FOLDER / f"syntaxes/{IDS[dialect]}.tmLanguage.json"))["repository"]
    for rule, words in ("keywords", keywords(dialect)), ("standard", standard_names(dialect)):
        lists = [re.search(r"\(\?:(.*)\)", each["match"])[1] for each in rules[rule]["patterns"]]
        assert sorted("|".join(lists).split("|")) == sorted(words)
    words = sorted(keywords(LOGLAN82) | keywords(MINI) | standard_names(LOGLAN82))
    text = "\n".join(f"{word}\n{word.upper()}\n{word}_1\nż{word}" for word in words)
    (pieces,) = answers([["scopes", text, IDS[dialect]]])
    coloured = {word for word, scope in pieces if scope.startswith(KEYWORD)}
    assert coloured == keywords(dialect) | set(map(str.upper, keywords(dialect)))


def test_the_grammars_part_a_text_as_the_compiler_does():
    kinds = {
        "comment": ("comment.", token.Comment.Multiline),
        "string": ("string.", token.String),
        "number": ("constant.numeric.", token.Number),
    }
    texts = [(text_of(path), IDS[dialect_of(path.name)]) for path in PROGRAMS]
    texts += [
        (
            "program p; begin write('\"', ''', \"(* a\nb\", x1, .5e-3) (* \" (* *) for i:=1to 2do od",
            "loglan82",
        ),
        ('M: block begin print("a ""(*"" b", 1.5E3) (*) 1\n2 *) 3 (* never closed 4', "miniloglan"),
    ]
    for (text, _), pieces in zip(texts, answers([["scopes", *each] for each in texts]), strict=True):
        tokens = [
            (kind, word.replace("\n", "")) for _, kind, word in LoglanLexer().get_tokens_unprocessed(text)
        ]
        for prefix, wanted in kinds.values():
            found = "".join(word for word, scope in pieces if scope.startswith(prefix))
            assert found == "".join(word for kind, word in tokens if kind in wanted), text


def test_scopes_that_depend_on_the_neighbours():
    cases = [
        ("(* c *) PROGRAM begin;", "loglan82", "PROGRAM", "storage.type"),
        ("program := 1", "loglan82", "program", "source"),
        ("i := 1; lastwill i := 2", "loglan82", "lastwill", "keyword.control"),
        ("i := 1; lastwill := 2", "loglan82", "lastwill", "source"),
        ('#Include "a"', "loglan82", "#Include", "keyword.control.import"),
        ("unit Żółw: Pet coroutine;", "loglan82", "Żółw", "entity.name.type"),
        ("unit virtual f: Pet function: real;", "loglan82", "f", "entity.name.function"),
        ("pref Pet(1) block", "loglan82", "Pet", "entity.other.inherited-class"),
        ("a =/= b", "loglan82", "=/=", "keyword.operator"),
        ("C: B class", "miniloglan", "B", "entity.other.inherited-class"),
        ("p: proc; begin x := sqrt(2) end", "miniloglan", "sqrt", "support.function"),
    ]
    for (text, _, word, wanted), pieces in zip(
        cases, answers([["scopes", *case[:2]] for case in cases]), strict=True
    ):
        assert next(scope for piece, scope in pieces if word in piece).startswith(wanted), text


def test_it_knows_the_files_that_fmt_knows(tmp_path):
    assert not any(
        {"extensions", "filenamePatterns"} & set(each) for each in MANIFEST["contributes"]["languages"]
    )
    told = {
        text: None if language == EITHER else IDS[LOGLAN82 if language == L82 else MINI]
        for text, language in OURS
    }
    told |= dict.fromkeys(OTHERS) | {text_of(path): IDS[dialect_of(path.name)] for path in PROGRAMS}
    questions, expected = [["languageOf", text] for text in told], list(told.values())
    for text in told:
        for suffix in (*SUFFIXES, ".LOG", ".txt"):
            path = tmp_path / f"a{suffix}"
            path.write_text(text, "utf-8")
            language = told[text] if suffix == ".inc" else IDS[dialect_of(path.name)]
            questions.append(["languageOf", text, str(path)])
            expected.append(language if is_our_file(str(path)) else None)
    for question, found, wanted in zip(questions, answers(questions), expected, strict=True):
        assert found == wanted, question


def test_its_code(tmp_path):
    command = tmp_path / "loglan"
    path = shlex.quote(os.environ["PATH"])
    command.write_text(f'#!/bin/sh\nPATH={path} exec {shlex.join(LOGLAN)} "$@"\n')
    command.chmod(0o755)
    words = "node", "--test-reporter=tap", "test/extension.test.js"
    assert re.search(r"# pass [1-9]\d*\n# fail 0\n", node(*words, LOGLAN=str(command), PYTHONPATH=str(ROOT)))


def test_it_offers_each_kind_of_diagram():
    assert sorted(re.findall(r'label: "(\w+)"', text_of(FOLDER / "src/diagram.js"))) == sorted(KINDS)


def test_it_offers_each_attribute_of_a_launch():
    table = text_of(ROOT / "docs/debugging.md").partition("| Attribute |")[2].partition("\n\n")[0]
    described = re.findall(r"`(\w+)`", "".join(re.findall(r"(?m)^\|[^|]*", table)))
    (debugger,) = MANIFEST["contributes"]["debuggers"]
    assert {*debugger["configurationAttributes"]["launch"]["properties"], "noDebug"} == set(described)


def test_the_package_has_all_that_its_manifest_names(tmp_path):
    node("npm", "run", "vsix", "--", "--out", str(tmp_path / "a.vsix"))
    with zipfile.ZipFile(tmp_path / "a.vsix") as package:
        named = set(re.findall(r'"\./([^"]+)"', package.read("extension/package.json").decode()))
        assert len(named) == 4
        assert {f"extension/{name}" for name in named} <= set(package.namelist())
        bundle = package.read("extension/dist/extension.js").decode()
    assert 'require("vscode-languageclient' not in bundle
    assert MANIFEST["version"] == miniloglan.__version__
    assert '"resolved"' not in text_of(FOLDER / "package-lock.json")
