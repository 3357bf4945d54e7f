"""The catalogue: every quantity, source, relation and table of built units, by id."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import tomli

from nomogen.errors import NomogenError, errors_at, unknown
from nomogen.relations.angles import in_angle_units
from nomogen.relations.built import BuiltTable, shipped_table
from nomogen.relations.equation import Equation
from nomogen.relations.formula import Constant, Formula, Symbol, replaced, variables
from nomogen.relations.parsing import parse
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Correction, Relation, Selection, Source
from nomogen.relations.schema import (
    CorrectionEntry,
    QuantityEntry,
    RelationEntry,
    RelationFile,
    validated,
)
from nomogen.relations.substitution import substituted
from nomogen.relations.units import Unit, convert, unit_named

DATA = Path(__file__).parent.parent / "data"
_PI = Constant(math.pi, "π")
_NAMES_OF_PI = ("pi", "PI", "π")


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The quantities, sources and relations that are known, each by its id.

    `corrections` holds those that belong to a source and to none of its relations. `own_tables`
    holds a user's tables of built units. A catalogue never changes: `extended` makes a new one.
    """

    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    sources: Mapping[str, Source] = field(default_factory=dict)
    relations: Mapping[str, Relation] = field(default_factory=dict)
    corrections: tuple[tuple[Source, Correction], ...] = ()
    own_tables: Mapping[str, BuiltTable] = field(default_factory=dict)

    def quantity(self, name: str, remedy: str = "Define it under [quantities].") -> Quantity:
        """The quantity with this id. If there is none, the error ends with `remedy`."""
        if name not in self.quantities:
            raise unknown("quantity", name, self.quantities, remedy)
        return self.quantities[name]

    def relation(self, name: str) -> Relation:
        if name not in self.relations:
            raise unknown("relation", name, self.relations, "The handbook tabulates them all.")
        return self.relations[name]

    def table(self, name: str) -> BuiltTable:
        """The table of built units with this name: a user's own, or else one of nomogen's."""
        if name in self.own_tables:
            return self.own_tables[name]
        return shipped_table(DATA / "built", name)

    def definition(self, quantity: str) -> Relation | None:
        """The identity that gives `quantity` from others, as for specific speed."""
        relations = self.relations.values()
        return next(
            (r for r in relations if r.nature == "definition" and r.output.id == quantity), None
        )

    def source(self, name: str) -> Source:
        """The source with this id. An id that is not listed is taken as the citation itself."""
        return self.sources.get(name) or Source(name, name, name)

    def with_table(self, name: str, table: BuiltTable) -> "Catalogue":
        """This catalogue with a user's table of built units added."""
        return replace(self, own_tables={**self.own_tables, name: table})

    def extended(self, file: RelationFile) -> "Catalogue":
        """This catalogue with a file's entries added; the file's win where ids are the same."""
        quantities = {name: _quantity(name, entry) for name, entry in file.quantities.items()}
        quantities = {**self.quantities, **quantities}
        for entry in file.relations:
            for name, (low, _) in entry.limits.items():
                if low <= 0 and name in quantities:
                    quantities[name] = replace(quantities[name], signed=True)
        sources = {n: Source(n, s.short, s.reference or s.short) for n, s in file.sources.items()}
        relations = dict(self.relations)  # grows, so that an entry can use those above it
        known = replace(
            self,
            quantities=quantities,
            sources={**self.sources, **sources},
            relations=relations,
        )
        added: set[str] = set()
        for entry in file.relations:
            with errors_at(f"relation {entry.id!r}"):
                if entry.id in added:
                    raise NomogenError("the id is used twice. Rename one.")
                added.add(entry.id)
                relations[entry.id] = known._relation(entry, file)
        loose = tuple((known.source(file.source), _correction(c, "")) for c in file.corrections)
        return replace(known, corrections=self.corrections + loose)

    def _sides(self, entry: RelationEntry, used: Sequence[Relation]) -> list[Formula]:
        """The two sides of the entry's equation, with the `used` relations put into the right."""
        if used and entry.units:
            raise NomogenError("`using` works in each quantity's own unit. Leave out `units`.")
        if used and not entry.equation:
            output = Symbol(used[0].output.id)
            return [output, substituted(output, used)]
        sides = self._parsed_sides(entry.equation)
        units = {name: self._unit_in(entry, name) for name in variables(*sides)}
        angles = {name: unit for name, unit in units.items() if unit.dimension == "angle"}
        if angles:
            sides = in_angle_units(sides, angles)
        return [sides[0], substituted(sides[1], used)] if used else sides

    def _parsed_sides(self, equation: str) -> list[Formula]:
        """Parse both sides of an equation. The name pi is the number, unless a quantity has it."""
        if not equation:
            raise NomogenError("the key 'equation' is missing. Write it as 'answer = formula'.")
        texts = [text.strip() for text in equation.split("=")]
        if len(texts) != 2:
            fault = "has no '='" if len(texts) < 2 else "has more than one '='"
            raise NomogenError(f"the equation {fault}. Write it as 'answer = formula'.")
        left, right = texts
        sides = [Symbol(left) if left in self.quantities else parse(left), parse(right)]
        undefined = [name for name in variables(*sides) if name not in self.quantities]
        if "e" in undefined:
            raise NomogenError("'e' is not defined. Define it under [quantities], or write exp(x).")
        pi = {name: _PI for name in undefined if name in _NAMES_OF_PI}
        return [replaced(side, pi) for side in sides] if pi else sides

    def _unit_in(self, entry: RelationEntry, name: str) -> Unit:
        """The unit in which the entry's equation takes or gives the quantity `name`."""
        quantity = self.quantity(name)
        return _equation_unit(quantity, entry.units[name]) if name in entry.units else quantity.unit

    def _relation(self, entry: RelationEntry, file: RelationFile) -> Relation:
        """Check one entry of a relation file, and make its relation."""
        used = tuple(self.relation(name) for name in entry.using)
        left, formula = self._sides(entry, used)
        output = self.quantity(_answer(entry, left, formula))
        own = file.quantities.get(output.id)
        if own and own.signed is None and not (entry.data or entry.scatter_factor):
            output = replace(output, signed=True)  # it takes whatever sign the equation gives
        if formula == Symbol(output.id):
            left, formula = formula, left
        inputs = tuple(self.quantity(n) for n in variables(left, formula) if n != output.id)
        for name, (low, high) in entry.limits.items():
            if not low < high:
                raise NomogenError(f"the limits of {name} must rise. Write them as [low, high].")
        data = entry.data
        return Relation(
            id=entry.id,
            title=entry.title or output.name,
            output=output,
            inputs=inputs,
            formula=formula,
            source=self.source(entry.source or file.source),
            place=entry.place,
            nature=entry.nature,
            types=entry.types,
            units={name: self._unit_in(entry, name) for name in entry.units},
            r2=entry.r2,
            deviation=entry.deviation,
            scatter_factor=entry.scatter_factor,
            count=entry.count,
            period=entry.period,
            data=Selection(data.table, data.years, data.makers) if data else None,
            limits={self.quantity(name).id: span for name, span in entry.limits.items()},
            unsound=entry.unsound,
            note=entry.note,
            corrections=tuple(_correction(c, entry.place) for c in entry.corrections),
            using=used,
            left=None if Equation(left, formula, output.id).explicit else left,
        )


def shipped_toml(path: Path) -> dict[str, Any]:
    """Read a TOML file that ships with nomogen.

    tomli is the standard library's parser, but compiled and therefore quicker.
    """
    return tomli.loads(path.read_text(encoding="utf-8"))


@cache
def catalogue() -> Catalogue:
    """The catalogue that ships with nomogen."""
    result = Catalogue()
    # Kpordze & Warnick come first, for the others use their definitions.
    relations = sorted((DATA / "relations").glob("*.toml"), key=lambda p: (p.stem != "kw", p.name))
    for path in (DATA / "quantities.toml", DATA / "references.toml", *relations):
        try:
            table = shipped_toml(path)
            result = result.extended(validated(table, RelationFile))
        except (NomogenError, tomli.TOMLDecodeError) as error:
            raise NomogenError(f"{path}: {error}") from None
    return result


def _answer(entry: RelationEntry, left: Formula, right: Formula) -> str:
    """The id of the quantity that the equation is solved for.

    It is the one that the entry states, or else one that stands alone on the left. Otherwise it is
    the first that has no limits, and one that stands alone on the right is tried before the rest.
    If all have limits, it is the first in the equation.
    """
    names = variables(left, right)
    if entry.answer and entry.answer not in names:
        raise NomogenError(f"at answer: {unknown('variable', entry.answer, names)}")
    if not names:
        raise NomogenError("the equation has no quantity. Write it as 'answer = formula'.")
    if entry.answer:
        return entry.answer
    if isinstance(left, Symbol):
        return left.name
    alone = [right.name] if isinstance(right, Symbol) else []
    return next((name for name in (*alone, *names) if name not in entry.limits), names[0])


def _unit_for(held_in: Unit, name: str) -> Unit:
    """The unit called `name`, which must measure the same thing as `held_in`."""
    unit = unit_named(name)
    convert(1.0, unit, held_in)  # refuses a unit of another dimension
    return unit


def _equation_unit(quantity: Quantity, name: str) -> Unit:
    """The unit called `name`, checked for use with this quantity in an equation.

    A change of unit is folded into the coefficients. That is not possible if the two units have
    different zeros, as °C and °F do.
    """
    unit = _unit_for(quantity.unit, name)
    if unit.offset != quantity.unit.offset:
        raise NomogenError(
            f"the equation cannot take {quantity.id} in {name} while it is held in "
            f'{quantity.unit.name}. Define it under [quantities] with unit = "{name}".'
        )
    return unit


def _quantity(name: str, entry: QuantityEntry) -> Quantity:
    unit = unit_named(entry.unit)
    with errors_at(f"at quantities.{name}"):
        si = _unit_for(unit, entry.si) if entry.si else unit
        us = _unit_for(unit, entry.us) if entry.us else si
    return Quantity(name, entry.name, entry.symbol or name, unit, si, us, bool(entry.signed))


def _correction(entry: CorrectionEntry, place: str) -> Correction:
    return Correction(entry.place or place, entry.printed, entry.used, entry.reason)
