"""The values and references that prose names in braces, each worked out from the catalogue."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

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


@dataclass(frozen=True)
class Values:
    """Each public method is a directive. A reference with a capital starts a sentence."""

    system: System

    def __call__(self, words: list[str]) -> Rich:
        name, *arguments = words
        if name.lower() in ("figure", "table", "equation", "chapter"):
            return _references(name, *arguments)
        directives = [known for known in vars(Values) if not known.startswith("_")]
        if name not in directives:
            raise unknown("directive", name, directives)
        directive: Callable[..., Text] = getattr(self, name)
        return rich(directive(*arguments))

    def unit(self, quantity: str) -> str:
        return cells.unit_of(quantity, self.system)

    def amount(self, quantity: str, value: str) -> str:
        return cells.amount(quantity, [float(value)], self.system)

    def source(self, name: str) -> str:
        return catalogue().sources[name].short

    def publication(self, name: str) -> Rich:
        """Its authors, year and title."""
        authors, title, _ = cells.reference_parts(catalogue().sources[name].reference)
        return rich(authors, italic(title))

    def rule(self, name: str, quantity: str = "") -> str:
        """A rule's value or range: bare, in per cent, or with the unit of `quantity`."""
        values = rule(name).values
        if quantity == "%":
            return " to ".join(trimmed(100 * value) for value in values) + f"{NO_BREAK}%"
        if quantity:
            return self._round_figure(quantity, values)
        return " to ".join(map(trimmed, values))

    def about(self, name: str, quantity: str) -> str:
        """A rule's least and greatest values, to two figures."""
        return cells.amount(
            quantity, (min(rule(name).values), max(rule(name).values)), self.system, 2
        )

    def excess(self, name: str, relation: str = "") -> str:
        """By how much a rule's factor exceeds one, or what that does to a power law's answer."""
        powers = catalogue().relation(relation).terms[0].powers.values() if relation else (1.0,)
        return _percent(rule(name).value ** sum(powers) - 1)

    def top(self, name: str, quantity: str) -> str:
        return cells.amount(quantity, rule(name).values[-1:], self.system, 2)

    def limit(self, relation: str, quantity: str) -> str:
        return self._round_figure(quantity, catalogue().relation(relation).limits[quantity][1:])

    def series(self, name: str, quantity: str) -> Rich:
        *most, last = rule(name).values
        numbers = [cells.brief(quantity, value, self.system) for value in most]
        return listed([*numbers, cells.amount(quantity, [last], self.system)])

    def range(self, relation: str, quantity: str, digits: str = "3") -> str:
        span = data_ranges(catalogue(), catalogue().relation(relation))[quantity]
        return cells.amount(quantity, span, self.system, int(digits))

    def at(self, name: str, *inputs: str) -> str:
        """A relation's answer for inputs written as head=4.5."""
        relation = catalogue().relation(name)
        values = {key: float(value) for key, value in (pair.split("=") for pair in inputs)}
        return cells.amount(relation.output.id, [float(relation(**values))], self.system)

    def band(self, relation: str) -> str:
        _scatter(relation)
        return band(catalogue().relation(relation))

    def share(self, relation: str, band: str = "ours") -> str:
        """Of the built units, inside our band or inside the one that was "published"."""
        share = _scatter(relation).share
        if band == "published":
            share = share_within_deviation(catalogue(), catalogue().relation(relation))
        return _percent(_known(share, relation))

    def deviation(self, name: str) -> str:
        return unbroken(cells.published_deviation(catalogue().relation(name), self.system))

    def r2(self, relation: str) -> str:
        return f"{catalogue().relation(relation).r2:.2f}"

    def explained(self, relation: str) -> str:
        """Its r², as a share."""
        return _percent(_known(catalogue().relation(relation).r2, relation))

    def count(self, relation: str) -> str:
        return str(catalogue().relation(relation).count)

    def period(self, relation: str) -> str:
        return " to ".join(map(str, catalogue().relation(relation).period or ()))

    def rows(self, *tables: str) -> str:
        return str(sum(len(catalogue().table(name).rows) for name in tables))

    def years(self, *tables: str) -> str:
        years = [row.year for name in tables for row in catalogue().table(name).rows if row.year]
        return f"{min(years)} to {max(years)}"

    def exceeding(self, table: str, quantity: str, limit: str) -> str:
        """How many rows have more of `quantity` than of `limit`."""
        rows = catalogue().table(table)
        return str(int((rows.column(quantity) > rows.column(limit)).sum()))

    def trial(self, turbine: str, form: str) -> str:
        """The median error of the "published" diameter or of the "refit"."""
        trial = refit_trial(turbine)
        return _percent((trial.refit if form == "refit" else trial.published).median, 1)

    def missed(self, turbine: str, method: str = "built") -> str:
        """The median error in speed."""
        return _percent(
            next(e for e in speed_errors(turbine) if e.method.id == method).speed.median
        )

    def inside(self, turbine: str) -> str:
        """The share of built speeds that the default method's range holds."""
        return _percent(_known(speed_errors(turbine)[0].in_range, turbine))

    def micro(self, power: str) -> str:
        """The efficiency assumed for a unit of this output."""
        return _percent(micro_efficiency(float(power), rule("arndt-efficiency").value))

    def constant(self, name: str) -> str:
        micro, faded = direct_drive_fading()
        return {
            "micro": self.amount("power", str(micro)),
            "faded": self.amount("power", str(faded)),
            "direct": self.amount("speed", str(min(rule(DIRECT_DRIVE).values))),
            "weak": trimmed(WEAK_R2),
            "fours": str(FOURS_FROM),
            "modern": str(MODERN_FROM),
            "nearest": str(NEAREST),
            "pit": self._round_figure("setting", [DEEPEST_ROUNDING]),
            "register": f"{_registered_units():,}",
            "families": f"{type_score().families:.2f}",
            "nine-plants": self.amount("frequency", str(examples.NINE_PLANTS_FREQUENCY)),
        }[name]

    def given(self, example: str, quantity: str) -> str:
        value = examples.example(example).given[quantity]
        return unbroken(catalogue().quantity(quantity).format_given(value, self.system))

    def result(self, example: str, key: str, method: str = "") -> str:
        return unbroken(wording.amount(examples.example(example).steps(method)[key], self.system))

    def reported(self, example: str, key: str) -> str:
        """A result to two figures."""
        step = examples.example(example).steps()[key]
        return cells.amount(step.quantity.id, [step.value], self.system, 2)

    def further(self, example: str, relation: str) -> str:
        """What one more relation makes of an example's results."""
        return unbroken(wording.amount(examples.example(example).further(relation), self.system))

    def spread(self, example: str, key: str) -> str:
        step = examples.example(example).steps()[key]
        unit = cells.unit_of(step.quantity.id, self.system)
        return f"{wording.spread(step, self.system)}{NO_BREAK}{unit}".rstrip(NO_BREAK)

    def built(self, example: str, quantity: str) -> str:
        return cells.amount(quantity, [examples.example(example).built[quantity]], self.system)

    def sound(self, relation: str) -> str:
        """How many sound built units stand behind it."""
        return str(_scatter(relation).count)

    def ratio(self, example: str, top: str, bottom: str) -> str:
        steps = examples.example(example).steps()
        return f"{steps[top].value / steps[bottom].value:.1f}"

    def _round_figure(self, quantity: str, values: Iterable[float]) -> str:
        """A round figure in SI stays one when it is converted."""
        converted = self.unit(quantity) != cells.unit_of(quantity, "si")
        return cells.amount(quantity, values, self.system, 2 if converted else 3)


def _registered_units() -> int:
    tables = (catalogue().table(name) for name in REGISTER.values())
    return int(sum(table.column("unit_count").sum() for table in tables))


def _known(statistic: T | None, relation: str) -> T:
    """A blank or a nought must not slip into a sentence."""
    if statistic is None:
        raise NomogenError(f"no built units stand behind {relation}.")
    return statistic


def _scatter(relation: str) -> Scatter:
    return _known(scatter(catalogue(), catalogue().relation(relation)), relation)


def _percent(share: float, decimals: int = 0) -> str:
    return f"{cells.percent(share, decimals)}{NO_BREAK}%"


def _references(name: str, key: str, conjunction: str = "", second: str = "") -> Rich:
    """One, or two of the same chapter, as "figures 3 and 4" or "figure 3 or 4"."""
    (first,) = _reference(name.lower(), key, "capital" if name[0].isupper() else "word")
    if not second:
        return (first,)
    first = replace(first, plural=conjunction == "and")
    return rich((first,), f" {conjunction}{NO_BREAK}", _reference(name.lower(), second, "number"))


def _reference(kind: str, key: str, form: ReferenceForm) -> tuple[Reference]:
    """What an edition leaves out is named by its title or its source instead."""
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
