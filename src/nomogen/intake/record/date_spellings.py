"""Where the year, the month and the rest stand in a date of a given shape.

A shape is a cell with 9 for each digit. A column has few, so each is worked out once.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from nomogen.intake.record.vocabulary import month_named

_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_MARK = r"(?:\. |[-/. ])"
_GAP = r"(?: de |\. |, |[-/. ])?"
_DAY = r"(?P<day>99?)(?:st|nd|rd|th|er)?"
_YEAR = r"(?P<year>9999|99)"
_DATES = [
    re.compile(rf"(?:[^\W\d_]{{2,10}}\.?,? )??{pattern}", re.IGNORECASE)  # after any weekday
    for pattern in (
        rf"(?P<year>9999)(?:{_MARK}|年)(?P<month>99?)(?:{_MARK}|月)(?P<day>99?)[.日]?",
        rf"(?P<first>99?){_MARK}(?P<second>99?){_MARK}{_YEAR}\.?",
        rf"{_DAY}{_GAP}{_NAME}{_GAP}{_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}(?:, ?|[-/ ]){_YEAR}",
        rf"(?P<year>9999){_GAP}{_NAME}(?:{_GAP}{_DAY})?",
        rf"{_NAME}{_GAP}{_YEAR}",
    )
] + [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>9999)(?P<month>99)(?P<day>99)"
        r"(?:[T/_ ]?(?P<hour>99)(?P<minute>99)?(?P<seconds>99)?Z?)?",
        r"(?P<year>9999)(?:[-/M年]|[.]?(?=99))(?P<month>99?)月?",
        r"(?P<month>99?)(?:--|[-/.])(?P<year>9999)",
    )
]
_CLOCKS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?:PT)?(?P<hour>99?)"
        r"(?:[:h](?P<minute>99)(?:[:m](?P<seconds>99)(?:[.,]9+)?s?)?|(?= ?[ap]m))"
        r" ?(?P<half>[ap]\.?m\.?)? ?(?P<zone>[a-z]{1,4})?"
        r" ?(?:(?P<sign>[-+])(?P<zone_hour>99?)(?::?(?P<zone_minute>99))?)?",
        r"(?P<hour>99)\.(?P<minute>99)\.(?P<seconds>99)",
    )
]
_BETWEEN = re.compile(r",? +(?:- )?|[T_:/]")
_SUMMER_TIME = re.compile(r"[A-Z]{1,2}DT|[CEW]EST|BST|MESZ")


class DateLayout(NamedTuple):
    """The `spans` of a date's fields that are digits, and what its letters and signs say.

    `first` and `second` are the fields of a day and a month that may be in either order.
    """

    spans: Mapping[str, tuple[int, int]]
    month: int = 0
    half: str = ""  # "a" or "p", for a.m. or p.m.
    zone_sign: int = 0
    is_summer_time: bool = False


def is_summer_time(zone: str) -> bool:
    return _SUMMER_TIME.fullmatch(zone) is not None


@lru_cache(maxsize=4096)
def date_spelling(shape: str) -> DateLayout | None:
    """The layout of a date, with any time of day after or before it; None if it is no date.

    >>> date_spelling("9 Mar 9999")[:2]
    ({'day': (0, 1), 'year': (6, 10)}, 3)
    """
    if date := _date(shape, 0, len(shape)):
        return _spelling(date)
    for gap in _BETWEEN.finditer(shape):
        before, after = (0, gap.start()), (gap.end(), len(shape))
        for date_span, clock_span in ((before, after), (after, before)):
            if (clock := _clock(shape, *clock_span)) and (date := _date(shape, *date_span)):
                return _spelling(date, clock)
    return None


def clock_spelling(shape: str) -> DateLayout | None:
    clock = _clock(shape, 0, len(shape))
    return _spelling(clock) if clock else None


def _date(shape: str, start: int, end: int) -> re.Match[str] | None:
    for pattern in _DATES:
        found = pattern.fullmatch(shape, start, end)
        if found and ("name" not in pattern.groupindex or month_named(found["name"])):
            return found
    return None


def _clock(shape: str, start: int, end: int) -> re.Match[str] | None:
    return next(filter(None, (clock.fullmatch(shape, start, end) for clock in _CLOCKS)), None)


def _spelling(*matches: re.Match[str]) -> DateLayout:
    texts = {name: text for found in matches for name, text in found.groupdict().items() if text}
    spans = {name: m.span(name) for m in matches for name in m.groupdict() if m[name]}
    return DateLayout(
        spans={name: span for name, span in spans.items() if texts[name].isdigit()},
        month=month_named(texts.get("name", "")),
        half=texts.get("half", "")[:1].lower(),
        zone_sign={"+": 1, "-": -1}.get(texts.get("sign", ""), 0),
        is_summer_time=is_summer_time(texts.get("zone", "")),
    )
