"""A power law fitted to a user's table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from nomogen.english import capitalised
from nomogen.errors import Argument, NomogenError, errors_at
from nomogen.intake.built import year_in
from nomogen.intake.fit.columns import read_columns
from nomogen.intake.messages import of_rows, warn_of_rows
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables import UserTable
from nomogen.relations.catalogue import catalogue
from nomogen.relations.fitting import CONFIDENCE, Fit, Interval, fit_power_law
from nomogen.relations.parsing import parse
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation, Source
from nomogen.relations.terms import evaluate, expand
from nomogen.relations.units import Array

LONGEST_SYMBOL = 3  # characters; a longer header is a name


@dataclass(frozen=True)
class Skipped:
    """A row that was left out of the fit."""

    row: int
    name: str
    reason: str


@dataclass(frozen=True)
class Outlier:
    """A row that lies too far from the law to be chance. It is still part of the fit."""

    row: int
    name: str
    value: float
    fitted: float


@dataclass(frozen=True, eq=False)
class TableFit:
    """y = coefficient · x[0]^exponents[0] · x[1]^exponents[1] …, in the units of `quantities`.

    `rows`, `names` and `values` describe the rows that were used. `origin` is the file's name.
    """

    y: str
    x: tuple[str, ...]
    law: Fit
    quantities: Mapping[str, Quantity]
    rows: tuple[int, ...]
    names: tuple[str, ...]
    values: Mapping[str, Array]
    skipped: tuple[Skipped, ...]
    origin: str
    period: tuple[int, int] | None

    @property
    def coefficient(self) -> float:
        return self.law.coefficient

    @property
    def exponents(self) -> tuple[float, ...]:
        return self.law.exponents

    @property
    def r2(self) -> float:
        return self.law.r2

    @property
    def count(self) -> int:
        return self.law.count

    @property
    def scatter_factor(self) -> float:
        return self.law.scatter_factor

    @property
    def ranges(self) -> dict[str, Interval]:
        return {name: (float(v.min()), float(v.max())) for name, v in self.values.items()}

    @cached_property
    def outliers(self) -> tuple[Outlier, ...]:
        observed = self.values[self.y]
        fitted = observed / 10**self.law.residuals
        return tuple(
            Outlier(self.rows[at], self.names[at], float(observed[at]), float(fitted[at]))
            for at in self.law.outliers()
        )

    @property
    def equation(self) -> str:
        """The law as a relation file writes it, to the digits that a drawing can show."""
        powers = (
            f"{x if x.isidentifier() else f'({x})'}^{written_exponent(exponent)}"
            for x, exponent in zip(self.x, self.exponents, strict=True)
        )
        coefficient = f"{self.coefficient:#.5g}".rstrip(".")
        return f"{self.y} = {' * '.join([coefficient, *powers])}"

    @property
    def relation(self) -> Relation:
        """The law as a relation, to be called like any in the catalogue."""
        output, *inputs = self.quantities.values()
        return Relation(
            id=f"{self.y}-fit",
            title=output.name,
            output=output,
            inputs=tuple(inputs),
            formula=parse(self.equation.partition("= ")[2]),
            source=Source(self.origin, self.origin, self.origin),
            r2=self.r2,
            scatter_factor=self.scatter_factor,
            count=self.count,
            period=self.period,
            limits=self.ranges,
        )

    def as_dict(self) -> dict[str, Any]:
        """What `nomogen fit --json` prints."""
        return {
            "y": self.y,
            "x": list(self.x),
            "equation": self.equation,
            "units": {name: quantity.unit.name for name, quantity in self.quantities.items()},
            "coefficient": self.coefficient,
            "exponents": list(self.exponents),
            "r2": self.r2,
            "count": self.count,
            "scatter_factor": self.scatter_factor,
            "confidence": CONFIDENCE,
            "coefficient_interval": list(self.law.coefficient_interval()),
            "exponent_intervals": [list(span) for span in self.law.exponent_intervals()],
            "ranges": {name: list(span) for name, span in self.ranges.items()},
            "outliers": [asdict(outlier) for outlier in self.outliers],
            "skipped": [asdict(row) for row in self.skipped],
        }

    def __repr__(self) -> str:
        return f"<TableFit {self.equation}; r² {self.r2:.3f}, {self.count} rows>"


def fit_table(
    table: str | PathLike[str] | Mapping[str, Iterable[object]],
    y: str,
    x: str | Sequence[str],
    options: TableOptions | None = None,
    *,
    skip_invalid: bool = False,
) -> TableFit:
    """Fit `y` to one or several `x`, each a column or a product of powers such as "power/head".

    `table` is a text file or a workbook, or maps each header to its column, as a DataFrame does.
    A row that lacks a number is left out, with a warning; one that has no logarithm is an error,
    unless `skip_invalid` has that left out too.

    >>> fit_table({"Length (m)": [1, 4, 9], "Period (s)": [2, 4, 6]}, "period", "length").equation
    'period = 2.0000 * length^0.5000'
    """
    source = Path(table) if isinstance(table, str | PathLike) else table
    xs = [x] if isinstance(x, str) else list(x)
    if not xs:
        raise NomogenError("a fit needs at least one x. Name a column of the table.")
    found, (answer, *terms) = read_columns(source, y, xs, options or TableOptions())
    inputs = [name for term in terms for name in term.ids]
    if answer.formula in inputs:
        raise NomogenError(f"{answer.formula} is both y and part of x. Give it only once.")
    ids = list(dict.fromkeys([answer.formula, *inputs]))
    if not skip_invalid:
        _refuse_unusable(found)
    used = [position for position in range(len(found)) if position not in found.problems]
    left_out = [found.row(position) for position in found.problems]
    warn_of_rows(found.place, "left out", [f"{row.label}: {row.problem}" for row in left_out])
    formulas = [answer.formula, *(term.formula for term in terms)]
    with np.errstate(all="ignore"):  # what overflows is refused as not finite
        values = {name: _values(found, name)[used] for name in ids}
        columns = [evaluate(expand(parse(formula)), values) for formula in formulas]
    with errors_at(found.place):
        law = fit_power_law(columns[0], columns[1:], formulas)
    names, dates = found.texts.get("name"), found.texts.get("year")
    years = [year for position in used if dates and (year := year_in(dates[position]))]
    return TableFit(
        y=answer.formula,
        x=tuple(formulas[1:]),
        law=law,
        quantities=_quantities(found, ids),
        rows=tuple(found.row_numbers[position] for position in used),
        names=tuple(names[position] if names else "" for position in used),
        values=values,
        skipped=tuple(Skipped(r.number, r.texts.get("name", ""), r.problem) for r in left_out),
        origin=source.name if isinstance(source, Path) else "data",
        period=(min(years), max(years)) if years else None,
    )


def written_exponent(exponent: float) -> str:
    return f"{exponent:.4f}" if abs(exponent) >= 0.001 else f"{exponent:.2g}"


def _refuse_unusable(table: UserTable) -> None:
    """Refuses a value with no logarithm. A zero may be real, and omitting it would bias the fit."""
    if rows := [row for row in map(table.row, table.problems) if row.number in table.unusable]:
        what = "with a value that no power law can take"
        faults = of_rows(table.place, what, [f"{row.label}: {row.problem}" for row in rows])
        remedy = ("Correct each cell or empty it, or pass ", Argument("skip_invalid", True))
        raise NomogenError(f"{faults}\n", *remedy, " to fit the other rows.")


def _values(table: UserTable, name: str) -> Array:
    definition = None if name in table.values else catalogue().definition(name)
    if definition is None:
        return table.values[name]
    return definition.evaluate({q.id: _values(table, q.id) for q in definition.inputs})


def _quantities(table: UserTable, ids: Sequence[str]) -> dict[str, Quantity]:
    """The quantities, named as in the table, whose "diameter" may be of a pipe and not a runner."""
    known = catalogue().quantities
    symbols = {name: known[name].symbol for name in ids if name in known}
    # Names of one word choose first: discharge is D, and then pressure drop is D_p.
    for name in sorted((name for name in ids if name not in known), key=lambda name: "_" in name):
        symbols[name] = _symbol(name, {*symbols.values(), *ids})
    quantities = {}
    for name in ids:
        quantity = table.quantities.get(name) or known[name]
        caption = " ".join(table.captions.get(name, "").replace("_", " ").split())
        if len(caption) > LONGEST_SYMBOL:
            caption = caption.capitalize() if caption.isupper() else capitalised(caption)
        elif name in known:
            caption = quantity.name
        quantities[name] = replace(quantity, name=caption or name, symbol=symbols[name])
    return quantities


def _symbol(name: str, taken: set[str]) -> str:
    """A symbol that is not `taken`: the initial of the last word, with an index if it needs one."""
    if len(name) <= LONGEST_SYMBOL:
        return name
    parts = name.removeprefix("column_").split("_")
    *qualifiers, noun = [part for part in parts if len(part) > 2] or parts
    initial = noun[:1].upper() if noun[:1].isalpha() else "X"
    index = (qualifiers[0][:1] if qualifiers else noun[1:2]).lower()
    return next((s for s in (initial, f"{initial}_{index}") if s not in taken), name)
