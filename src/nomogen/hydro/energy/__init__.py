"""From a river's record to design flow, number of units and yearly energy. Nothing here draws.

`study(record, scheme)` returns a `Study`. Read study.py first; docs/energy.md has the method.

What goes in
    record      A series of flows, or a duration table.
    scheme      The head, and whatever else the engineer has fixed.
The work
    study       Finds the design flow, and the energy of each type and number of units.
    duration    The flow-duration curve.
    part_load   The efficiency of one unit against its load.
    dispatch    How many units run at each flow, and the power that they give.
    choice      The order of the arrangements, and the one that is chosen.
    coverage    Whole years, and warnings on a record that is short or has gaps.
    sweep       Energy against design flow, for the chart.
What comes out
    results     `Study` and `Arrangement`.
    remarks     Warnings and notes.
    wording     A study as text.
"""

from nomogen.hydro.energy.record import DurationTable, Record, TimeSeries
from nomogen.hydro.energy.results import Arrangement, Study
from nomogen.hydro.energy.scheme import Scheme
from nomogen.hydro.energy.study import study

__all__ = ["Arrangement", "DurationTable", "Record", "Scheme", "Study", "TimeSeries", "study"]
