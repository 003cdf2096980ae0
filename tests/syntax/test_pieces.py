"""Parsing a unit at a time, and taking units from the cache, change nothing but the time."""

import re
from random import Random

import attrs
import pytest
from parsimonious import ParseError
from syntax.front_end import EVERY_RULE, diagnostics_of, sentences, text_of

import miniloglan
from miniloglan.base.diagnostics import Refused
from miniloglan.base.dialect import dialect_of
from miniloglan.base.source import Source, Span
from miniloglan.semantics.checker import analyse
from miniloglan.syntax import automaton, matching, parser, pieces, shelf
from miniloglan.syntax.parser import Parser
from miniloglan.syntax.tokens import tokens_of


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LOGLAN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def parsed(monkeypatch):
    """The names of the units that are parsed alone."""
    names, parse = [], pieces._parsed

    def noting(tokens, dialect):
        names.append(tokens[tokens[0].type == "unit"].word)
        return parse(tokens, dialect)

    monkeypatch.setattr(pieces, "_parsed", noting)
    return names


def in_full(value):
    """With every span and every field."""
    if isinstance(value, Span):
        return value.source.path, value.start, value.end
    if attrs.has(type(value)):
        return [type(value), *map(in_full, attrs.astuple(value, recurse=False))]
    return [type(value), *map(in_full, value)] if isinstance(value, tuple | list) else repr(value)


def outcome(path, cached):
    try:
        syntax = Parser(cached=cached).file(str(path))
    except Refused as refusal:
        return "refused", in_full(refusal.diagnostics)
    return in_full(syntax), in_full(analyse(syntax).diagnostics)


def procedures(suffix, count):
    head = "unit p{}: procedure" if suffix == ".log" else "p{}: proc"
    return "".join(f"{head.format(n)}; var a: real; begin a := {n} * (a + 1.5) end;\n" for n in range(count))


def saved(folder, suffix=".log", around="block {} begin end", count=60):
    (path := folder / f"program{suffix}").write_text(around.format(procedures(suffix, count)))
    return path


def edited(text, random):
    """Most of these edits leave a program that parses, and move what follows."""
    pattern, new = random.choice(
        [
            (r"\b[0-9]+\b", str(random.randrange(10 ** random.randrange(1, 9)))),
            (r"\b[0-9]+\b", "(1 + 2)"),
            (r"\b[a-z]\b", "żółw"),
            (r"\n", " (* end; *)\n\n"),
            (r"\b[0-9]+\b", "9" * 30),
            (r".*\n", ""),
            (r"\w+|;", random.choice(["", "end", "block", "(", "(*", '"', "unit", "class", "handlers"])),
        ]
    )
    place = random.choice(list(re.finditer(pattern, text)))
    return text[: place.start()] + new + text[place.end() :]


@pytest.mark.parametrize("most_tokens", [60, pieces.MOST_TOKENS])
@pytest.mark.parametrize("suffix", [".ml", ".log"])
def test_random_edits_give_the_same_from_a_warm_cache_as_from_none(
    tmp_path, monkeypatch, parsed, suffix, most_tokens
):
    monkeypatch.setattr(parser, "_LEAST_CACHED_TOKENS", 0)
    monkeypatch.setattr(pieces, "MOST_TOKENS", most_tokens)
    random, path = Random(most_tokens), tmp_path / f"edited{suffix}"
    text = next(text_of(each) for each in EVERY_RULE if each.suffix == suffix)
    text = re.sub(r'#?include "[^"]*"', "var included: real;" if suffix == ".log" else "var i: real", text)
    accepted = spared = 0
    for _ in range(30):
        path.write_text(attempt := edited(text, random), encoding="utf-8")
        warm, parsed_warm = outcome(path, cached=True), len(parsed)
        assert warm == outcome(path, cached=False), attempt
        spared += len(parsed) - 2 * parsed_warm
        parsed.clear()
        with monkeypatch.context() as whole:
            whole.setattr(pieces, "MOST_TOKENS", 0)
            at_once = outcome(path, cached=False)
            # No repair looks inside a unit that has been parsed, so errors may be worded otherwise.
            assert warm == at_once or warm[0] == at_once[0] == "refused", attempt
        if warm[0] != "refused":
            text, accepted = attempt, accepted + 1
    assert 10 < accepted < 30
    assert spared > 10


@pytest.mark.parametrize(
    ("suffix", "around"),
    [
        (".ml", "block {} begin end"),
        (".ml", "block A: class begin end; begin A block {} begin end end"),
        (".ml", "block A: class {} begin end A; begin end"),
        (".log", "program P; {} begin end"),
        (".log", "block unit A: class; end; begin pref A block {} begin end end"),
        (".log", "block unit A: class; {} handlers others end handlers end A; begin end"),
    ],
)
def test_an_edit_parses_only_its_unit_again(tmp_path, cache, parsed, suffix, around):
    miniloglan.load(path := saved(tmp_path, suffix, around, 220))
    assert len(parsed) >= 220
    parsed.clear()
    path.write_text(path.read_text().replace("a := 17 *", "a := 17.25 *"))
    miniloglan.load(path)
    assert parsed == ["p17"]
    assert len(list(cache.iterdir())) == 3


def test_the_library_is_parsed_once(tmp_path, parsed):
    (path := tmp_path / "small.log").write_text('block #include "simulation" begin end')
    miniloglan.load(path)
    assert "simprocess" in parsed
    parsed.clear()
    assert outcome(path, cached=True) and not parsed


def test_equal_units_get_nodes_of_their_own(tmp_path):
    (path := tmp_path / "twice.log").write_text(
        f"block begin {f'block {procedures(path.suffix, 30)} begin end;' * 2} end"
    )
    assert [len(miniloglan.load(path).analysis.modules) for _ in range(2)] == [63, 63]


@pytest.mark.parametrize("spoil", ["damaged", "cut short", "open to others", "other code"])
def test_a_spoilt_cache_is_not_used(tmp_path, cache, parsed, monkeypatch, spoil):
    expected = outcome(path := saved(tmp_path), cached=True)
    kept = max(cache.iterdir(), key=lambda file: file.stat().st_size)
    if spoil == "open to others":
        cache.chmod(0o777)
    elif spoil == "other code":
        monkeypatch.setattr(shelf, "_our_code", lambda: "changed")
    else:
        data = kept.read_bytes()
        kept.write_bytes(data.replace(b"real", b"char") if spoil == "damaged" else data[:-9])
    parsed.clear()
    assert outcome(path, cached=True) == expected
    assert len(parsed) == 60


def test_a_cache_that_cannot_be_made_costs_only_time(tmp_path, cache):
    cache.write_text("a file")
    assert outcome(path := saved(tmp_path), cached=True) == outcome(path, cached=False)


def test_a_very_deep_unit_loads_twice(tmp_path):
    (path := tmp_path / "deep.ml").write_text(
        f"block p: proc; begin print({'-(' * 990}1{')' * 990}) end; begin call p end"
    )
    assert [len(miniloglan.load(path).analysis.modules) for _ in range(2)] == [2, 2]


def test_texts_small_files_and_checks_leave_the_disk_alone(tmp_path, cache):
    miniloglan.loads(saved(tmp_path).read_text(), "text.log")
    miniloglan.check(saved(tmp_path))
    miniloglan.load(saved(tmp_path, count=3))
    assert not cache.exists()


@pytest.mark.parametrize("path", ["made_up.ml", "made_up.log"])
def test_the_matcher_and_the_automaton_take_what_the_plain_grammar_takes(path):
    random, dialect, ends = Random(path), dialect_of(path), set()
    for words in sentences(path, 30):
        for slips in range(3):
            tokens, _ = tokens_of(Source(path, " ".join(words)), dialect)
            for _ in range(slips):
                tokens[random.randrange(len(tokens) - 1)] = random.choice(tokens[:-1])
            try:
                end = matching.grammar(dialect)["program"].match(tokens).end
            except ParseError:
                end = None
            quick = matching.match(tokens, dialect, "program")
            assert (quick and quick.end) == end, words
            state = automaton.start(dialect, "program").after_all(token.type for token in tokens[:end])
            assert bool(state and state.is_final) == bool(end), words
            ends.add(end is None)
    assert ends == {True, False}


def test_an_error_deep_inside_generators_is_found_without_backtracking():
    (error,) = diagnostics_of(f"block begin x := {'new a(' * 100}1 +{')' * 100} end", "deep.log")
    assert error.message == "an expression is missing after `+`"
