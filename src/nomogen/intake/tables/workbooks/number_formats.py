"""Excel's number formats that change what a number means: percentages, dates and times."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta
from functools import partial

from nomogen.intake.tables.cells import Cell, Percentage

Format = Callable[[float], Cell]

# Formats that a workbook names by number alone. Only their kind matters here.
_BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)), "d"),
    46: "[h]",
}
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_LITERAL = re.compile(rf'"[^"]*"|[\\_*].|(?!{_ELAPSED.pattern})\[[^\[\]]*\]', re.IGNORECASE)
_UNSHOWABLE = "########"


def formats_by_style(
    styles: Iterable[int], codes: Mapping[int, str], from_1904: bool
) -> dict[int, Format]:
    """The format of each style that does not show plain numbers. `styles` index into `codes`."""
    known = {key: format_of(code, from_1904) for key, code in {**_BUILT_IN, **codes}.items()}
    return {style: found for style, key in enumerate(styles) if (found := known.get(key))}


def format_of(code: str, from_1904: bool = False) -> Format | None:
    """The function that shows a number as the format's code does; None for a plain number.

    >>> format_of("0.0%")(0.925), format_of("d mmm yy")(29587), format_of('0.0 "m"')
    (92.5, '1981-01-01', None)
    """
    symbols = _LITERAL.sub("", code).partition(";")[0]
    if _ELAPSED.search(symbols):
        return partial(_time, None)
    if re.search("[dmyhs]", symbols, re.IGNORECASE):
        return partial(_time, datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30))
    return Percentage.of if "%" in symbols else None


def _time(epoch: datetime | None, days: float) -> str:
    """A date, time or duration as text, so that it never passes for a head or a power."""
    try:
        if epoch and days == int(days):
            return (epoch + timedelta(days)).date().isoformat()
        elapsed = timedelta(seconds=round(days * 86400))
        if epoch is None or 0 <= days < 1:
            return str(elapsed)
        return str(epoch + elapsed).removesuffix(" 00:00:00")
    except (OverflowError, ValueError):
        return _UNSHOWABLE
