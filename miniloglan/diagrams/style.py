"""The one visual language of all diagrams. No meaning rests on colour alone, so they can be printed in grey.

Solid arrows lead outward, in the text and at run time alike. Dashed ones have to do with prefixes.
"""

from attrs import evolve, frozen

FACE = "Helvetica"
INK, GREY, BLUE, RED, GREEN = "#1a1a1a", "#666666", "#1f5fa8", "#b3261e", "#1b6e3c"


@frozen
class Font:
    size: int
    colour: str = INK
    bold: bool = False


TITLE = Font(15, bold=True)
NAME = Font(13, bold=True)
TEXT = Font(11)
STRONG = Font(11, bold=True)
FAINT = Font(10, GREY)
REMARK = Font(11, RED, bold=True)
REBUILT_TEXT = Font(10, BLUE)
VIRTUAL = Font(11, BLUE)


@frozen
class Arrow:
    """`role` is its class in DOT and SVG, and `meaning` its entry in the legend."""

    role: str
    meaning: str
    colour: str = INK
    style: str = "solid"
    width: int = 1
    double: bool = False


NESTING = Arrow("nesting", "is nested in")
PREFIX = Arrow("prefix", "is prefixed by", BLUE, "dashed")
SAME = Arrow("same", "is the same module", GREY, double=True)
SEARCH_OUTWARD = Arrow("nesting search", "the search goes outward", RED, width=3)
SEARCH_ALONG = Arrow("prefix search", "the search goes into a prefix", RED, "dashed", 3)
PASSED_PREFIX = Arrow("prefix passed", "a prefix that is not on the way", style="dotted")
STATIC_LINK = Arrow("static", "static link (DLS)")
REBUILT_LINK = Arrow("rebuilt", "a prefix's link, which DLSP rebuilds", BLUE, "dashed")
DYNAMIC_LINK = Arrow("dynamic", "dynamic link (DLD), to the caller", "#a6a6a6", width=3)
REGISTER = Arrow("register", "a display register holds", RED, width=3)
REFERENCE = Arrow("reference", "refers to", GREEN, width=2)
DANGLING = Arrow("reference dangling", "referred to; is none now", RED, "dashed")
HOLDING = Arrow("holds", "holds, inside the library", GREEN, "dotted", 2)
WAITING = Arrow("dynamic", "a call that waits", "#a6a6a6", width=3)
GENERATING = Arrow("step", "one generating step")
GOING_ON = Arrow("more", "the tree goes on", style="dotted")
LIFE_LINE = Arrow("life", "", "#bbbbbb")
ALIEN_CALL = Arrow("call", "an alien call, for which the caller waits", width=2)
ANSWER = Arrow("answer", "the caller goes on", style="dashed")
ORDER = Arrow("order", "makes, resumes or kills a process", GREY, "dotted")
SWITCH = Arrow("switch", "control goes to another coroutine", BLUE)


@frozen
class Look:
    """Of a box. One without a `meaning` needs no entry in the legend."""

    role: str
    meaning: str = ""
    fill: str = "white"
    colour: str = INK
    width: int = 1
    rounded: bool = False
    shape: str = "box"


CLASS = Look("module", "class", "#e4eefa", rounded=True)
LIBRARY_CLASS = Look("module library", "class of the library", "#ececec", GREY, rounded=True)
OTHER_MODULE = Look("module", "block or routine")
RECORD = Look("record")
ABSENT_RECORD = Look("record absent", "record that is not on the running stack", "#ececec", GREY)
OBJECT = Look("object", "object", CLASS.fill, rounded=True)
ARRAY = Look("object array", "array", "#fff7e0")
KILLED = Look("object killed", "killed or ended", "#fbe9e7", RED, rounded=True)
CALL = Look("record", "record of a block or a call")
FOLD = Look("fold", colour="#a6a6a6")
REGISTER_TAG = Look("register", colour=RED, rounded=True)
STONE = Look("stone", "paving stone, numbered as laid", "#ffe9b0", shape="circle")
PROGRAM = Look("program")
PROCESS = Look("party", width=2)
COROUTINE = Look("party", fill=CLASS.fill, rounded=True)
WORDS = Look("words", fill="none", width=0)


def marked(look: Look, meaning: str) -> Look:
    return evolve(look, role=f"{look.role} marked", meaning=meaning, colour=RED, width=3)
