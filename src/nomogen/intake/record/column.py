"""A column of a record as text, and what kind of thing its cells hold."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nomogen.intake.numerals import Numeral, numeral
from nomogen.intake.record.date_spellings import clock_spelling, date_spelling
from nomogen.intake.spellings import narrowed
from nomogen.intake.tables.cells import is_missing
from nomogen.intake.tables.grid import Cell, Percentage, as_text

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

LONGEST_VALUE = 60
SAMPLE_SIZE = 200

_NINES = str.maketrans("012345678", "9" * 9)
_RANK = re.compile(r"[QP][ _]?(?=\d)", re.IGNORECASE)
_FLAG = re.compile(r"[(\[]?(?:[ABEPRe]|[*#?!]{1,3})[)\]]?$")
_UNIT = re.compile(r"%?|[^\W\d][\w^]*/\w+|k?cfs|cms|cumecs?", re.IGNORECASE)


class CellKind(Enum):
    BLANK = auto()
    NUMBER = auto()
    DATE = auto()
    CLOCK = auto()
    RANK = auto()  # as Q95
    WORD = auto()
    MIXED = auto()  # any other text with digits


class CellPattern(NamedTuple):
    """The cells that differ only in their digits."""

    shape: str
    positions: Integers
    cells: list[str]


def shape_of(text: str) -> str:
    return text.translate(_NINES)


def kind_of(text: str) -> CellKind:
    return _kind_of_shape(text[: LONGEST_VALUE + 1].translate(_NINES))


def number_in(text: str) -> Numeral | None:
    """Without the marks that qualify it, as in <0.01, 12.5E or Q95. Its suffix is a unit."""
    rank = _RANK.match(text)
    found = numeral(text[rank.end() :] if rank else _FLAG.sub("", text.lstrip("<>~")))
    return found if found and _UNIT.fullmatch(found.suffix) else None


def text_of(cell: Cell) -> str:
    """A number from a sheet gets a fourth decimal, so that 1.234 cannot pass for thousands."""
    if isinstance(cell, str | Percentage):
        return as_text(cell)
    text = repr(cell).removesuffix(".0")
    return f"{text}0" if text[-4:-3] == "." else text


def joined(cells: Iterable[str]) -> str:
    return narrowed("\0".join(cells)).replace("\n", " ").replace("\0", "\n")


@dataclass(frozen=True, eq=False)
class RecordColumn:
    """`text` has a line for each cell, which takes a tenth of the memory of a list."""

    index: int
    header: str
    text: str

    @property
    def name(self) -> str:
        by_number = f"column {self.index + 1}"
        return f"{self.header!r} ({by_number})" if self.header else by_number

    def cells(self) -> list[str]:
        return self.text.split("\n")

    def at(self, positions: Integers) -> Self:
        cells = self.cells()
        return replace(self, text="\n".join([cells[at] for at in positions.tolist()]))

    def groups(self) -> Iterator[CellPattern]:
        codes: dict[str, int] = {}
        shapes = shape_of(self.text).split("\n")
        coded = np.array([codes.setdefault(shape, len(codes)) for shape in shapes])
        del shapes
        cells, ends = self.cells(), np.cumsum(np.bincount(coded))[:-1]
        for shape, at in zip(codes, np.split(np.argsort(coded, kind="stable"), ends), strict=True):
            yield CellPattern(shape, at, [cells[position] for position in at.tolist()])

    @cached_property
    def _census(self) -> tuple[int, list[str]]:
        distinct = list(filter(None, dict.fromkeys(self.cells())))
        return len(distinct), distinct[:: len(distinct) // SAMPLE_SIZE + 1]

    @property
    def variety(self) -> int:
        """How many different things its filled cells hold."""
        return self._census[0]

    @property
    def sample(self) -> list[str]:
        """Different filled cells, in order, from all along it."""
        return self._census[1]

    @cached_property
    def kind(self) -> CellKind:
        """That of most cells with digits; words among numbers are only their gaps."""
        kinds = Counter(map(kind_of, self.sample))
        wordless = CellKind.WORD if kinds.pop(CellKind.WORD, 0) else CellKind.BLANK
        del kinds[CellKind.BLANK]
        return max(
            kinds, key=lambda kind: (kinds[kind], kind is not CellKind.MIXED), default=wordless
        )

    def is_whole(self, least: float = 0, most: float = np.inf) -> bool:
        """Whether it has only digits, for numbers within these bounds."""
        return bool(self.sample) and all(
            text.isdecimal() and len(text) < LONGEST_VALUE and least <= int(text) <= most
            for text in self.sample
        )

    @cached_property
    def is_counter(self) -> bool:
        """Whether it only numbers the rows."""
        if self.variety < 3 or self.sample[0] not in ("0", "1") or not self.is_whole():
            return False
        return all(text == str(n) for n, text in enumerate(self.cells(), int(self.sample[0])))


@lru_cache(maxsize=4096)
def _kind_of_shape(shape: str) -> CellKind:
    shape = narrowed(shape)
    if "9" not in shape:
        return (
            CellKind.BLANK
            if is_missing(shape) or shape.lower() in ("nan", "nat")
            else CellKind.WORD
        )
    if len(shape) > LONGEST_VALUE:
        return CellKind.MIXED
    if number_in(shape):
        return CellKind.RANK if _RANK.match(shape) else CellKind.NUMBER
    if clock_spelling(shape) and "." not in shape[:3]:
        return CellKind.CLOCK
    return CellKind.DATE if date_spelling(shape) else CellKind.MIXED
