"""From a CSV file, a workbook or a table in memory to columns in our units."""

from nomogen.intake.tables.header_row import ColumnError
from nomogen.intake.tables.headers import Wanted
from nomogen.intake.tables.reader import TableRow, TableSource, UserTable, read_table

__all__ = ["ColumnError", "TableRow", "TableSource", "UserTable", "Wanted", "read_table"]
