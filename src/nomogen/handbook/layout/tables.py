"""A table as strips: ruled above and below, with a head that repeats wherever it is cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from reportlab.lib.units import mm

from nomogen.drawing.type.text import Text, bold, wrap
from nomogen.handbook.blocks import Align, Subhead, Table
from nomogen.handbook.layout.captions import caption_strips
from nomogen.handbook.layout.column_widths import ColumnLayout, grid, whole_part
from nomogen.handbook.layout.press import Press, length
from nomogen.handbook.layout.strip import Strip
from nomogen.handbook.layout.styles import HAIRLINE, HEAVY_RULE, LIGHT_RULE, NOTE_SIZE

_LEADING = 1.24  # ems
_RULE_ROOM = 6.0
_PENCIL_ROOM = 7.3
_ROWS_TOGETHER = 4  # at either end
_UNCUT_UP_TO = 14  # lines
_ROWS_IN_A_BLOCK = 5


def table_strips(table: Table, label: str, measure: float) -> list[Strip]:
    """`label`, such as "Table 3", is empty for a table with no caption."""
    columns = grid(table, measure)
    head = _head(table, columns, measure)
    caption = caption_strips(label, table.title, measure) if label else []
    continued = caption_strips(label, table.title, measure, "Continued") if label else []
    closing = _rule(measure, HEAVY_RULE, 0.0) if table.form else _rule(measure, HEAVY_RULE)
    rows = [
        replace(strip, head=(*continued, *head), foot=closing.paint)
        for strip in _body(table, columns, measure)
    ]
    notes = [
        _words(line, NOTE_SIZE, NOTE_SIZE * _LEADING)
        for line in wrap(table.note, NOTE_SIZE, measure / mm)
    ]
    first, *rest = (*caption, *head)
    tied = [replace(strip, tied=True) for strip in (*rest, closing, *notes)]
    return [first, *tied[: len(rest)], *rows, *tied[len(rest) :]]


def _head(table: Table, columns: ColumnLayout, measure: float) -> list[Strip]:
    strips = [_rule(measure, HEAVY_RULE)]
    if not any(column.head for column in table.columns):
        return strips
    if any(column.over for column in table.columns):
        strips.append(_spanners(table, columns))
    aligns: list[Align] = [c.align if c.align != "point" else "centre" for c in table.columns]
    heads = [_lines(c.head, columns, n) for n, c in enumerate(table.columns)]
    depth = max(map(len, heads))
    lowered: list[list[Text]] = [[""] * (depth - len(lines)) + lines for lines in heads]
    strips += [_line(cells, aligns, columns) for cells in zip(*lowered, strict=True)]
    return [*strips, _rule(measure, LIGHT_RULE)]


def _spanners(table: Table, columns: ColumnLayout) -> Strip:
    spans = []
    for over, members in groupby(enumerate(table.columns), lambda pair: pair[1].over):
        numbers = [number for number, _ in members]
        right = columns.lefts[numbers[-1]] + columns.widths[numbers[-1]]
        if over:
            spans.append((over, columns.lefts[numbers[0]], right))
    height = columns.size * _LEADING + 3

    def paint(press: Press, left: float, top: float) -> None:
        for over, start, end in spans:
            press.write(
                over, columns.size, left + (start + end) / 2, _base(top, columns.size), "centre"
            )
            press.rule(left + start, left + end, top - height + 2, HAIRLINE)

    return Strip(height, paint)


def _body(table: Table, columns: ColumnLayout, measure: float) -> Iterator[Strip]:
    aligns = [column.align for column in table.columns]
    rows = [_row(row, aligns, columns, measure) for row in table.rows]
    short = sum(map(len, rows)) <= _UNCUT_UP_TO
    spaces = _spaces(table, airy=sum(len(lines) > 1 for lines in rows) > len(rows) / 8)
    for number, (row, lines, before) in enumerate(zip(table.rows, rows, spaces, strict=True)):
        # A group keeps two rows on either side of a cut.
        near = (*table.rows[max(0, number - 2) : number], *table.rows[number + 1 : number + 2])
        by_group = not isinstance(row, Subhead) and any(isinstance(r, Subhead) for r in near)
        at_an_end = number < _ROWS_TOGETHER or len(rows) - number < _ROWS_TOGETHER
        if table.form:
            lines = [_for_pencil(lines, columns, measure, boxed=not isinstance(row, Subhead))]
        yield replace(lines[0], before=before, tied=by_group or at_an_end or short)
        yield from (replace(line, tied=True) for line in lines[1:])


def _spaces(table: Table, airy: bool) -> Iterator[float]:
    """Rows that wrap need air between them; a long run of short ones, gaps to guide the eye."""
    for part, (group, rows) in enumerate(groupby(table.rows, lambda row: isinstance(row, Subhead))):
        count = len(list(rows))
        for number in range(count):
            if table.form or not (part or number):
                yield 0.0
            elif group or airy:
                yield 5.0 if group else 2.5
            else:
                guide = count > 3 * _ROWS_IN_A_BLOCK and number and not number % _ROWS_IN_A_BLOCK
                yield 3.5 if guide and number < count - 1 else 0.5


def _row(
    row: Sequence[Text] | Subhead, aligns: Sequence[Align], columns: ColumnLayout, measure: float
) -> list[Strip]:
    size = columns.size
    if isinstance(row, Subhead):
        lines = wrap(bold(row.text), size, measure / mm) or [()]
        return [_words(line, size, size * _LEADING) for line in lines]
    cells = [_lines(cell, columns, n) for n, cell in enumerate(row)]
    return [_line(line, aligns, columns) for line in zip_longest(*cells, fillvalue="")]


def _lines(cell: Text, columns: ColumnLayout, number: int) -> list[Text]:
    room = columns.widths[number] + 0.01
    return [cell] if length(cell, columns.size) <= room else [*wrap(cell, columns.size, room / mm)]


def _line(cells: Sequence[Text], aligns: Sequence[Align], columns: ColumnLayout) -> Strip:
    size = columns.size

    def paint(press: Press, left: float, top: float) -> None:
        for number, (cell, align) in enumerate(zip(cells, aligns, strict=True)):
            x, width = left + columns.lefts[number], columns.widths[number]
            whole = whole_part(cell, size) if align == "point" else None
            if whole is not None:
                press.write(cell, size, x + columns.points[number] - whole, _base(top, size))
            elif align in ("centre", "point"):
                press.write(cell, size, x + width / 2, _base(top, size), "centre")
            elif align == "right":
                press.write(cell, size, x + width, _base(top, size), "right")
            else:
                press.write(cell, size, x, _base(top, size))

    return Strip(size * _LEADING, paint)


def _for_pencil(lines: list[Strip], columns: ColumnLayout, measure: float, boxed: bool) -> Strip:
    height = sum(line.height for line in lines) + _PENCIL_ROOM
    sides = [
        x - 3 for x, blank in zip(columns.lefts, columns.blank, strict=True) if blank and boxed
    ]

    def paint(press: Press, left: float, top: float) -> None:
        press.rule(left, left + measure, top - height, HAIRLINE)
        press.canvas.lines([(left + x, top, left + x, top - height) for x in sides])
        for number, line in enumerate(lines):
            line.paint(press, left, top - _PENCIL_ROOM / 2 - 1 - number * line.height)

    return Strip(height, paint)


def _words(text: Text, size: float, height: float) -> Strip:
    return Strip(height, lambda press, left, top: press.write(text, size, left, _base(top, size)))


def _rule(measure: float, weight: float, drop: float = _RULE_ROOM / 2) -> Strip:
    return Strip(_RULE_ROOM, lambda press, x, top: press.rule(x, x + measure, top - drop, weight))


def _base(top: float, size: float) -> float:
    return top - 0.88 * size
