"""The form for yearly energy: blank, or filled in for a worked example."""

from collections.abc import Iterator

from nomogen.handbook.blocks import Align, Row, Subhead, Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.handbook.content.examples import example
from nomogen.handbook.content.ten_flows import SHARES
from nomogen.handbook.inline import marked
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import Array, System

_OF_THE_RIVER = ("River’s flow, $Q_r$ ({flow})", "Turbined flow, $Q_u$ ({flow})")
_OF_A_TRIAL = (
    "Units running",
    "Load, $q$ (%)",
    "Efficiency, $η$ (%)",
    "Product, $η$$Q_u$ ({flow})",
)
_BLANK = ("",) * (len(SHARES) + 1)  # a cell for each flow, and one for the mean


def energy_form(system: System) -> Table:
    """Return the blank form, with room for two trials."""
    rows = [*_rows(system, _OF_THE_RIVER)]
    for trial in ("First", "Second"):
        rows += [Subhead(f"{trial} trial. Type and number of units:"), *_rows(system, _OF_A_TRIAL)]
    return _table(rows, "centre")


def energy_worked(system: System, name: str, *unit_counts: str) -> Table:
    """Return the form filled in for a worked example, with a trial for each number of units."""
    flows, flow = example(name).ten_flows, catalogue().quantity("flow")
    # Every flow has as many decimals as the design flow.
    decimals = len(cells.number("flow", flows.design_flow, system).partition(".")[2])

    def with_mean(values: Array) -> tuple[str, ...]:
        shown = flow.shown(values, system)
        return tuple(f"{value:.{decimals}f}" for value in (*shown, shown.mean()))

    # The river's mean is left blank, because ten flows miss the floods.
    river = (*with_mean(flows.river)[:-1], "")
    rows = [*_rows(system, _OF_THE_RIVER, river, with_mean(flows.turbined))]
    for count in map(int, unit_counts):
        running, load, efficiency = flows.trial(count)
        whole = (
            (*(f"{v:.0f}" for v in row), "") for row in (running, 100 * load, 100 * efficiency)
        )
        each = cells.amount("flow", [flows.design_flow / count], system)
        units = "units" if count > 1 else "unit"
        rows.append(Subhead(f"{count} {units} of {each}"))
        rows += _rows(system, _OF_A_TRIAL, *whole, with_mean(efficiency * flows.turbined))
    return _table(rows, "right")


def _rows(system: System, labels: tuple[str, ...], *filled: tuple[str, ...]) -> Iterator[Row]:
    """Yield a row for each label, with the `filled` cells, or with blank ones if none are given."""
    for label, values in zip(labels, filled or [_BLANK] * len(labels), strict=True):
        yield marked(label.format(flow=cells.unit_of("flow", system))), *values


def _table(rows: list[Row], align: Align) -> Table:
    """Put the rows under the form's heads: one for each of the ten flows, and one for the mean."""
    over = marked("Time for which the flow is exceeded, $p$ (%)")
    times = (TableColumn(cells.percent(share), align, over) for share in SHARES)
    return Table("", (TableColumn(""), *times, TableColumn("Mean", align)), tuple(rows))
