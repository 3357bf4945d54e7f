"""Sizings as CSV: a line for each site and type of turbine.

A released column never moves, so add a new one at the end of the header.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from nomogen.hydro.sizing import Option, Remark, Sizing
from nomogen.intake.sites import SiteRow
from nomogen.output.csv_text import OutputCell, csv_chunks
from nomogen.relations.catalogue import catalogue
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import System, convert

_SITE = ("head", "flow", "power", "efficiency", "frequency", "altitude", "temperature")
_RESULTS = (
    "diameter",
    "speed",
    "poles",
    "specific_speed",
    "sigma",
    "setting",
    "runaway_speed",
    "runner_width",
    "passage_length",
    "inlet_length",
    "draft_length",
    "bulb_length",
    "bulb_diameter",
    "entrance_area",
    "exit_area",
    "unit_concrete",
    "total_concrete",
)
_WITH_RANGE = ("diameter", "sigma", "setting")  # each is followed by its low and its high end
# The columns after "error". A result is given by the step's key, its quantity and its field.
_LATER_RESULTS = (
    ("jets", "jets", "value"),
    ("speed", "speed", "low"),
    ("speed", "speed", "high"),
    ("fastest_speed", "speed", "value"),
    ("centreline_setting", "setting", "value"),
)
_LATER_WORDS = ("setting_datum", "drive", "rank", "notes")

# The key of a step, its quantity, and which of its fields is written: "value", "low" or "high".
_ResultColumn = tuple[str, Quantity, str]


def table_csv(results: Iterable[tuple[SiteRow, Sizing | None]], system: System) -> Iterator[bytes]:
    """The bytes of the CSV file, in pieces. A row that failed has None for its sizing."""
    layout = _CsvColumns(system)
    return csv_chunks(layout.header, (line for pair in results for line in layout.lines(*pair)))


class _CsvColumns:
    """The header of the file and the cells under it, in one system of units."""

    def __init__(self, system: System) -> None:
        """Lay out the header. `lines` must give its cells in the same order."""
        quantity = catalogue().quantity
        self.system = system
        self.site = [quantity(name) for name in (*_SITE, "unit_count")]
        self.results: list[_ResultColumn] = []
        for name in _RESULTS:
            fields = ("value", "low", "high") if name in _WITH_RANGE else ("value",)
            self.results += [(name, quantity(name), field) for field in fields]
        self.later = [(key, quantity(name), field) for key, name, field in _LATER_RESULTS]
        self.header = [
            "row",
            "name",
            *(self._head(each.id, each, "value") for each in self.site),
            "type",
            "method",
            *(self._head(*column) for column in self.results),
            "relations",
            "warnings",
            "error",
            *(self._head(*column) for column in self.later),
            *_LATER_WORDS,
        ]

    def lines(self, row: SiteRow, sizing: Sizing | None) -> Iterator[list[OutputCell]]:
        """The lines for one site: one for each option, or one that says why there is none."""
        start: list[OutputCell] = [row.number, row.name]
        if sizing is None:
            yield self._sparse(start, error=row.problem)
            return
        if not sizing.options:
            yield self._sparse(
                [*start, *self._site(sizing.values)],
                warnings=self._text(sizing.warnings),
                notes=self._text(sizing.notes),
            )
        for option in sizing.options:
            steps = option.results
            keys = (key for key in ("trial_speed", *_RESULTS) if key in steps)
            relations = " ".join([f"{key}:{steps[key].origin}" for key in keys])
            yield [
                *start,
                *self._site(option.values),
                option.turbine,
                option.method.id,
                *self._cells(option, self.results),
                relations,
                self._text((*sizing.warnings, *option.warnings)),
                None,  # no error
                *self._cells(option, self.later),
                option.datum if "setting" in steps else None,
                option.drive,
                option.rank,
                self._text((*sizing.notes, *option.notes)),
            ]

    def _sparse(self, start: list[OutputCell], **named: str) -> list[OutputCell]:
        """A line that begins with `start`, and is empty after that but for the `named` columns."""
        return [*start, *(named.get(head) for head in self.header[len(start) :])]

    def _site(self, values: Mapping[str, float]) -> list[OutputCell]:
        return [self._cell(quantity, values[quantity.id]) for quantity in self.site]

    def _cells(self, option: Option, results: Iterable[_ResultColumn]) -> list[OutputCell]:
        steps = option.results
        return [
            self._cell(quantity, getattr(steps[key], field)) if key in steps else None
            for key, quantity, field in results
        ]

    def _text(self, remarks: Iterable[Remark]) -> str:
        return " ".join([remark.text(self.system) for remark in remarks])

    def _head(self, key: str, quantity: Quantity, field: str) -> str:
        name = key if field == "value" else f"{key}_{field}"
        unit = quantity.shown_in(self.system).name
        return name if unit == "1" else f"{name} ({unit})"

    def _cell(self, quantity: Quantity, value: float | None) -> OutputCell:
        if value is None:
            return None
        unit = quantity.shown_in(self.system)
        if unit is not quantity.unit:
            value = convert(value, quantity.unit, unit)
        return _to_six_figures(value)


@lru_cache(maxsize=1024)  # a site's values recur for each type, and speeds from site to site
def _to_six_figures(value: float) -> OutputCell:
    number = float(f"{value:.6g}")
    return int(number) if number.is_integer() else number
