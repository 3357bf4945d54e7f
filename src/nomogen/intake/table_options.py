"""The options that say how to read a table. They are cheap to import, unlike the readers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from nomogen.errors import Argument, NomogenError, Wording, unknown
from nomogen.intake.messages import column_option
from nomogen.intake.numerals import DecimalMark
from nomogen.intake.text_file import one_line


class Choice(NamedTuple):
    """The column that the user chose: its header or number ("" for none), and perhaps its unit."""

    header: str = ""
    unit: str = ""


@dataclass(frozen=True)
class TableOptions:
    """The options that settle a table that is ambiguous.

    `columns` maps a wanted id, or an id and a unit as "head[ft]", to a header or a column
    number; "" says that the table has no such column. `wording` writes an option in text that is
    part of a result, such as a row's problem or a record's warning.
    """

    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    wording: Wording = field(default=Argument.in_python, compare=False)

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise NomogenError(f"decimal must be 'point' or 'comma', not {self.decimal!r}.")

    def choices(self, ids: Sequence[str]) -> dict[str, Choice]:
        """The chosen columns by id. Each must be one of `ids`."""
        choices = {}
        for key, header in self.columns.items():
            name, _, unit = (part.strip() for part in key.partition("["))
            if name not in ids and name.lower() in ids:
                name = name.lower()
            if name not in ids:
                raise NomogenError(column_option(key, header), f": {unknown('id', name, ids)}")
            choices[name] = Choice(one_line(header), unit.strip("] "))
        return choices
