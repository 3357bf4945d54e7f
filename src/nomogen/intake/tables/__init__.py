"""From a CSV file, a workbook or a table in memory to columns in our units."""

from nomogen.intake.tables.header_row import ColumnError
from nomogen.intake.tables.headers import Wanted
from nomogen.intake.tables.reader import TableSource, read_table
from nomogen.intake.tables.user_table import TableRow, UserTable

__all__ = ["ColumnError", "TableRow", "TableSource", "UserTable", "Wanted", "read_table"]
