"""The tables of the semispiral case."""

import math

from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import rich
from nomogen.handbook.blocks import Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.hydro.rules import rule
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import System

_ANGLE_STEP = 15  # degrees
# The relations that lead from the runner diameter to the case's plan, in the order of working.
_PLAN = ("em20-stay-diameter", "em20-semispiral-start", "em20-semispiral-width")


def semispiral_outline(system: System) -> Table:
    """Tabulate the case's radius by angle, as ratios, which are the same in any units."""
    plan = _plan(diameter=1.0)
    outline = catalogue().relation("em20-semispiral-radius")
    rows = []
    for degrees in range(0, int(rule("em20-semispiral-angle").value) + 1, _ANGLE_STEP):
        radius = float(outline.evaluate(plan | {"spiral_angle": math.radians(degrees)}))
        rows.append((str(degrees), f"{radius / plan['stay_diameter']:.3f}", f"{radius:.2f}"))
    angle = rich(symbol(catalogue().quantity("spiral_angle")), " (degrees)")
    ratios = (_ratio("spiral_radius", name) for name in ("stay_diameter", "diameter"))
    return Table("", (TableColumn(angle, "point"), *ratios), tuple(rows))


def semispiral_spacing(system: System) -> Table:
    """Tabulate the unit spacing of built plants, beside the computed width of a semispiral case."""
    names = ("diameter", "case_width", "unit_spacing")
    rows = []
    for plant in catalogue().table("gordon-vertical").rows:
        if "unit_spacing" in plant.values and "steel spiral" not in plant.texts.get("note", ""):
            values = {**plant.values, **_plan(plant.values["diameter"])}
            lengths = (cells.number(name, values[name], system) for name in names)
            ratio = values["unit_spacing"] / values["case_width"]
            rows.append((plant.name, *lengths, f"{ratio:.2f}"))
    heads = (cells.column(name, system) for name in names)
    return Table(
        "", (TableColumn("Plant"), *heads, _ratio("unit_spacing", "case_width")), tuple(rows)
    )


def _plan(diameter: float) -> dict[str, float]:
    """Return the main dimensions of the case, in metres, for a runner of this diameter."""
    values = {"diameter": diameter}
    for relation in map(catalogue().relation, _PLAN):
        values[relation.output.id] = float(relation.evaluate(values))
    return values


def _ratio(top: str, bottom: str) -> TableColumn:
    """Return a column that is headed by the ratio of two quantities' symbols."""
    above, below = (symbol(catalogue().quantity(name)) for name in (top, bottom))
    return TableColumn(rich(above, "/", below), "point")
