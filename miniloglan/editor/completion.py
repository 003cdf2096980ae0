"""What may be typed at a cursor: the names that static scope shows there, the nearest first."""

from collections.abc import Callable, Iterator

from attrs import frozen

from miniloglan.editor.cursor import Cursor
from miniloglan.editor.kinds import Kind, kind_in_editor
from miniloglan.semantics import standard, types
from miniloglan.semantics.binding import barrier
from miniloglan.semantics.modules import Constant, Declaration, Module, Signal, Variable
from miniloglan.syntax.library import concealed
from miniloglan.syntax.tokens import COMMANDS, KEYWORDS

_BEFORE_CLASS = ("new", "qua", "this", "pref", "is", "in")
_BEFORE_NEW_NAME = ("var", "const", "signal", "program", "unit", "virtual", "type")
_WORDS_OF_TYPES = """integer real boolean string char file arrayof coroutine process
    class procedure proc function""".split()


@frozen
class Offer:
    word: str
    kind: Kind
    detail: str = ""


def offers(cursor: Cursor) -> list[Offer]:
    last, dialect = cursor.word(-1), cursor.analysis.dialect
    if last in _BEFORE_NEW_NAME and last in KEYWORDS[dialect.language]:
        return [Offer("virtual", Kind.KEYWORD)] * (last == "unit")
    wanted, words = _expected(cursor)
    if dot := next((back for back in (-1, -2) if cursor.word(back) == "." and last in (".", "new")), None):
        holder = cursor.holder(dot)
        found = _members(holder, cursor, remote=True) if holder else ()
        return [_offer(each) for each in found if wanted(each) and not isinstance(each, Constant)]
    visible: dict[str, Declaration] = {}
    for module in cursor.module.outward():
        for each in _members(module, cursor, remote=False):
            visible.setdefault(each.name.key, each)
    if dialect.has_objects:
        visible |= {key: each for key, each in standard.DECLARED[dialect.bits].items() if key not in visible}
    made = [_offer(each) for each in visible.values() if wanted(each)]
    return made + [offer for offer in words if offer.word not in visible]


def _expected(cursor: Cursor) -> tuple[Callable[[Declaration], bool], list[Offer]]:
    """Which declarations fit after the last token, and which of the language's own words."""
    last, language = cursor.word(-1), cursor.analysis.dialect.language
    keywords = KEYWORDS[language] | set(COMMANDS * language.has_objects)
    forms = {form.name: form for form in standard.FORMS[language]}
    procedures = [Offer(name, Kind.FUNCTION, "standard") for name in forms if not forms[name].result]
    if last in _BEFORE_CLASS and last in keywords:
        predeclared = standard.GRAPHICS_CLASSES * language.has_objects
        return _is_class, [Offer(name.upper(), Kind.CLASS, "predeclared") for name in predeclared]
    if last == "arrayof" or (last == ":" and not cursor.are_statements):
        return _is_type, [Offer(word, Kind.KEYWORD) for word in _WORDS_OF_TYPES if word in keywords]
    if last == "raise" and last in keywords:
        return lambda each: isinstance(each, Signal) and bool(each.module), []
    if last == "call":
        return lambda each: _may_be_called(each, language.has_objects), procedures
    functions = [Offer(name, Kind.FUNCTION, "standard") for name in forms if forms[name].result]
    return lambda each: True, functions + [Offer(word, Kind.KEYWORD) for word in sorted(keywords)]


def _members(holder: Module, cursor: Cursor, remote: bool) -> Iterator[Declaration]:
    """Those that are neither declared again in a later layer nor protected."""
    seen = {""}
    for layer in reversed(holder.chain):
        for key, declaration in layer.declarations.items():
            is_spellable = key not in seen and not key.startswith(concealed(""))
            seen.add(key)
            if is_spellable and not barrier(holder, key, cursor.module, remote):
                yield declaration


def _is_class(declaration: Declaration) -> bool:
    return isinstance(declaration, Module) and declaration.is_class


def _is_type(declaration: Declaration) -> bool:
    return kind_in_editor(declaration) in (Kind.CLASS, Kind.TYPE)


def _may_be_called(declaration: Declaration, has_objects: bool) -> bool:
    """A procedure, or what leads to an object that may have one."""
    header = types.header_of(declaration)
    value = header.result if header else declaration.type if isinstance(declaration, Variable) else None
    return bool(header) if value is None else has_objects and types.is_reference(value)


def _offer(declaration: Declaration) -> Offer:
    typed = declaration.type if isinstance(declaration, Variable) else types.header_of(declaration)
    return Offer(declaration.name.text, kind_in_editor(declaration), str(typed or types.kind_of(declaration)))
