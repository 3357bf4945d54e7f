"""Numbers as people write them: either decimal mark, any thousands separator, then a unit."""

import re
import unicodedata
from typing import Literal, NamedTuple

DecimalMark = Literal["point", "comma"]

LONGEST_NUMERAL = 80  # characters; a longer text is not searched, which bounds the time

# The sign, the digits with their marks, the exponent, and whatever follows.
_SPLIT = re.compile(
    r"([+-]?) ?([.,]?\d(?:\d|[.,'](?=\d)| (?=\d{3}))*[.,]?)([eE][+-]?\d+)? ?(.*)", re.ASCII
)
# Text copied from a web page brings marks of no width with it.
_PLAIN = str.maketrans("−–‐‑’", "----'", "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff")


def _grammar(decimal: str, separator: str) -> re.Pattern[str]:
    """The pattern of a number's whole part, grouped as 1,200,000 or 12,00,000, and its decimals."""
    thousands = rf"[1-9]\d{{0,2}}(?:[{separator}' ]\d{{3}})+"
    lakhs = rf"[1-9]\d?(?:[{separator}]\d\d)+[{separator}]\d{{3}}"
    return re.compile(rf"({thousands}|{lakhs}|\d*)(?:[{decimal}](\d*))?")


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")


class Numeral(NamedTuple):
    """What the digits mean under each decimal mark (None if nothing), and the text after them."""

    point: float | None
    comma: float | None
    suffix: str = ""

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def proves(self) -> DecimalMark | None:
        """The only decimal mark with which this can be read."""
        if self.comma is None:
            return "point"
        return "comma" if self.point is None else None

    def value(self, decimal: DecimalMark | None = None) -> float | None:
        """The number as read with `decimal`; by default with the mark it proves, or a point."""
        return self.comma if (decimal or self.proves) == "comma" else self.point


def numeral(text: str) -> Numeral | None:
    """The number at the start of the text, read with each decimal mark; None if there is none.

    >>> numeral("1 200,5 kW"), numeral("1,200").ambiguous, numeral("1,20,0")
    (Numeral(point=None, comma=1200.5, suffix='kW'), True, None)
    """
    if len(text) > LONGEST_NUMERAL:
        return None
    if not text.isascii():
        if _has_raised_digits(text):
            return None
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    parts = _SPLIT.fullmatch(" ".join(text.split()))
    if parts is None:
        return None
    sign, digits, exponent, suffix = parts.groups("")
    point = _read(_WITH_POINT, sign, digits, exponent)
    comma = _read(_WITH_COMMA, sign, digits, exponent)
    if exponent and point is not None and comma is not None:
        # Nobody groups the thousands of a mantissa.
        point, comma = (None if "," in digits else point), (None if "." in digits else comma)
    return None if point is None and comma is None else Numeral(point, comma, suffix)


def bare_numeral(text: str) -> Numeral | None:
    """The numeral, if no unit or other text follows it."""
    found = numeral(text)
    return found if found and not found.suffix else None


def _has_raised_digits(text: str) -> bool:
    """Whether a footnote mark or a fraction follows a digit, as in 12² or 4½."""
    return any(unicodedata.category(after) == "No" for after in re.findall(r"\d\s?(\D)", text))


def _read(grammar: re.Pattern[str], sign: str, digits: str, exponent: str) -> float | None:
    parts = grammar.fullmatch(digits)
    if parts is None:
        return None
    whole = "".join(filter(str.isdigit, parts[1]))
    return float(f"{sign}{whole}.{parts[2] or 0}{exponent}")
