"""The tables of the worked examples, and of each method's error on the built units."""

from collections.abc import Iterator
from statistics import median

from msgspec.structs import replace

from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import unbroken
from nomogen.drawing.type.text import Text, joined, rich
from nomogen.english import capitalised
from nomogen.handbook.blocks import Row, Subhead, Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.handbook.content.examples import (
    DUTY,
    NINE_PLANTS_FREQUENCY,
    PRACTICE_GIVEN,
    example,
    method_letters,
    practice_sites,
)
from nomogen.handbook.inline import marked
from nomogen.hydro import speed_accuracy
from nomogen.hydro.accuracy import ASSESSED, Errors, method_errors
from nomogen.hydro.sizing import Option, Site, Step, follow, methods, size, wording
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import System

# The steps that a comparison of methods shows, each with the head that stands over its column.
_HEAD_OVER = {
    "trial_specific_speed": "Trial",
    "trial_speed": "Trial",
    "poles": "Chosen",
    "speed": "Chosen",
    "specific_speed": "Chosen",
    "speed_ratio": "",
    "diameter": "",
}


def steps(system: System, name: str) -> Table:
    """Tabulate every step of a worked example, with a column for ±1σ if any step has a range."""
    heads = (
        TableColumn("Step"),
        TableColumn("From"),
        TableColumn("By"),
        TableColumn("Result", "right"),
    )
    worked = example(name).steps()
    if "rated_setting" in worked:
        # There are two settings. The governing one was found with the maximum head as its "head".
        used = {"max_head" if q == "head" else q: v for q, v in worked["setting"].inputs.items()}
        worked["setting"] = replace(worked["setting"], inputs=used)
    rows = [_step_row(step, system) for step in worked.values()]
    if any(row[-1] for row in rows):
        return Table("", (*heads, TableColumn("±1σ", "right")), tuple(rows))
    return Table("", heads, tuple(row[:-1] for row in rows))


def compared(system: System, name: str) -> Table:
    """Tabulate a worked example by every method that covers its type, and then as it was built."""
    site = example(name)
    options = [site.sizing(method).options[0] for method in _methods_for(site.turbine)]
    keys = [key for key in _HEAD_OVER if any(option.get(key) for option in options)]
    columns = [TableColumn(""), TableColumn("Method")]
    for key in keys:
        columns.append(cells.column(key.removeprefix("trial_"), system, _HEAD_OVER[key]))
    rows: list[Row] = [
        (*_letter_and_title(option.method.id), *(_result(option, key, system) for key in keys))
        for option in options
    ]
    if site.built:
        built = (cells.recorded(k, site.built[k], system) if k in site.built else "" for k in keys)
        rows.append(("", "As built", *built))
    return Table("", tuple(columns), tuple(rows))


def practice(system: System, turbine: str, method: str, *keys: str) -> Table:
    """Tabulate the type's practice sites, with the results named by `keys` that `method` gives."""
    rows: list[Row] = []
    for site in practice_sites(turbine):
        sizing = size(Site(**site, turbine=turbine, method=method))
        found = {**{step.key: step for step in sizing.duty}, **sizing.options[0].results}
        given = (cells.recorded(name, value, system) for name, value in site.items())
        rows.append((*given, *(wording.number(found[k], found[k].value, system) for k in keys)))
    over = {**_HEAD_OVER, "standard_diameter": "Standard"}
    columns = (
        *(cells.column(name, system, "Given") for name in PRACTICE_GIVEN),
        *(cells.column(found[key].quantity.id, system, over.get(key, "")) for key in keys),
    )
    return Table("", columns, tuple(rows))


def nine_plants(system: System, quantity: str, *method_ids: str) -> Table:
    """Tabulate the diameter or speed of Kpordze & Warnick's nine plants, as built and by method.

    The table of diameters also gives each plant's head, flow and power.
    """
    plants = catalogue().table("kw-nine-plants").rows
    unit = cells.unit_of(quantity, system)
    over = f"{catalogue().quantity(quantity).name} ({unit})"
    shows_duty = quantity == "diameter"
    duty = DUTY if shows_duty else ()
    columns = (
        TableColumn("Plant"),
        *(cells.column(name, system) for name in duty),
        TableColumn("Built", "point", over),
        *(TableColumn(method_letters()[method], "point", over) for method in method_ids),
    )
    rows: list[Row] = []
    errors_by_plant = []
    for plant in plants:
        built = plant.values[quantity]
        estimates = [_as_published(plant, method)[quantity].value for method in method_ids]
        errors_by_plant.append([abs(estimate / built - 1) for estimate in estimates])
        rows.append(
            (
                cells.flagged(unbroken(plant.name), bool(plant.flagged) and shows_duty),
                *(cells.recorded(name, plant.values[name], system) for name in duty),
                *(_plant_number(quantity, value, system) for value in (built, *estimates)),
            )
        )
    errors_by_method = zip(*errors_by_plant, strict=True)
    medians = (cells.percent(median(each), decimals=1) for each in errors_by_method)
    blanks = [""] * (len(duty) + 1)  # under the duty and the built value
    rows.append((marked("*Median error (%)*"), *blanks, *medians))
    return Table("", columns, tuple(rows))


def errors(system: System) -> Table:
    """Tabulate each method's errors in diameter and in speed on the built units, type by type."""
    sizes = (
        TableColumn(head, "point", f"{name} error (%)")
        for name in ("Diameter", "Speed")
        for head in ("Median", "90th centile")
    )
    close = (TableColumn(name, "point", "Units within 10 %") for name in ("Diameter", "Speed"))
    columns = (TableColumn(""), TableColumn("Method"), *sizes, *close)
    return Table("", columns, tuple(_error_rows()))


def _error_rows() -> Iterator[Row]:
    order = list(method_letters())
    for turbine in ASSESSED:
        judged = sorted(method_errors(turbine), key=lambda each: order.index(each.method.id))
        yield Subhead(f"{cells.type_title(turbine)} turbines, {judged[0].diameter.count} units")
        for each in judged:
            yield (*_letter_and_title(each.method.id), *_error_cells(each.diameter, each.speed))
    for turbine in speed_accuracy.ASSESSED:
        speeds = speed_accuracy.speed_errors(turbine)
        yield Subhead(f"{cells.type_title(turbine)} turbines, {speeds[0].speed.count} designs")
        yield from (
            (*_letter_and_title(each.method.id), *_error_cells(None, each.speed)) for each in speeds
        )


def _error_cells(diameter: Errors | None, speed: Errors) -> Iterator[str]:
    """Yield the numbers of one row of `errors`. `diameter` is None if no built ones are known."""
    for found in (diameter, speed):
        if found:
            yield cells.percent(found.median, decimals=1)
            yield cells.percent(found.percentile_90, decimals=1)
        else:
            yield from (cells.NONE, cells.NONE)
    for found in (diameter, speed):
        yield unbroken(f"{cells.percent(found.within_10)} %") if found else cells.NONE


def _methods_for(turbine: str) -> list[str]:
    return [method for method in method_letters() if turbine in methods()[method].routes]


def _letter_and_title(method: str) -> tuple[Text, Text]:
    return method_letters()[method], cells.with_symbols(capitalised(methods()[method].title))


def _as_published(plant: BuiltUnit, method: str) -> Option:
    """Size one of the nine plants as its source does: at 50 Hz, with poles in multiples of four."""
    head, power = plant.values["head"], plant.values["power"]
    flow = None if plant.suspect("flow") else plant.values["flow"]
    site = Site(head, power, flow, frequency=NINE_PLANTS_FREQUENCY, only_fours=True)
    return follow(site, "bulb", method)


def _plant_number(quantity: str, value: float, system: System) -> str:
    return f"{value:,.1f}" if quantity == "speed" else cells.number(quantity, value, system)


def _result(option: Option, key: str, system: System) -> str:
    step = option.get(key)
    return wording.number(step, step.value, system) if step else cells.NONE


def _step_row(step: Step, system: System) -> tuple[Text, ...]:
    """Return a step's row: its name, its inputs, its source, its result and its ±1σ range."""
    inputs = joined(", ", [symbol(catalogue().quantity(name)) for name in step.inputs])
    origin = cells.cited(step.relation) if step.relation else step.citation
    if step.key == "poles":
        origin = "Rounding"
    return (
        rich(f"{step.label}, ", symbol(step.quantity)),
        inputs,
        origin,
        unbroken(wording.amount(step, system)),
        unbroken(wording.spread(step, system)),
    )
