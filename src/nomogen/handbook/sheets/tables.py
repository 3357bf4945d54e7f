"""The tables and notes of a calculation sheet."""

from collections.abc import Sequence

from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import unbroken
from nomogen.drawing.type.text import Text, rich
from nomogen.english import capitalised
from nomogen.handbook.blocks import Paragraph, Row, Subhead, Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.hydro.sizing import Option, Sizing, Step, nearest_units, wording
from nomogen.relations.units import System

_FURTHER_RESULTS = ("jets", "setting", "total_concrete")  # in the summary, after diameter and speed
_BUILT_UNIT_QUANTITIES = ("head", "power", "diameter", "speed")
# The subhead that goes above a result, by its key, unless an earlier result has brought it.
_GROUPS = {
    "sigma": "Setting",
    "runaway_speed": "Limits of operation",
    "entrance_velocity": "Water passages",
    "passage_length": "Water passages",
    "inlet_length": "Water passages",
    "rating": "Powerhouse concrete",
    "unit_concrete": "Powerhouse concrete",
}


def note(text: Text) -> Paragraph:
    """Return a note in small type, with a bullet."""
    return Paragraph(text, "note", "•")


def inputs(sizing: Sizing, system: System) -> Table:
    """Tabulate the site's values, with the source of any that were derived from the others."""
    rows: list[Row] = [
        (
            rich(f"{line.label}, ", symbol(line.quantity)),
            unbroken(line.amount),
            line.step.citation if line.step else "",
        )
        for line in wording.site_lines(sizing, system)
    ]
    return Table(
        "",
        (TableColumn("Quantity"), TableColumn("Value", "right"), TableColumn("Derived from")),
        tuple(rows),
    )


def summary(options: Sequence[Option], system: System) -> Table:
    """Tabulate the main results, with a row for each type of turbine."""
    further = [key for key in _FURTHER_RESULTS if any(option.get(key) for option in options)]
    ranked = len(options) > 1
    columns = (
        TableColumn("Type, likeliest first" if ranked else "Type"),
        *_machine_columns(system),
        *(_column(k, system) for k in further),
    )
    rows = tuple(
        (
            wording.type_title(option.turbine),
            *_machine_cells(option, system),
            *(_number(option.get(key), system) for key in further),
        )
        for option in options
    )
    return without_empty_columns(columns, rows)


def working(option: Option, system: System) -> Table:
    """Tabulate every step of one option: its value, its ±1σ range and its source."""
    has_ranges = any(step.low is not None for step in option.steps)
    columns = [TableColumn("Quantity"), TableColumn("Value", "right")]
    if has_ranges:
        columns.append(TableColumn("±1σ", "centre"))
    columns.append(TableColumn("Relation"))
    rows: list[Row] = [Subhead("Diameter and speed")]
    for step in option.steps:
        if step.key in _GROUPS and Subhead(_GROUPS[step.key]) not in rows:
            rows.append(Subhead(_GROUPS[step.key]))
        name = rich(f"{step.label}, ", symbol(step.quantity))
        row: list[Text] = [name, unbroken(wording.amount(step, system))]
        if has_ranges:
            row.append(unbroken(wording.spread(step, system)))
        row.append("Rounded to a usual number" if step.key == "poles" else step.citation)
        rows.append(tuple(row))
    return Table("", tuple(columns), tuple(rows))


def methods_compared(options: Sequence[Option], system: System) -> Table:
    """Tabulate the diameter and speed that each method gives for one type."""
    rows = tuple(
        (option.method.id, method_title(option), *_machine_cells(option, system))
        for option in options
    )
    return without_empty_columns(
        (TableColumn("Method"), TableColumn("Route"), *_machine_columns(system)), rows
    )


def nearest(option: Option, system: System) -> Table | None:
    """Tabulate the built units that are nearest in head and power, or return None if none are."""
    units = nearest_units(option.turbine, option.values["head"], option.values["power"])
    columns = (
        TableColumn("Nearest built units"),
        TableColumn("Maker"),
        TableColumn("Year", "right"),
        *(cells.column(name, system) for name in _BUILT_UNIT_QUANTITIES),
    )
    rows = tuple(
        (
            unit.name,
            unit.maker or cells.NONE,
            str(unit.year or cells.NONE),
            *(
                wording.of_built_unit(unit, name, system) or cells.NONE
                for name in _BUILT_UNIT_QUANTITIES
            ),
        )
        for unit in units
    )
    return without_empty_columns(columns, rows) if rows else None


def method_title(option: Option) -> Text:
    return cells.with_symbols(capitalised(option.method.title))


def _machine_columns(system: System) -> tuple[TableColumn, ...]:
    diameter, speed = _column("diameter", system), _column("speed", system)
    spread = TableColumn("±1σ", "centre")
    return diameter, spread, speed, spread, TableColumn("Poles", "right")


def _machine_cells(option: Option, system: System) -> tuple[str, ...]:
    """Return the cells under `_machine_columns`: diameter and speed with ranges, and the poles."""
    return (
        _number(option["diameter"], system),
        unbroken(wording.spread(option["diameter"], system)) or cells.NONE,
        _number(option["speed"], system),
        unbroken(wording.spread(option["speed"], system)) or cells.NONE,
        wording.drive(option),
    )


def without_empty_columns(columns: Sequence[TableColumn], rows: Sequence[Sequence[Text]]) -> Table:
    """Make a table, leaving out any column that would hold only dashes."""
    kept = [n for n in range(len(columns)) if any(row[n] != cells.NONE for row in rows)]
    kept_rows = tuple(tuple(row[n] for n in kept) for row in rows)
    return Table("", tuple(columns[n] for n in kept), kept_rows)


def _column(key: str, system: System) -> TableColumn:
    name, unit = key.replace("_", " ").capitalize(), cells.unit_of(key, system)
    return TableColumn(f"{name} ({unit})" if unit else name, "point")


def _number(step: Step | None, system: System) -> str:
    return wording.number(step, step.value, system) if step else cells.NONE
