"""The note under a displayed equation: its symbols and units, its source and its scatter."""

from collections.abc import Iterator, Mapping
from math import isclose, prod

from nomogen.drawing.type.notation import NO_BREAK, R_SQUARED, constant, symbol
from nomogen.drawing.type.phrases import listed, unbroken
from nomogen.drawing.type.text import Rich, Text, joined, rich
from nomogen.english import uncapitalised
from nomogen.handbook.inline import full_stop, with_indices
from nomogen.handbook.other_units import Change, change_for, change_of_gravity
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import scatter
from nomogen.relations.formula import Constant, Formula, Operation, parts
from nomogen.relations.numbers import trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.terms import expand
from nomogen.relations.units import System, Unit

_DIGITS = 4  # significant figures of a converted coefficient, one more than a result has


def where(relation: Relation, system: System) -> Rich:
    """Write the note that begins "where D = runner diameter (m), ...".

    If the formula holds unchanged in the edition's units, the note gives those. Otherwise it
    gives the formula's own units, and then says how to use the edition's.
    """
    advice = _advice_on_units(relation, system)
    meanings = []
    for quantity in (relation.output, *relation.inputs):
        unit = relation.unit_of(quantity) if advice else _edition_unit(quantity, system)
        meanings.append(_meaning(quantity, unit))
    sentences: list[Text] = [rich("where ", listed(meanings))]
    if advice:
        sentences.append(advice)
    sentences.append(rich("Source: ", joined("; ", list(_provenance(relation)))))
    if relation.caution:
        sentences.append(with_indices(relation.caution))
    return joined(" ", [full_stop(sentence) for sentence in sentences])


def band(relation: Relation) -> str:
    """Write the relation's ±1σ band as "×/÷ 1.08". It is empty if the scatter is not known."""
    found = scatter(catalogue(), relation)
    return f"×/÷{NO_BREAK}{found.factor:.2f}" if found else ""


def _edition_unit(quantity: Quantity, system: System) -> Unit:
    """Return the unit that the edition uses in formulas, where a percentage is a fraction."""
    return quantity.unit if quantity.si.symbol == "%" else quantity.shown_in(system)


def _meaning(quantity: Quantity, measure: Unit) -> Rich:
    """Write one symbol's definition, such as "H = net head (m)"."""
    unit = measure.symbol
    if not unit and quantity.si.symbol == "%":
        unit = "a fraction"
    name = uncapitalised(quantity.name) + (f" ({unbroken(unit)})" if unit else "")
    return rich(symbol(quantity), f"{NO_BREAK}={NO_BREAK}", name)


def _advice_on_units(relation: Relation, system: System) -> Rich | None:
    """Say how to use the formula in the edition's units. Return None if it holds as it is."""
    quantities = (relation.output, *relation.inputs)
    units = {q: _edition_unit(q, system) for q in quantities}
    changed = {q: unit for q, unit in units.items() if not _is_same(unit, relation.unit_of(q))}
    if not changed:
        return None
    # No factor converts between units with different zeros, such as °C and °F.
    if any(unit.offset != relation.unit_of(q).offset for q, unit in changed.items()):
        return rich("The formula holds only in these units")
    ratios = {q.id: unit.factor / relation.unit_of(q).factor for q, unit in units.items()}
    instruction = _how_to_convert(relation, ratios)
    if not instruction:
        return None
    new_units = listed([_in_unit(q, unit) for q, unit in changed.items()])
    return rich("With ", new_units, ", ", instruction)


def _is_same(one: Unit, other: Unit) -> bool:
    return (one.factor, one.offset) == (other.factor, other.offset)


def _how_to_convert(relation: Relation, ratios: Mapping[str, float]) -> Text:
    """Write the simplest instruction that converts the formula. It is empty if none is needed.

    `ratios` multiply each quantity from the edition's unit to the formula's. If the formula is a
    sum of terms c x^a y^b, each term needs the factor r_x^a r_y^b / r_result.
    """
    terms = () if relation.left else expand(relation.formula)
    factors = [
        prod(ratios[name] ** power for name, power in term.powers.items())
        / ratios[relation.output.id]
        for term in terms
    ]
    if change := change_of_gravity(relation, ratios):
        return _describe(change, relation.formula)
    if not all(isclose(factor, factors[0]) for factor in factors):
        return rich("multiply the terms by ", listed([trimmed(f, _DIGITS) for f in factors]))
    if terms:
        return _describe(Change(factors[0]), relation.formula)
    if change := change_for(relation, ratios):
        return _describe(change, relation.formula)
    return _convert_each_quantity(relation, ratios)


def _describe(change: Change, formula: Formula) -> Text:
    """Put a change to the formula into words."""
    if change.is_none:
        return ""
    coefficient = None if change.numbers else _only_coefficient(formula)
    if coefficient:
        return f"the coefficient is {trimmed(coefficient * change.factor, _DIGITS)}"
    swaps = [
        rich(trimmed(new, _DIGITS), " for ", constant(old)) for old, new in change.numbers.items()
    ]
    steps: list[Text] = [rich("write ", listed(swaps))] if swaps else []
    if not isclose(change.factor, 1):
        steps.append(f"multiply the result by {trimmed(change.factor, _DIGITS)}")
    return joined(", and ", steps)


def _convert_each_quantity(relation: Relation, ratios: Mapping[str, float]) -> Rich:
    """Tell the reader to convert each input to the formula's unit, and the result back."""
    steps = [
        rich(symbol(q), f" by {trimmed(ratios[q.id], _DIGITS)}")
        for q in relation.inputs
        if ratios[q.id] != 1
    ]
    if ratios[relation.output.id] != 1:
        result = rich("the resulting ", symbol(relation.output)) if relation.left else "the result"
        steps.append(rich(result, f" by {trimmed(1 / ratios[relation.output.id], _DIGITS)}"))
    return rich("multiply ", listed(steps))


def _in_unit(quantity: Quantity, unit: Unit) -> Rich:
    return rich(symbol(quantity), unbroken(f" in {'inches' if unit.name == 'in' else unit.symbol}"))


def _only_coefficient(formula: Formula) -> float | None:
    """Return the number that leads a product, or None if it is not the only number to scale it."""
    first, *others = _factors(formula)
    for factor in others:
        terms = expand(factor)
        if len(terms) == 1 and terms[0].coefficient != 1:
            return None
    return first.value if isinstance(first, Constant) else None


def _factors(formula: Formula) -> list[Formula]:
    """List the parts that are multiplied or divided to make the formula, from left to right."""
    if isinstance(formula, Operation) and formula.operator in "*/":
        return [factor for part in parts(formula) for factor in _factors(part)]
    return [formula]


def _provenance(relation: Relation) -> Iterator[Text]:
    """Yield the citation, and then whatever is known of r², the scatter and the built units."""
    yield relation.citation.replace("Eq. ", f"Eq.{NO_BREAK}")
    if relation.r2 is not None:
        yield rich(R_SQUARED, unbroken(f" = {relation.r2:.2f}"))
    found = scatter(catalogue(), relation)
    if found and found.count:
        yield f"±1σ is {band(relation)} on {found.count}{NO_BREAK}units"
    elif relation.count and relation.count > 1:
        yield unbroken(f"{relation.count} units")
