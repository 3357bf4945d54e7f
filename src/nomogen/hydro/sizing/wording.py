"""Results in words, the same on the terminal and on the calculation sheet."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from nomogen.english import capitalised, listed
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.results import Option, Sizing, Step
from nomogen.hydro.types import FAMILY_OF, TYPE_NAMES
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import MINUS, rounded, trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Source
from nomogen.relations.units import System

GAP_LABELS = {
    "sigma": "Cavitation coefficient",
    "setting": "Setting",
    "runaway_speed": "Runaway speed",
    "passages": "Water passages",
    "draft_tube": "Draft tube",
    "concrete": "Powerhouse concrete",
}
# The keys of results that are counted or chosen, and so are printed without trailing zeros.
_EXACT = ("poles", "jets", "efficiency", "equivalent_units", "standard_diameter")
_DUTY = ("head", "plant_power", "plant_flow", "power", "flow", "efficiency")


class SiteLine(NamedTuple):
    """One line in the description of a site. `amount` is the number with its unit.

    `step` is the step that derived it, or None for what was given or taken by default.
    """

    label: str
    quantity: Quantity
    amount: str
    step: Step | None = None


def type_title(turbine: str) -> str:
    return capitalised(TYPE_NAMES[turbine])


def number(step: Step, value: float, system: System) -> str:
    """Write `value`, which is the step's own or an end of its range, with suitable digits."""
    shown = step.quantity.shown(value, system)
    if step.key in _EXACT:
        return trimmed(shown, 3)
    is_synchronous_speed = step.key == "fastest_speed" or "poles" in step.inputs
    if is_synchronous_speed and value == step.value:
        return trimmed(shown, 4)
    if step.quantity.signed:
        tenths = round(shown, 1) + 0.0  # adding zero turns −0.0 into 0.0
        return f"{tenths:+,.1f}".replace("-", MINUS)
    return rounded(shown)


def amount(step: Step, system: System) -> str:
    """The step's value with its unit, as "2.21 m"."""
    return f"{number(step, step.value, system)} {step.quantity.shown_in(system).symbol}".rstrip()


def spread(step: Step, system: System) -> str:
    """The step's ±1σ range, as "2.05 to 2.38", or an empty string if it has none."""
    if step.low is None or step.high is None:
        return ""
    return f"{number(step, step.low, system)} to {number(step, step.high, system)}"


def of_built_unit(unit: BuiltUnit, name: str, system: System) -> str:
    """A built unit's value of the quantity `name` as text, or an empty string if it has none.

    It is rounded, because converted heads and powers have more digits than were published.
    """
    if name not in unit.values:
        return ""
    shown = catalogue().quantity(name).shown(unit.values[name], system)
    return trimmed(shown, 4 if name == "speed" else 3)


def drive(option: Option) -> str:
    """The entry for a column of poles: their number, or "geared" or "belt"."""
    if option.drive == "gears":
        return "geared"
    if option.drive == "belt":
        return "belt"
    return str(option.poles)


def one_of_each_type(sizing: Sizing) -> list[Option]:
    """The first option of each type, the likeliest type first."""
    return [options[0] for options in sizing.by_rank()]


def ranking(sizing: Sizing, system: System) -> list[str]:
    """Why the types are in their order: a paragraph for each family, then what that rests on."""
    if sizing.evidence is None:
        return []
    paragraphs = []
    for _, members in groupby(
        one_of_each_type(sizing), key=lambda option: FAMILY_OF[option.turbine]
    ):
        family = list(members)
        names = capitalised(listed(TYPE_NAMES[option.turbine] for option in family))
        said = dict.fromkeys(reason for option in family for reason in option.reasons)
        paragraphs.append(f"{names}. {' '.join(reason.text(system) for reason in said)}")
    return [*paragraphs, sizing.evidence.text(system)]


def summary_notes(sizing: Sizing) -> list[str]:
    """The notes under a summary table, which say how to read its settings and its concrete."""
    options = one_of_each_type(sizing)
    notes = []
    by_datum: dict[str, list[str]] = {}
    for option in options:
        if option.datum:
            by_datum.setdefault(option.datum, []).append(TYPE_NAMES[option.turbine])
    if by_datum:
        datums = listed(f"the {datum} ({', '.join(names)})" for datum, names in by_datum.items())
        notes.append(f"The setting is the height above tailwater of {datums}.")
    with_concrete = [option.turbine for option in options if option.get("total_concrete")]
    if "kaplan" in with_concrete and not sizing.site.intake_height:
        notes.append("The concrete of the Kaplan unit leaves out its intake.")
    least = min(rule("gordon-ratings").values)
    is_small = sizing.values["power"] < least * rule("gordon-power-factor").value
    if is_small and with_concrete:
        notes.append(f"Under {least:,g} kVA the concrete is a rough guide: check it on a sketch.")
    return notes


def site_lines(sizing: Sizing, system: System) -> list[SiteLine]:
    """The lines that describe a site: its duty, given or derived, then other values used."""
    used = {name for option in sizing.options for step in option.steps for name in step.inputs}
    site = sizing.site
    used.add("frequency")
    if site.plant_power or site.plant_flow:
        used.add("unit_count")
    duty, conditions = [], []
    for name, value in site.given().items():
        quantity = catalogue().quantity(name)
        line = SiteLine(quantity.name, quantity, quantity.format_given(value, system))
        if name in _DUTY:
            duty.append(line)
        elif name in used:
            conditions.append(line)
    derived = [SiteLine(s.label, s.quantity, amount(s, system), s) for s in sizing.duty]
    return [*duty, *derived, *conditions]


def sources(steps: Iterable[Step]) -> list[Source]:
    """The sources that the steps cite, in the order of the catalogue."""
    citations = {step.citation for step in steps}

    def is_cited(source: Source) -> bool:
        # A citation is the source's short name, alone or followed by a comma and a place.
        return source.short in citations or any(c.startswith(f"{source.short},") for c in citations)

    return [source for source in catalogue().sources.values() if is_cited(source)]


def range_bases(option: Option) -> str:
    """A sentence that says what each ±1σ range rests on, or an empty string if there are none."""
    ranged = (step for step in option.steps if step.range_basis and step.key != "setting")
    bases = [f"{step.label.lower()}, {step.range_basis}" for step in ranged]
    return f"Ranges: {'; '.join(bases)}." if bases else ""


def gaps(option: Option) -> list[tuple[str, str]]:
    """What is missing and why, with the results that share a reason named together."""
    labels: dict[str, list[str]] = {}
    for key, reason in option.gaps.items():
        labels.setdefault(reason.text(), []).append(GAP_LABELS[key].lower())
    return [(", ".join(names).capitalize(), reason) for reason, names in labels.items()]


def is_empirical(step: Step) -> bool:
    """Whether the step rests on experience, not on a definition that every route shares."""
    if step.relation:
        return step.relation.nature != "definition"
    return step.key not in ("poles", "jets")
