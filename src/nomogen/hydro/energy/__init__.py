"""From a river's record to design flow, number of units and yearly energy. Draws nothing."""

from nomogen.hydro.energy.record import DurationTable, Record, TimeSeries
from nomogen.hydro.energy.results import Arrangement, Study
from nomogen.hydro.energy.scheme import Scheme
from nomogen.hydro.energy.study import study

__all__ = ["Arrangement", "DurationTable", "Record", "Scheme", "Study", "TimeSeries", "study"]
