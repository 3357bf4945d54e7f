"""From a river's record, as an agency publishes it, to a series of flows or a duration table."""

from nomogen.intake.record.dates import DateOrder
from nomogen.intake.record.reader import RecordSource, read_record

__all__ = ["DateOrder", "RecordSource", "read_record"]
