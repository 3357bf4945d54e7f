"""Turn an extract of ORNL's register of US units into nomogen's tables of built units.

    python tools/import_register.py us-units.csv

The extract has the columns plant_id, plant, type, head_ft, turbine_hp, generator_mw, speed_rpm,
year and maker. Sister units become one row, and every flag follows from a rule in `doubts`.
"""

import csv
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from nomogen.relations.catalogue import DATA
from nomogen.relations.units import UNITS, convert

COLUMNS = (
    *("name", "plant", "year", "maker", "head", "power", "speed", "unit_count"),
    *("printed_turbine_hp", "printed_generator_mw", "flagged", "reason"),
)
POWERS_AGREE_WITHIN = 2.0  # a factor: rewinding a generator changes its rating by less
MICRO = 100.0  # kW; a smaller unit may drive its generator through a belt
GRID_RPM_POLES = 7200  # speed × poles on the US grid, which is 120 × 60 Hz
GREATEST_SLIP = 0.05  # the share by which a credible speed may differ from a synchronous one
KW_PER_MW = 1000
# The extremes of the selection charts in HydroGenerate and hydropowerlib, in m.
HIGHEST_KAPLAN, LOWEST_PELTON = 80.0, 50.0

Row = dict[str, str]


def doubts(turbine: str, design: Row) -> Iterator[tuple[str, str]]:
    """The quantity and the reason for each suspect value of a design. "all" means the whole row."""
    head, power = float(design["head"]), float(design["power"])
    if turbine == "kaplan" and head > HIGHEST_KAPLAN:
        yield "all", "No propeller runner works under this head."
    if turbine == "pelton" and head < LOWEST_PELTON and power > MICRO:
        yield "all", "No Pelton wheel of this size works under so low a head."
    if design["printed_turbine_hp"] and not _turbine_power(design):
        yield "power", "Turbine and generator disagree."
    if design["speed"] and power < MICRO:
        yield "speed", "It may be the speed of a belt-driven generator."
    elif design["speed"]:
        pairs = GRID_RPM_POLES / float(design["speed"]) / 2
        if abs(pairs / round(pairs) - 1) > GREATEST_SLIP:
            yield "speed", "It is near no synchronous speed."


def power_of(design: Row) -> float:
    """The power in kW: the turbine's, or the generator's if that is missing or disagrees."""
    return _turbine_power(design) or KW_PER_MW * float(design["printed_generator_mw"])


def designs(units: Iterable[Row]) -> dict[str, list[Row]]:
    """The table of designs for each type. Sister units make one row, dated by the first of them."""
    sisters: dict[tuple[str, ...], list[Row]] = {}
    for unit in units:
        row = _converted(unit)
        key = (unit["type"].lower(), *(row[name] for name in ("plant", "head", "power", "speed")))
        sisters.setdefault(key, []).append(row)
    tables: dict[str, list[Row]] = {}
    for (turbine, *_), rows in sorted(sisters.items()):
        first = min(rows, key=lambda row: row["year"] or "9999")  # undated units come last
        found = dict(doubts(turbine, first))
        flags = {"flagged": " ".join(found), "reason": " ".join(found.values())}
        tables.setdefault(turbine, []).append({**first, "unit_count": str(len(rows)), **flags})
    return tables


def _turbine_power(design: Row) -> float | None:
    """The turbine's power in kW, or None if it is missing or disagrees with the generator's."""
    turbine = convert(float(design["printed_turbine_hp"] or 0), UNITS["hp"], UNITS["kW"])
    ratio = turbine / (KW_PER_MW * float(design["printed_generator_mw"]))
    return turbine if 1 / POWERS_AGREE_WITHIN <= ratio <= POWERS_AGREE_WITHIN else None


def _converted(unit: Row) -> Row:
    """A unit of the extract as a row of our tables, in m and kW to five significant figures."""
    name, maker = (" ".join(unit[key].split()) for key in ("plant", "maker"))
    # A plant on a state line is listed once for each state.
    shared = re.fullmatch(r"(.+) \([A-Z]{2}\)", name)
    printed = {f"printed_{key}": unit[key] for key in ("turbine_hp", "generator_mw")}
    head = convert(float(unit["head_ft"]), UNITS["ft"], UNITS["m"])
    power = float(f"{power_of(printed):.5g}")  # rounded first, so that 123,450 has no exponent
    return {
        "name": shared[1] if shared else name,
        "plant": shared[1] if shared else unit["plant_id"],
        "year": unit["year"],
        "maker": "" if maker == "Unknown" else maker,
        "head": f"{head:.5g}",
        "power": f"{power:g}",
        "speed": unit["speed_rpm"],
        **printed,
    }


def main(extract: Path) -> None:
    """Read the extract, and write data/built/us-TYPE.csv for each type in it."""
    with extract.open(encoding="utf-8", newline="") as file:
        tables = designs(csv.DictReader(file))
    for turbine, rows in tables.items():
        with (DATA / "built" / f"us-{turbine}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
