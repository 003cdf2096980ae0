"""From a file as people really save it to clean text."""

import codecs
import re

from miniloglan import limits
from miniloglan.diagnostics import Diagnostic, Refused, UsageError
from miniloglan.source import Source, Span, whole_file

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 512
_BINARY = re.compile(r"[\x00-\x06\x0e-\x19]")
ENCODING_HELP = "say which encoding the file has, such as `--encoding cp1250` or `--encoding iso-8859-2`"


def read_bytes(path: str, place: Span | None = None) -> bytes:
    """The bytes of a source file. An error is reported at `place`, where another file includes this one."""
    place = place or whole_file(path)
    try:
        with open(path, "rb") as file:
            data = file.read(limits.SOURCE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "that is no file name"
        raise Refused(Diagnostic(f"cannot read `{path}`: {reason.lower()}", place)) from None
    check_size(len(data), place)
    return data


def check_size(size: int, place: Span) -> None:
    if size > limits.SOURCE_BYTES:
        message = f"the source is larger than the limit of {limits.SOURCE_BYTES >> 20} MiB"
        raise Refused(Diagnostic(message, place, help="the limit counts a program and all that it includes"))


def encoding_of(data: bytes, requested: str | None = None) -> str:
    """A byte-order mark decides, then the user, then the zero bytes of UTF-16. Anything else is UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if requested:
        try:
            b" ".decode(requested, "ignore")
        except (LookupError, ValueError):
            raise UsageError(f"`{requested}` is not a known encoding; try cp1250 or iso-8859-2") from None
        return requested
    sample = data.rstrip(b"\0")[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4 and min(even, odd) <= len(sample) // 32:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(data: bytes, path: str, requested: str | None = None) -> Source:
    """Bytes that the encoding lacks stay as lone surrogates: harmless in a comment, and not lost."""
    encoding = encoding_of(data, requested)
    if encoding.startswith("utf-16") and len(data) % 2:  # one byte of padding
        data = data[:-1] if data[-1] in b"\0\x1a" else data
    try:
        text = data.decode(encoding, "surrogateescape")
    except UnicodeError:
        raise Refused(
            Diagnostic(f"the file is not {encoding} text", whole_file(path), help=ENCODING_HELP)
        ) from None
    source = clean(text, path)
    if _BINARY.search(source.text, 0, 8) or "\0" in source.text[:_SAMPLE_BYTES].partition("\x1a")[0].rstrip(
        "\0"
    ):
        raise Refused(Diagnostic("this is a binary file, not a program's text", whole_file(path)))
    return source


def clean(text: str, path: str) -> Source:
    """Without its byte-order mark and the padding of old editors, and with one kind of line end."""
    text = text.removeprefix("\ufeff")
    body = text.rstrip("\0\x1a\r\n \t")
    text = body + text[len(body) :].replace("\0", "").replace("\x1a", "")
    return Source(path, re.sub(r"\r\r?\n|\r", "\n", text))
