"""The name, symbol and units of each scale: over it, or along the edge of a network."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nomogen.drawing.scene import Across, Label, line_pitch
from nomogen.drawing.style import LARGE, NORMAL, SMALL
from nomogen.drawing.type.notation import caption, symbol
from nomogen.drawing.type.text import Text, italic, plain, rich, width
from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout import Diagram, PlacedNet, Scale
from nomogen.nomograph.layout.arrangement import pivot_reach
from nomogen.nomograph.layout.page import balanced
from nomogen.nomograph.layout.scale_marks import (
    HEADING_GAP,
    LABEL_GAP,
    LEFT,
    RIGHT,
    TERSE_GAP,
    TITLE_GAP,
    Reach,
)
from nomogen.nomograph.variables import Answer
from nomogen.relations.units import System

_SYMBOL_SIZE, _SYMBOL_STEP = 12.0, 0.5  # points; a wide symbol shrinks in such steps
_TIGHT_LEADING = 0.95  # of the usual pitch, between the lines of a name

# Lengths in mm, chosen by eye. Heights in a heading are measured from the top of its scale.
_NARROWEST, _WIDEST = 20.0, 34.0  # the measure of a name
_UNIT_RISE = 3.0
_SYMBOL_GAP, _TERSE_SYMBOL_GAP = 1.0, 0.6  # added between the units and the symbol
_NAME_OVERLAP = 0.4  # taken from the pitch between the symbol and the name
_HOST_RISES = (4, 6.6)  # of the two lines that name an offset scale's host, over its symbol
_BAND = 22.0  # the height beside a heading in which other lines are in its way
_DIGITS = 2.0  # the height of a scale's labels
_SIDE_TITLE_GAP, _AXIS_TITLE_GAP = 0.6, 3  # move the titles of a network's edges outward
_TITLE_HEIGHT, _CURVES_TITLE_GAP = 2, 2.5  # over the middle of the top title, and then clear


def headings_of(diagram: Diagram, frame_width: float) -> dict[Line, list[Label]]:
    """Each scale's heading, placed as if the top of the scale were at the origin."""
    scales = {line: scale for line, scale in diagram.scales.items() if not scale.marks.edge_side}
    if diagram.shares_lines:
        hosts = diagram.offset_scales
        return {line: _terse_heading(scale, hosts.get(line)) for line, scale in scales.items()}
    answers = {scale.variable for scale in scales.values() if isinstance(scale.variable, Answer)}
    return {
        line: _heading(scale, _room(diagram, scale, frame_width), cite=len(answers) > 1)
        for line, scale in scales.items()
    }


def over(scale: Scale, heading: Sequence[Label]) -> list[Label]:
    """The heading moved to the top of its scale."""
    x, y = scale.top
    return [replace(label, x=label.x + x, y=label.y + y) for label in heading]


def _room(diagram: Diagram, scale: Scale, frame_width: float) -> tuple[float, float]:
    """The least and greatest x that a heading may take, measured from the top of its scale.

    It keeps off other lines. Two headings at one height share the space between their scales.
    """
    x, y = scale.top
    borders = {LEFT: [-HEADING_GAP / 2], RIGHT: [frame_width + HEADING_GAP / 2]}
    for line in (*diagram.scales, *diagram.pivots, *diagram.nets):
        other, points = diagram.scales.get(line), diagram.outline(line)
        if other is scale:
            continue
        if len(points) == 2:  # upright or horizontal, so the point nearest in height will do
            low, high = sorted(points[:, 1])
            points = np.array([(points[0, 0], min(max(y, low), high))])
        reach = _reach(diagram, line)
        beside = points[(points[:, 1] > y - 1) & (points[:, 1] < y + _BAND), 0]
        if len(beside):
            nearest = beside[np.abs(beside - x).argmin()]
            side = RIGHT if nearest > x else LEFT
            borders[side].append(nearest - side * reach.on(-side))
        if other and not other.marks.edge_side and abs(other.top[1] - y) < _BAND:
            side = RIGHT if other.top[0] > x else LEFT
            ours = x + side * scale.marks.reach.on(side)
            theirs = other.top[0] - side * reach.on(-side)
            borders[side].append((ours + theirs) / 2)
    return max(borders[LEFT]) - x + HEADING_GAP / 2, min(borders[RIGHT]) - x - HEADING_GAP / 2


def _reach(diagram: Diagram, line: Line) -> Reach:
    if line in diagram.scales:
        return diagram.scales[line].marks.reach
    return Reach(0, 0) if line in diagram.nets else pivot_reach(line)


def _units(scale: Scale, gap: float = LABEL_GAP) -> list[Label]:
    """The unit over each side of a scale, and the frequency over each column of speeds."""
    quantity, size = scale.variable.quantity, scale.marks.detail.type_size
    labels = []
    for side, system in scale.marks.units_by_side.items():
        if unit := quantity.shown_in(system).symbol:
            across: Across = "right" if side == LEFT else "left"
            labels.append(Label(side * gap, _UNIT_RISE, unit, size, across))
    for column in scale.speed_columns:
        labels.append(Label(column.offset, _UNIT_RISE, f"{column.frequency:g} Hz", SMALL))
    return labels


def _terse_heading(scale: Scale, host: Line | None) -> list[Label]:
    """The symbol and unit over a scale's labels. An offset scale also names its `host`."""
    side, y = scale.marks.lone_side, _UNIT_RISE + line_pitch(SMALL) + _TERSE_SYMBOL_GAP
    rows: list[tuple[Text, float, float]] = [(symbol(scale.variable.quantity), LARGE, y)]
    if host:
        with_host = rich(italic("with "), symbol(host.variables[0].quantity))
        rows.append((with_host, SMALL, y + _HOST_RISES[0]))
        rows.append((italic("level"), SMALL, y + _HOST_RISES[1]))
    across: Across = "right" if side == LEFT else "left"
    x = 0 if host else side * TERSE_GAP
    return [*_units(scale, abs(x)), *(Label(x, y, text, size, across) for text, size, y in rows)]


def _heading(scale: Scale, room: tuple[float, float], cite: bool) -> list[Label]:
    """The units, symbol and name of a scale, from the bottom up, within the `room`.

    With `cite`, an answer also gives the place of its equation in the source.
    """
    variable, size = scale.variable, scale.marks.detail.type_size
    left, right = room
    labels = _units(scale)
    # The name is centred on the scale if that leaves lines of a useful length.
    centred = 2 * min(-left, right) - 1
    available = max(right - left, sum(scale.marks.reach) - HEADING_GAP)
    measure = min(max(centred, _NARROWEST), available, _WIDEST)
    name = "" if variable.name == variable.quantity.symbol else variable.name
    rows: list[tuple[Text, float]] = [(row, size) for row in balanced(name, size, measure)]
    if cite and isinstance(variable, Answer):
        place = variable.relation.place or variable.relation.id
        rows += [(row, SMALL) for row in balanced(italic(place), SMALL, measure)]
    sign, sign_size = symbol(variable.quantity), _SYMBOL_SIZE if size > SMALL else LARGE
    while sign_size > SMALL and width(sign, sign_size) > measure:
        sign_size -= _SYMBOL_STEP

    def centre(widest: float) -> float:
        """The x nearest to the scale at which text of this width is in its room and on the page."""
        x = min(max(0.0, left + widest / 2), right - widest / 2)
        return max(x, widest / 2 - scale.top[0])

    if len(labels) == 1:
        labels = [replace(labels[0], x=centre(labels[0].line.width), across="centre")]
    y = _UNIT_RISE + line_pitch(size) + _SYMBOL_GAP
    labels.append(Label(centre(width(sign, sign_size)), y, sign, sign_size, "centre"))
    y += line_pitch(sign_size) - _NAME_OVERLAP
    x = centre(max((width(*row) for row in rows), default=0))
    for text, row_size in reversed(rows):
        labels.append(Label(x, y, text, row_size, "centre"))
        y += line_pitch(size) * _TIGHT_LEADING
    return labels


def net_titles(diagram: Diagram, system: System) -> list[Label]:
    """The title along each edge of a network that has a scale, and one over it for its curves."""
    edges = (scale for scale in diagram.scales.values() if scale.marks.edge_side)
    labels = [label for scale in edges for label in _edge_title(scale)]
    for net in diagram.nets.values():
        if net.is_network:
            box = diagram.box(net)
            x = (box.left + box.right) / 2
            centred = (label.y + _TITLE_HEIGHT for label in labels if abs(label.x - x) < 1)
            y = max([box.top, *centred]) + _CURVES_TITLE_GAP
            labels += curves_title(net, system, x, y, box.width)
    return labels


def _edge_title(scale: Scale) -> Iterator[Label]:
    """Yields the name and unit of a network's edge, centred outside its labels."""
    ((side, system),) = scale.marks.units_by_side.items()
    size = scale.marks.detail.type_size
    quantity = replace(scale.variable.quantity, name=scale.variable.name)
    text, (x, y) = caption(quantity, quantity.shown_in(system)), scale.path.mean(axis=0)
    if scale.upright:
        x += side * (scale.marks.reach.on(side) - TITLE_GAP / 2 + _SIDE_TITLE_GAP)
        yield Label(x, y, text, size, "centre", "middle", 90)
        return
    rows = balanced(text, size, float(np.ptp(scale.path[:, 0])))
    y += side * (scale.marks.detail.tick_lengths[0] + LABEL_GAP + _DIGITS + _AXIS_TITLE_GAP)
    is_above = side > 0
    for number, row in enumerate(reversed(rows) if is_above else rows):
        yield Label(x, y + side * number * line_pitch(size), row, size, "centre", "middle")


def curves_title(net: PlacedNet, system: System, x: float, y: float, measure: float) -> list[Label]:
    """The names and units of a net's families of curves, centred on `x` and standing on `y`."""
    rows: list[Text] = []
    for variable in net.families:
        quantity = replace(variable.quantity, name=variable.name)
        text = caption(quantity, quantity.shown_in(system))
        if net.is_network:
            rows += balanced(rich(italic("Curves: "), text), NORMAL, measure)
        elif plain(text) != plain(symbol(quantity)):  # a grid's labels already have the symbols
            rows += balanced(text, NORMAL, measure)
    return [
        Label(x, y + number * line_pitch(NORMAL), row, NORMAL, "centre")
        for number, row in enumerate(reversed(rows))
    ]
