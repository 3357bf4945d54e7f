"""A user's file as text, in whichever encoding it was saved."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from nomogen.english import uncapitalised
from nomogen.errors import NomogenError, Part
from nomogen.intake.messages import warn

MEGABYTE = 1_000_000
_SAMPLE_BYTES = 2000  # enough of a file's start to show what kind of file it is

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY = re.compile(rb"[\x01-\x08\x0e-\x19]")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{3}")  # Western accents come singly, or in pairs
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WINDOWS_LETTERS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
# What an East Asian keyboard types for ASCII. NFKC would also flatten ³ and ½.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | str.maketrans(
    "\u3000【】〔〕", " [][]"
)


def narrowed(text: str) -> str:
    """The text with its full-width characters replaced by ASCII.

    >>> narrowed("Ｑ（ｍ³／ｓ）")
    'Q(m³/s)'
    """
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def one_line(text: str) -> str:
    """The text narrowed, and with single spaces between its words."""
    return " ".join(narrowed(text).split())


def read_bytes(path: Path, limit: int) -> bytes:
    """The whole file, if it has at most `limit` bytes."""
    if path.is_dir():
        raise NomogenError(f"{path}: this is a folder. Name a file.")
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise NomogenError(f"{path}: there is no such file. Check the name.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise NomogenError(
            f"{path}: cannot be read ({cause}). Close any program that has it open, "
            "and check its permissions."
        ) from None
    if len(data) > limit:
        raise NomogenError(
            f"{path}: the file is over the limit of {limit // MEGABYTE} MB. Split it."
        )
    return data


def decoded(
    data: bytes, path: Path, *remedy: Part, encoding: str | None = None, quietly: bool = False
) -> str:
    """The text, with every line ending as a newline. A byte-order mark overrules `encoding`.

    `remedy` ends each message. With `quietly`, Western text in Windows-1252 draws no warning.
    """
    start = data[:_SAMPLE_BYTES]
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_utf16(start)
    # A text file may have a few control characters: two, and one more in each hundred bytes.
    if not chosen and len(_BINARY.findall(start)) > 2 + len(start) // 100:
        raise NomogenError(f"{path}: this is not a text file. ", *remedy)
    try:
        text = data.decode(chosen) if chosen else _utf8_or_windows(data, path, remedy, quietly)
    except LookupError:
        raise NomogenError(
            f"{path}: unknown encoding {encoding!r}. Use a name such as utf-8, cp1250 or shift-jis."
        ) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        name = chosen or "UTF-8 or Windows-1252"
        raise NomogenError(f"{path}, line {line}: this is not {name} text. ", *remedy) from None
    # Padding, the end-of-file mark of DOS, and the marks inside a file joined from several.
    text = text.replace("\0", "").rstrip("\x1a").replace("\ufeff", "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _unmarked_utf16(start: bytes) -> str | None:
    """The kind of UTF-16, if the data are that: Latin text then has a zero in every other byte."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) <= len(start) // 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _utf8_or_windows(data: bytes, path: Path, remedy: Sequence[Part], quietly: bool) -> str:
    """The data read as UTF-8 if that is possible, and otherwise as Windows-1252."""
    text = data.decode("utf-8", "surrogateescape")
    first = _STRAY_BYTE.search(text)
    if first is None:
        return text
    line = text.count("\n", 0, first.start()) + 1
    # A UTF-8 file edited once in Notepad has a stray byte or two among its sound accents.
    strays = len(text) - len(data.decode("utf-8", "ignore"))
    mostly_utf8 = len(data) - len(text) >= strays
    text = text.translate(_WINDOWS_LETTERS) if mostly_utf8 else data.decode("cp1252")
    if quietly and not _OTHER_SCRIPT.search(data):
        return text
    # No file says which code page it is in, so show a word by which to check the guess.
    before, after = text[: first.start()][-12:], text[first.start() :][:12]
    sample = before.rpartition("\n")[2] + after.partition("\n")[0]
    warn(
        f"{path} is not UTF-8 and was read as Windows-1252; line {line} has {sample.strip()!r}. "
        f"If that is wrong, {uncapitalised(str(remedy[0]))}",
        *remedy[1:],
    )
    return text
