"""Sizings as CSV: a line for each site and type of turbine."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from nomogen.hydro.sizing import Option, Remark, Sizing
from nomogen.intake.csv_out import OutputCell, csv_chunks
from nomogen.intake.sites import SiteRow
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
_WITH_RANGE = ("diameter", "sigma", "setting")
# After the column "error", so that no released column moves: key, quantity and part.
_LATER_RESULTS = (
    ("jets", "jets", "value"),
    ("speed", "speed", "low"),
    ("speed", "speed", "high"),
    ("fastest_speed", "speed", "value"),
    ("centreline_setting", "setting", "value"),
)
_LATER_WORDS = ("setting_datum", "drive", "rank", "notes")

_ResultColumn = tuple[str, Quantity, str]


def table_csv(results: Iterable[tuple[SiteRow, Sizing | None]], system: System) -> Iterator[bytes]:
    layout = _CsvColumns(system)
    return csv_chunks(layout.header, (line for pair in results for line in layout.lines(*pair)))


class _CsvColumns:
    def __init__(self, system: System) -> None:
        self.system = system
        self.site = [catalogue().quantity(name) for name in (*_SITE, "unit_count")]
        self.results = [
            (name, catalogue().quantity(name), part)
            for name in _RESULTS
            for part in (("value", "low", "high") if name in _WITH_RANGE else ("value",))
        ]
        self.later = [(key, catalogue().quantity(name), part) for key, name, part in _LATER_RESULTS]
        self.header = [
            *("row", "name"),
            *(self._head(quantity.id, quantity, "value") for quantity in self.site),
            *("type", "method"),
            *(self._head(*result) for result in self.results),
            *("relations", "warnings", "error"),
            *(self._head(*result) for result in self.later),
            *_LATER_WORDS,
        ]

    def lines(self, row: SiteRow, sizing: Sizing | None) -> Iterator[list[OutputCell]]:
        start: list[OutputCell] = [row.number, row.name]
        if sizing is None:
            yield self._sparse(start, error=row.problem)
            return
        if not sizing.options:
            said = {"warnings": self._text(sizing.warnings), "notes": self._text(sizing.notes)}
            yield self._sparse([*start, *self._site(sizing.values)], **said)
        for option in sizing.options:
            steps = option.results
            named = (key for key in ("trial_speed", *_RESULTS) if key in steps)
            yield [
                *start,
                *self._site(option.values),
                *(option.turbine, option.method.id),
                *self._cells(option, self.results),
                " ".join([f"{key}:{steps[key].origin}" for key in named]),
                *(self._text((*sizing.warnings, *option.warnings)), None),
                *self._cells(option, self.later),
                option.datum if "setting" in steps else None,
                *(option.drive, option.rank),
                self._text((*sizing.notes, *option.notes)),
            ]

    def _sparse(self, start: list[OutputCell], **named: str) -> list[OutputCell]:
        return [*start, *(named.get(head) for head in self.header[len(start) :])]

    def _site(self, values: Mapping[str, float]) -> list[OutputCell]:
        return [self._cell(quantity, values[quantity.id]) for quantity in self.site]

    def _cells(self, option: Option, results: Iterable[_ResultColumn]) -> list[OutputCell]:
        steps = option.results
        return [
            self._cell(quantity, getattr(steps[key], part)) if key in steps else None
            for key, quantity, part in results
        ]

    def _text(self, remarks: Iterable[Remark]) -> str:
        return " ".join([remark.text(self.system) for remark in remarks])

    def _head(self, key: str, quantity: Quantity, part: str) -> str:
        name = key if part == "value" else f"{key}_{part}"
        unit = quantity.shown_in(self.system).name
        return name if unit == "1" else f"{name} ({unit})"

    def _cell(self, quantity: Quantity, value: float | None) -> OutputCell:
        if value is None:
            return None
        if (unit := quantity.shown_in(self.system)) is not quantity.unit:
            value = convert(value, quantity.unit, unit)
        return _to_six_figures(value)


@lru_cache(maxsize=1024)  # a site's values recur for each type, and speeds from site to site
def _to_six_figures(value: float) -> OutputCell:
    number = float(f"{value:.6g}")
    return int(number) if number.is_integer() else number
