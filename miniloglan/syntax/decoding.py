"""From a file as people really save it to clean text."""

import re

from miniloglan.base import limits
from miniloglan.base.diagnostics import Diagnostic, Refused, UsageError
from miniloglan.base.source import Source, Span, whole_file

_MARK = "\ufeff"
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_SAMPLE_BYTES = 512
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19]")
# Half a UTF-16 pair, which an editor or an odd codec can deliver, and no output can hold.
_HALF_PAIR = re.compile(r"[\ud800-\udc7f\udd00-\udfff]")
ENCODING_HELP = (
    "name the encoding with `--encoding`: cp852 from DOS, cp1250 from Windows, iso-8859-2 from Unix"
)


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
    for encoding in _MARKED:
        if data.startswith(_MARK.encode(encoding)):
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
    if _is_binary(source.text[:_SAMPLE_BYTES]):
        raise Refused(Diagnostic("this is a binary file, not a program's text", whole_file(path)))
    return source


def _is_binary(sample: str) -> bool:
    """A few control codes may be the pictures of a DOS code page. Random bytes have one in fourteen."""
    return bool(_CONTROL.search(sample, 0, 8)) or len(_CONTROL.findall(sample)) > _SAMPLE_BYTES // 32


def encode_like(text: str, data: bytes, requested: str | None = None) -> bytes:
    """A clean text as `data` was saved."""
    encoding = encoding_of(data, requested)
    return saved_like(text, data.decode(encoding, "replace")).encode(encoding, "surrogateescape")


def saved_like(text: str, old: str) -> str:
    """A clean text with the byte-order mark of `old`, and with the line end of its first line."""
    line_end = re.search(r"\r*\n|\r", old)
    text = text.replace("\n", line_end[0][-2:]) if line_end else text
    return _MARK * old.startswith(_MARK) + text


def clean(text: str, path: str) -> Source:
    """Without its byte-order mark and the padding of old editors, and with one kind of line end."""
    text = _HALF_PAIR.sub("\ufffd", text.removeprefix(_MARK))
    body = text.rstrip("\0\x1a\r\n \t")
    text = body + text[len(body) :].replace("\0", "").replace("\x1a", "")
    return Source(path, re.sub(r"\r\r?\n|\r", "\n", text))
