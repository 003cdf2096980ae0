"""Which C compiler to use. Light enough for a cached run to import."""

import os
import sys

_FLAGS = ("-w", "-pipe", "-ffp-contract=off", "-fno-math-errno", "-pthread")


def find_compilers() -> list[list[str]]:
    """`$CC`, or else the system's and the `ziglang` wheel's; with our flags, and then `$LOGLAN_CFLAGS`."""
    if os.name != "posix":
        return []
    zig = [[os.path.join(folder, "ziglang", "zig"), "cc"] for folder in sys.path if folder]
    found: dict[str, list[str]] = {}
    for name, *words in [chosen] if (chosen := _words("CC")) else [["cc"], ["gcc"], ["clang"], *zig]:
        if path := _path_of(name):
            found.setdefault(os.path.realpath(path), with_our_flags([path, *words]))
    return list(found.values())


def with_our_flags(words: list[str]) -> list[str]:
    return [*words, *_FLAGS, *_words("LOGLAN_CFLAGS")]


def with_flags(command: list[str], flags: tuple[str, ...]) -> list[str]:
    """They go before the user's own, which can then change them."""
    at = command.index(_FLAGS[0])
    return [*command[:at], *flags, *command[at:]]


def identity(command: list[str]) -> str:
    """Changes when the compiler does."""
    found = os.stat(command[0])
    return f"{command} {found.st_size} {found.st_mtime_ns} {os.uname().machine}"


def _words(variable: str) -> list[str]:
    text = os.environ.get(variable, "")
    if os.path.isfile(text):
        return [text]
    if not set("'\"\\").intersection(text):
        return text.split()
    import shlex

    try:
        return shlex.split(text)
    except ValueError:
        return [text]


def _path_of(name: str) -> str | None:
    """As `shutil.which`, whose import would take a fifth of a cached run."""
    paths = [name] if os.sep in name else [os.path.join(folder, name) for folder in os.get_exec_path()]
    return next(
        (os.path.abspath(path) for path in paths if os.path.isfile(path) and os.access(path, os.X_OK)), None
    )
