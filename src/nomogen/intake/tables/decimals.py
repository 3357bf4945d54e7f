"""Whether 1,200 is twelve hundred: decided by the table's other numbers, and never guessed."""

from collections.abc import Iterator, Mapping, Sequence

from nomogen.errors import NomogenError
from nomogen.intake.messages import warn
from nomogen.intake.numerals import DecimalMark, numeral
from nomogen.intake.tables.cells import NumberColumn
from nomogen.intake.tables.heading import MatchedColumn, TableLayout


def settle_decimals(
    layout: TableLayout, columns: Mapping[MatchedColumn, NumberColumn], rows: Sequence[int]
) -> None:
    """Evidence counts in this order: the same column, the other wanted ones, then the rest."""
    proofs = {mark: cell for numbers in columns.values() for mark, cell in numbers.proofs.items()}
    for column, numbers in columns.items():
        if not numbers.undecided:
            continue
        marks = set(numbers.proofs or proofs)
        doubtful = next((cell for cell in numbers.undecided.items() if "," in cell[1]), None)
        if not marks and not doubtful and layout.grid.point_is_usual:
            marks = {"point"}
        marks = marks or set(_proved_elsewhere(layout))
        if len(marks) != 1:
            position, text = doubtful or next(iter(numbers.undecided.items()))
            raise ambiguous_number(
                f"{layout.grid.place}, row {rows[position]}", column.header, text
            )
        numbers.decide(marks.pop())
    if len(proofs) > 1:
        point, comma = proofs["point"], proofs["comma"]
        warn(
            f"{layout.grid.place}: row {point.row} has {point.text!r} and row {comma.row} has "
            f"{comma.text!r}, so both decimal marks are in use. Check that both are meant."
        )


def _proved_elsewhere(layout: TableLayout) -> Iterator[DecimalMark]:
    wanted = {column.index for column in layout.columns}
    for row, cells in layout.grid.lines():
        for index, cell in enumerate(cells if row > layout.last_heading else ()):
            found = numeral(cell) if isinstance(cell, str) and index not in wanted else None
            if found and found.proves and not found.suffix:
                yield found.proves


def ambiguous_number(place: str, header: str, text: str) -> NomogenError:
    found = numeral(text)
    assert found is not None
    return NomogenError(
        f"{place}, column {header!r}: {text!r} is ambiguous, and the other numbers do not decide "
        f"it. Pass --decimal point to read {found.point:g}, or --decimal comma to read "
        f"{found.comma:g}."
    )
