"""Merged cells, whose value a workbook keeps only in the top left corner."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

from nomogen.intake.tables.grid import Cell, Covered, NumberedRow
from nomogen.intake.tables.workbooks.sheet import CellRange


def merged_lines(
    rows: Callable[[], Iterator[NumberedRow]], blocks: Sequence[CellRange]
) -> Iterator[NumberedRow]:
    """Each row of a block has its value in the first column, and is `Covered` in the others.

    A row with no cell of its own is only the lower part of a tall row. `blocks` are in order.
    """
    waiting = deque(blocks)
    begun: dict[int, tuple[CellRange, Cell]] = {}
    for number, cells in rows():
        while waiting and waiting[0].top <= number:
            block = waiting.popleft()
            if block.left < len(cells):
                begun[block.left] = block, cells[block.left] if block.top == number else ""
        begun = {left: pair for left, pair in begun.items() if number <= pair[0].bottom}
        for left, (block, cell) in begun.items():
            right = min(block.right, len(cells) - 1)
            cells[left] = cell
            if right > left:
                cells[left + 1 : right + 1] = [Covered(cell, left)] * (right - left)
        if any(cell != "" for cell in cells):
            yield number, cells
