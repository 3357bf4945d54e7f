"""Setting a table as strips, with a head that repeats wherever the table is cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from reportlab.lib.units import mm

from nomogen.drawing.type.text import Text, bold, wrap
from nomogen.handbook.blocks import Align, Subhead, Table
from nomogen.handbook.layout.captions import caption_strips
from nomogen.handbook.layout.column_widths import ColumnLayout, lay_out_columns, whole_part
from nomogen.handbook.layout.press import Press, length
from nomogen.handbook.layout.strip import Strip
from nomogen.handbook.layout.styles import HAIRLINE, HEAVY_RULE, LIGHT_RULE, NOTE_SIZE

_LINE_SPACING = 1.24  # ems, as in the body text
_BASELINE = 0.88  # ems below the top of a line
_RULE_ROOM = 6.0  # the height of the strip that holds a rule
_SLACK = 0.01  # so that a rounding error does not wrap a cell that fits exactly
_SHARED_HEAD_ROOM = 3  # under a head that spans columns, for its rule
_SHARED_RULE_RISE = 2  # of that rule above the bottom of its strip

_FORM_PADDING = 7.3  # added to the height of a form's row, to leave room for handwriting
_FORM_TEXT_DROP = 1  # so that the text looks centred between the rules
_FORM_RULE_OFFSET = 3  # from a vertical rule to the blank column on its right

_ROWS_TOGETHER = 4  # at either end of a table, which no cut may part
_ROWS_BY_SUBHEAD = 2  # the same, at either end of the rows under a subhead
_UNCUT_UP_TO = 14  # lines; a table this short moves whole to the next column

# The space above a row.
_ABOVE_ROW = 0.5  # in a table of short rows
_ABOVE_SUBHEAD = 5.0  # more than any other, to bind it to the rows below
_ABOVE_WRAPPED_ROW = 2.5  # for all rows of a table where many wrap, to show where each starts
_MANY_WRAPPED = 1 / 8  # the share of the rows above which that is so
_ABOVE_BLOCK = 3.5  # between the blocks of a long run of short rows, to guide the eye across
_ROWS_IN_A_BLOCK = 5  # few enough to count at a glance
_LONG_RUN = 3 * _ROWS_IN_A_BLOCK


def table_strips(table: Table, label: str, measure: float) -> list[Strip]:
    """Set a table `measure` wide: its caption, its head, its rows and its note.

    `label`, such as "Table 3", is empty for a table with no caption.
    """
    columns = lay_out_columns(table, measure)
    head = _head(table, columns, measure)
    caption = caption_strips(label, table.title, measure) if label else []
    continued = caption_strips(label, table.title, measure, "Continued") if label else []
    # In a form, the closing rule covers the hairline under the last row.
    closing = _rule(measure, HEAVY_RULE, drop=0.0) if table.form else _rule(measure, HEAVY_RULE)
    rows = [
        replace(strip, head=(*continued, *head), foot=closing.paint)
        for strip in _body(table, columns, measure)
    ]
    notes = [
        _text_strip(line, NOTE_SIZE, NOTE_SIZE * _LINE_SPACING)
        for line in wrap(table.note, NOTE_SIZE, measure / mm)
    ]
    first, *rest = (*caption, *head)
    return [first, *_tied(rest), *rows, *_tied([closing, *notes])]


def _tied(strips: Sequence[Strip]) -> list[Strip]:
    return [replace(strip, tied=True) for strip in strips]


def _head(table: Table, columns: ColumnLayout, measure: float) -> list[Strip]:
    """Set the heads of the columns between two rules, with their last lines level."""
    strips = [_rule(measure, HEAVY_RULE)]
    if not any(column.head for column in table.columns):
        return strips
    if any(column.over for column in table.columns):
        strips.append(_shared_heads(table, columns))
    aligns: list[Align] = [c.align if c.align != "point" else "centre" for c in table.columns]
    heads = [_cell_lines(c.head, columns, n) for n, c in enumerate(table.columns)]
    depth = max(map(len, heads))
    lowered: list[list[Text]] = [[""] * (depth - len(lines)) + lines for lines in heads]
    strips += [_line(cells, aligns, columns) for cells in zip(*lowered, strict=True)]
    return [*strips, _rule(measure, LIGHT_RULE)]


def _shared_heads(table: Table, columns: ColumnLayout) -> Strip:
    """Set the line of heads that span several columns, each with a thin rule under it."""
    spans = []
    for over, members in groupby(enumerate(table.columns), lambda pair: pair[1].over):
        numbers = [number for number, _ in members]
        right = columns.lefts[numbers[-1]] + columns.widths[numbers[-1]]
        if over:
            spans.append((over, columns.lefts[numbers[0]], right))
    size = columns.size
    height = size * _LINE_SPACING + _SHARED_HEAD_ROOM

    def paint(press: Press, left: float, top: float) -> None:
        for over, start, end in spans:
            press.write(over, size, left + (start + end) / 2, _baseline(top, size), "centre")
            press.rule(left + start, left + end, top - height + _SHARED_RULE_RISE, HAIRLINE)

    return Strip(height, paint)


def _body(table: Table, columns: ColumnLayout, measure: float) -> Iterator[Strip]:
    """Set the rows, with the spaces between them and the ties that say where a cut may fall."""
    aligns = [column.align for column in table.columns]
    rows = [_row(row, aligns, columns, measure) for row in table.rows]
    is_short = sum(map(len, rows)) <= _UNCUT_UP_TO
    wrapped = [lines for lines in rows if len(lines) > 1]
    spaces = _spaces_before_rows(table, many_wrap=len(wrapped) > _MANY_WRAPPED * len(rows))
    for number, (row, lines, before) in enumerate(zip(table.rows, rows, spaces, strict=True)):
        if table.form:
            lines = [_form_row(lines, columns, measure, boxed=not isinstance(row, Subhead))]
        yield replace(lines[0], before=before, tied=is_short or not _may_cut_before(table, number))
        yield from _tied(lines[1:])


def _may_cut_before(table: Table, number: int) -> bool:
    """Whether a cut above this row leaves enough rows on each side, of the table and its group."""
    rows = table.rows
    if number < _ROWS_TOGETHER or len(rows) - number < _ROWS_TOGETHER:
        return False
    if isinstance(rows[number], Subhead):
        return True
    near = rows[number - _ROWS_BY_SUBHEAD : number + _ROWS_BY_SUBHEAD]
    return not any(isinstance(row, Subhead) for row in near)


def _spaces_before_rows(table: Table, many_wrap: bool) -> Iterator[float]:
    """Yield the space above each row."""
    is_first = True
    for are_subheads, run in groupby(table.rows, lambda row: isinstance(row, Subhead)):
        count = len(list(run))
        for number in range(count):
            starts_block = number % _ROWS_IN_A_BLOCK == 0 and 0 < number < count - 1
            if table.form or is_first:
                yield 0.0
            elif are_subheads:
                yield _ABOVE_SUBHEAD
            elif many_wrap:
                yield _ABOVE_WRAPPED_ROW
            elif count > _LONG_RUN and starts_block:
                yield _ABOVE_BLOCK
            else:
                yield _ABOVE_ROW
            is_first = False


def _row(
    row: Sequence[Text] | Subhead, aligns: Sequence[Align], columns: ColumnLayout, measure: float
) -> list[Strip]:
    """Set one row, as a strip for each of its lines."""
    size = columns.size
    if isinstance(row, Subhead):
        lines = wrap(bold(row.text), size, measure / mm) or [()]
        return [_text_strip(line, size, size * _LINE_SPACING) for line in lines]
    cells = [_cell_lines(cell, columns, n) for n, cell in enumerate(row)]
    return [_line(line, aligns, columns) for line in zip_longest(*cells, fillvalue="")]


def _cell_lines(cell: Text, columns: ColumnLayout, number: int) -> list[Text]:
    """Wrap a cell to the width of column `number`."""
    room = columns.widths[number] + _SLACK
    return [cell] if length(cell, columns.size) <= room else [*wrap(cell, columns.size, room / mm)]


def _line(cells: Sequence[Text], aligns: Sequence[Align], columns: ColumnLayout) -> Strip:
    """Set one line across all columns. Words in a column of aligned numbers are centred."""
    size = columns.size

    def paint(press: Press, left: float, top: float) -> None:
        baseline = _baseline(top, size)
        for number, (cell, align) in enumerate(zip(cells, aligns, strict=True)):
            x, width = left + columns.lefts[number], columns.widths[number]
            whole = whole_part(cell, size) if align == "point" else None
            if whole is not None:
                press.write(cell, size, x + columns.points[number] - whole, baseline)
            elif align in ("centre", "point"):
                press.write(cell, size, x + width / 2, baseline, "centre")
            elif align == "right":
                press.write(cell, size, x + width, baseline, "right")
            else:
                press.write(cell, size, x, baseline)

    return Strip(size * _LINE_SPACING, paint)


def _form_row(lines: list[Strip], columns: ColumnLayout, measure: float, boxed: bool) -> Strip:
    """Join a row's lines into one taller strip with a rule under it, to be filled in by hand.

    If it is `boxed`, each blank column also has a vertical rule on its left.
    """
    height = sum(line.height for line in lines) + _FORM_PADDING
    blank_lefts = [x for x, blank in zip(columns.lefts, columns.blank, strict=True) if blank]
    sides = [x - _FORM_RULE_OFFSET for x in blank_lefts] if boxed else []

    def paint(press: Press, left: float, top: float) -> None:
        press.rule(left, left + measure, top - height, HAIRLINE)
        press.canvas.lines([(left + x, top, left + x, top - height) for x in sides])
        text_top = top - _FORM_PADDING / 2 - _FORM_TEXT_DROP
        for number, line in enumerate(lines):
            line.paint(press, left, text_top - number * line.height)

    return Strip(height, paint)


def _text_strip(text: Text, size: float, height: float) -> Strip:
    return Strip(
        height, lambda press, left, top: press.write(text, size, left, _baseline(top, size))
    )


def _rule(measure: float, weight: float, drop: float = _RULE_ROOM / 2) -> Strip:
    """Make a strip with a rule across it, `drop` below its top."""
    return Strip(_RULE_ROOM, lambda press, x, top: press.rule(x, x + measure, top - drop, weight))


def _baseline(top: float, size: float) -> float:
    return top - _BASELINE * size
