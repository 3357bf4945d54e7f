"""The values and references that the prose names in braces, worked out from the catalogue.

"{r2 kw-25}" in the prose calls `Values.r2("kw-25")`, so every argument arrives as a string.
Relations, rules, quantities, tables and examples are named by their ids.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from msgspec.structs import replace

from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.phrases import listed, unbroken
from nomogen.drawing.type.text import Rich, Text, italic, rich
from nomogen.errors import NomogenError, unknown
from nomogen.figures import shipped_figures
from nomogen.handbook.content import cells, examples
from nomogen.handbook.edition import CHAPTERS
from nomogen.handbook.inline import Reference, ReferenceForm, reference
from nomogen.handbook.titles import chapter_title
from nomogen.handbook.where_clause import band
from nomogen.hydro.accuracy import refit_trial
from nomogen.hydro.designs import MODERN_FROM, NEAREST, REGISTER
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import wording
from nomogen.hydro.sizing.drive import DEEPEST_ROUNDING
from nomogen.hydro.sizing.jets import direct_drive_fading
from nomogen.hydro.sizing.micro import DIRECT_DRIVE, micro_efficiency
from nomogen.hydro.speed_accuracy import speed_errors
from nomogen.hydro.synchronous import FOURS_FROM
from nomogen.hydro.type_accuracy import type_score
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import Scatter, data_ranges, scatter, share_within_deviation
from nomogen.relations.numbers import trimmed
from nomogen.relations.relation import WEAK_R2
from nomogen.relations.units import System

T = TypeVar("T")
_ELSEWHERE = "the complete handbook"
_ROUGH_DIGITS = 2  # significant figures of a value that is only a guide


@dataclass(frozen=True)
class Values:
    """The directives of the prose, one for each public method, in one system of units."""

    system: System

    def __call__(self, words: list[str]) -> Rich:
        """Work out one directive, given its name and its arguments.

        {figure ID}, and likewise table, equation and chapter, is a reference. {Figure ID}, with a
        capital, starts a sentence.
        """
        name, *arguments = words
        if name.lower() in ("figure", "table", "equation", "chapter"):
            return _references(name, *arguments)
        directives = [known for known in vars(Values) if not known.startswith("_")]
        if name not in directives:
            raise unknown("directive", name, directives)
        directive: Callable[..., Text] = getattr(self, name)
        return rich(directive(*arguments))

    def unit(self, quantity: str) -> str:
        """The symbol of the quantity's unit."""
        return cells.unit_of(quantity, self.system)

    def amount(self, quantity: str, value: str) -> str:
        """A value that is given in the catalogue's unit, converted and written with its unit."""
        return cells.amount(quantity, [float(value)], self.system)

    def source(self, name: str) -> str:
        """A source's short name, as it is cited."""
        return catalogue().sources[name].short

    def publication(self, name: str) -> Rich:
        """A source's authors, year and title."""
        authors, title, _ = cells.reference_parts(catalogue().sources[name].reference)
        return rich(authors, italic(title))

    def rule(self, name: str, quantity: str = "") -> str:
        """A rule's value or range: bare, in per cent, or with the unit of `quantity`."""
        values = rule(name).values
        if quantity == "%":
            return " to ".join(trimmed(100 * value) for value in values) + f"{NO_BREAK}%"
        if quantity:
            return self._rounded_amount(quantity, values)
        return " to ".join(map(trimmed, values))

    def about(self, name: str, quantity: str) -> str:
        """A rule's least and greatest values, to two figures."""
        values = rule(name).values
        return cells.amount(quantity, (min(values), max(values)), self.system, _ROUGH_DIGITS)

    def excess(self, name: str, relation: str = "") -> str:
        """The percentage by which a rule's factor exceeds 1.

        With `relation`, a power law, it is the rise in the answer if each input has that factor.
        """
        powers = catalogue().relation(relation).terms[0].powers.values() if relation else (1.0,)
        return _percent(rule(name).value ** sum(powers) - 1)

    def top(self, name: str, quantity: str) -> str:
        """The top of a rule's range, to two figures."""
        return cells.amount(quantity, rule(name).values[-1:], self.system, _ROUGH_DIGITS)

    def limit(self, relation: str, quantity: str) -> str:
        """The upper limit that a relation states for a quantity."""
        return self._rounded_amount(quantity, catalogue().relation(relation).limits[quantity][1:])

    def series(self, name: str, quantity: str) -> Rich:
        """All of a rule's values as a list, with the unit after the last."""
        *most, last = rule(name).values
        numbers = [cells.brief(quantity, value, self.system) for value in most]
        return listed([*numbers, cells.amount(quantity, [last], self.system)])

    def range(self, relation: str, quantity: str, digits: str = "3") -> str:
        """The range of a quantity in the data behind a relation."""
        span = data_ranges(catalogue(), catalogue().relation(relation))[quantity]
        return cells.amount(quantity, span, self.system, int(digits))

    def at(self, name: str, *inputs: str) -> str:
        """A relation's answer for inputs written as head=4.5."""
        relation = catalogue().relation(name)
        values = {key: float(value) for key, value in (pair.split("=") for pair in inputs)}
        return cells.amount(relation.output.id, [float(relation(**values))], self.system)

    def band(self, relation: str) -> str:
        """A relation's ±1σ band, as "×/÷ 1.08"."""
        _scatter(relation)  # raises if there is no band to give
        return band(catalogue().relation(relation))

    def share(self, relation: str, band: str = "ours") -> str:
        """The percentage of built units inside our band, or inside the "published" one."""
        share = _scatter(relation).share
        if band == "published":
            share = share_within_deviation(catalogue(), catalogue().relation(relation))
        return _percent(_known(share, relation))

    def deviation(self, name: str) -> str:
        """A relation's published standard deviation, with its unit."""
        return unbroken(cells.published_deviation(catalogue().relation(name), self.system))

    def r2(self, relation: str) -> str:
        return f"{catalogue().relation(relation).r2:.2f}"

    def explained(self, relation: str) -> str:
        """A relation's r², as a percentage."""
        return _percent(_known(catalogue().relation(relation).r2, relation))

    def count(self, relation: str) -> str:
        """The number of units to which a relation was fitted."""
        return str(catalogue().relation(relation).count)

    def period(self, relation: str) -> str:
        """The first and last years of the units to which a relation was fitted."""
        return " to ".join(map(str, catalogue().relation(relation).period or ()))

    def rows(self, *tables: str) -> str:
        """The number of rows in these tables of built units."""
        return str(sum(len(catalogue().table(name).rows) for name in tables))

    def years(self, *tables: str) -> str:
        """The first and last years in these tables of built units."""
        years = [row.year for name in tables for row in catalogue().table(name).rows if row.year]
        return f"{min(years)} to {max(years)}"

    def exceeding(self, table: str, quantity: str, limit: str) -> str:
        """The number of rows in which `quantity` is greater than the quantity `limit`."""
        rows = catalogue().table(table)
        return str(int((rows.column(quantity) > rows.column(limit)).sum()))

    def trial(self, turbine: str, form: str) -> str:
        """The median error in diameter of the "published" relation, or of our "refit"."""
        trial = refit_trial(turbine)
        return _percent((trial.refit if form == "refit" else trial.published).median, 1)

    def missed(self, turbine: str, method: str = "built") -> str:
        """A method's median error in speed, on the built units of one type."""
        errors = next(each for each in speed_errors(turbine) if each.method.id == method)
        return _percent(errors.speed.median)

    def inside(self, turbine: str) -> str:
        """The share of built speeds that the default method's range holds."""
        return _percent(_known(speed_errors(turbine)[0].in_range, turbine))

    def micro(self, power: str) -> str:
        """The efficiency that is assumed for a micro unit of this power, in kW."""
        return _percent(micro_efficiency(float(power), rule("arndt-efficiency").value))

    def constant(self, name: str) -> str:
        """One of the program's own constants or totals, by the name that it has below."""
        micro, faded = direct_drive_fading()
        return {
            "micro": self.amount("power", str(micro)),
            "faded": self.amount("power", str(faded)),
            "direct": self.amount("speed", str(min(rule(DIRECT_DRIVE).values))),
            "weak": trimmed(WEAK_R2),
            "fours": str(FOURS_FROM),
            "modern": str(MODERN_FROM),
            "nearest": str(NEAREST),
            "pit": self._rounded_amount("setting", [DEEPEST_ROUNDING]),
            "register": f"{_registered_units():,}",
            "families": f"{type_score().families:.2f}",
            "nine-plants": self.amount("frequency", str(examples.NINE_PLANTS_FREQUENCY)),
        }[name]

    def given(self, example: str, quantity: str) -> str:
        """A value that a worked example is given."""
        value = examples.example(example).given[quantity]
        return unbroken(catalogue().quantity(quantity).format_given(value, self.system))

    def result(self, example: str, key: str, method: str = "") -> str:
        """A result of a worked example, by its own method unless another is named."""
        return unbroken(wording.amount(examples.example(example).steps(method)[key], self.system))

    def reported(self, example: str, key: str) -> str:
        """A result of a worked example, to two figures."""
        step = examples.example(example).steps()[key]
        return cells.amount(step.quantity.id, [step.value], self.system, _ROUGH_DIGITS)

    def further(self, example: str, relation: str) -> str:
        """The answer of one more relation, applied to a worked example's results."""
        return unbroken(wording.amount(examples.example(example).further(relation), self.system))

    def spread(self, example: str, key: str) -> str:
        """The ±1σ range of a worked example's result, with its unit."""
        step = examples.example(example).steps()[key]
        unit = cells.unit_of(step.quantity.id, self.system)
        return f"{wording.spread(step, self.system)}{NO_BREAK}{unit}".rstrip(NO_BREAK)

    def built(self, example: str, quantity: str) -> str:
        """The value that the real plant of a worked example has."""
        return cells.amount(quantity, [examples.example(example).built[quantity]], self.system)

    def sound(self, relation: str) -> str:
        """The number of sound built units from which a relation's band is found."""
        return str(_scatter(relation).count)

    def ratio(self, example: str, top: str, bottom: str) -> str:
        """One result of a worked example divided by another."""
        steps = examples.example(example).steps()
        return f"{steps[top].value / steps[bottom].value:.1f}"

    def _rounded_amount(self, quantity: str, values: Iterable[float]) -> str:
        """Write values that are round in SI, with fewer figures if they must be converted."""
        if self.unit(quantity) == cells.unit_of(quantity, "si"):
            return cells.amount(quantity, values, self.system)
        return cells.amount(quantity, values, self.system, _ROUGH_DIGITS)


def _registered_units() -> int:
    tables = (catalogue().table(name) for name in REGISTER.values())
    return int(sum(table.column("unit_count").sum() for table in tables))


def _known(statistic: T | None, relation: str) -> T:
    """Return the statistic, or raise if it is missing, so that no sentence is left with a gap."""
    if statistic is None:
        raise NomogenError(f"no built units stand behind {relation}.")
    return statistic


def _scatter(relation: str) -> Scatter:
    return _known(scatter(catalogue(), catalogue().relation(relation)), relation)


def _percent(share: float, decimals: int = 0) -> str:
    return f"{cells.percent(share, decimals)}{NO_BREAK}%"


def _references(name: str, key: str, conjunction: str = "", second: str = "") -> Rich:
    """Refer to one item, or to two of one kind, as "figures 3 and 4" or "figure 3 or 4"."""
    (first,) = _reference(name.lower(), key, "capital" if name[0].isupper() else "word")
    if not second:
        return (first,)
    first = replace(first, plural=conjunction == "and")
    return rich((first,), f" {conjunction}{NO_BREAK}", _reference(name.lower(), second, "number"))


def _reference(kind: str, key: str, form: ReferenceForm) -> tuple[Reference]:
    """Refer to one item. In an edition that leaves it out, its title or source is given instead."""
    match kind:
        case "figure":
            title = shipped_figures()[key].title if key in shipped_figures() else key
            return reference("figure", key, f"the figure “{title}” in {_ELSEWHERE}", form)
        case "equation":
            return reference("equation", key, catalogue().relation(key).citation, form)
        case "chapter":
            if key not in CHAPTERS:
                raise unknown("chapter", key, CHAPTERS)
            return reference("chapter", key, f"“{chapter_title(key)}” in {_ELSEWHERE}", form)
    return reference("table", key, f"a table in {_ELSEWHERE}", form)
