"""The name, symbol and units of each scale: over it, or along the edge of a network."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nomogen.drawing.scene import Across, Label, line_pitch
from nomogen.drawing.style import LARGE, NORMAL, SMALL
from nomogen.drawing.type.notation import caption, symbol
from nomogen.drawing.type.text import Text, italic, rich, width
from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout import Diagram, PlacedNet, Scale
from nomogen.nomograph.layout.arrangement import pivot_reach
from nomogen.nomograph.layout.page import balanced
from nomogen.nomograph.layout.scale_marks import HEADING_GAP, LABEL_GAP, TERSE_GAP, TITLE_GAP
from nomogen.nomograph.variables import Answer
from nomogen.relations.units import System

_SYMBOL_SIZE = 12.0
_NARROWEST, _WIDEST = 20.0, 34.0
_UNIT_RISE = 3.0
_BAND = 22.0  # the height beside a heading in which other lines are in its way
_DIGITS = 2.0  # mm high


def headings_of(diagram: Diagram, frame_width: float) -> dict[Line, list[Label]]:
    """Each scale's heading, placed as if the scale's head were at the origin."""
    own = {line: scale for line, scale in diagram.scales.items() if not scale.marks.only}
    several = len({s.variable for s in own.values() if isinstance(s.variable, Answer)}) > 1
    return {
        line: _terse(scale, diagram.offset_scales.get(line))
        if diagram.shares_lines
        else _heading(scale, _zone(diagram, scale, frame_width), several)
        for line, scale in own.items()
    }


def over(scale: Scale, heading: Sequence[Label]) -> list[Label]:
    x, y = scale.head
    return [replace(label, x=label.x + x, y=label.y + y) for label in heading]


def _zone(diagram: Diagram, scale: Scale, frame_width: float) -> tuple[float, float]:
    """Two headings at one height share the space between their scales."""
    x, y = scale.head
    borders = {-1: [-HEADING_GAP / 2], 1: [frame_width + HEADING_GAP / 2]}
    for line in (*diagram.scales, *diagram.pivots, *diagram.nets):
        other, points = diagram.scales.get(line), diagram.outline(line)
        if other is scale:
            continue
        if len(points) == 2:  # upright or level, so its point that is nearest in height will do
            points = np.array([(points[0, 0], sorted((*points[:, 1], y))[1])])
        reach = other.marks.reach if other else pivot_reach(line) if not line.variable else (0, 0)
        beside = points[(points[:, 1] > y - 1) & (points[:, 1] < y + _BAND), 0]
        if len(beside):
            nearest = beside[np.abs(beside - x).argmin()]
            side = 1 if nearest > x else -1
            borders[side].append(nearest - side * reach[side < 0])
        if other and not other.marks.only and abs((head := other.head)[1] - y) < _BAND:
            side = 1 if head[0] > x else -1
            ours, theirs = x + side * scale.marks.reach[side > 0], head[0] - side * reach[side < 0]
            borders[side].append((ours + theirs) / 2)
    return max(borders[-1]) - x + HEADING_GAP / 2, min(borders[1]) - x - HEADING_GAP / 2


def _units(scale: Scale, gap: float = LABEL_GAP) -> list[Label]:
    variable, size = scale.variable, scale.marks.detail.type_size
    labels = [
        Label(side * gap, _UNIT_RISE, unit, size, "right" if side < 0 else "left")
        for side, system in scale.marks.faces.items()
        if (unit := variable.quantity.shown_in(system).symbol)
    ]
    labels += [
        Label(r.offset, _UNIT_RISE, f"{r.frequency:g} Hz", SMALL) for r in scale.speed_columns
    ]
    return labels


def _terse(scale: Scale, host: Line | None) -> list[Label]:
    """A rail says from which line it is read."""
    side, y = scale.marks.lone, _UNIT_RISE + line_pitch(SMALL) + 0.6
    rows: list[tuple[Text, float, float]] = [(symbol(scale.variable.quantity), LARGE, y)]
    if host:
        rows.append((rich(italic("with "), symbol(host.variables[0].quantity)), SMALL, y + 4))
        rows.append((italic("level"), SMALL, y + 6.6))
    across: Across = "right" if side < 0 else "left"
    x = 0 if host else side * TERSE_GAP
    return [*_units(scale, abs(x)), *(Label(x, y, text, size, across) for text, size, y in rows)]


def _heading(scale: Scale, zone: tuple[float, float], cite: bool) -> list[Label]:
    variable, size = scale.variable, scale.marks.detail.type_size
    labels = _units(scale)
    # Centred on the scale if that leaves lines of a useful length.
    centred = 2 * min(-zone[0], zone[1]) - 1
    measure = min(
        max(centred, _NARROWEST),
        max(zone[1] - zone[0], sum(scale.marks.reach) - HEADING_GAP),
        _WIDEST,
    )
    name = variable.name * (variable.name != variable.quantity.symbol)
    rows: list[tuple[Text, float]] = [(row, size) for row in balanced(name, size, measure)]
    if cite and isinstance(variable, Answer):
        place = variable.relation.place or variable.relation.id
        rows += [(row, SMALL) for row in balanced(italic(place), SMALL, measure)]
    sign, sign_size = symbol(variable.quantity), _SYMBOL_SIZE if size > SMALL else LARGE
    while sign_size > SMALL and width(sign, sign_size) > measure:
        sign_size -= 0.5

    def centre(widest: float) -> float:
        x = min(max(0.0, zone[0] + widest / 2), zone[1] - widest / 2)
        return max(x, widest / 2 - scale.head[0])

    if len(labels) == 1:
        labels = [replace(labels[0], x=centre(labels[0].line.width), across="centre")]
    y = _UNIT_RISE + line_pitch(size) + 1.0
    labels.append(Label(centre(width(sign, sign_size)), y, sign, sign_size, "centre"))
    y += line_pitch(sign_size) - 0.4
    x = centre(max((width(*row) for row in rows), default=0))
    for text, row_size in reversed(rows):
        labels.append(Label(x, y, text, row_size, "centre"))
        y += line_pitch(size) * 0.95
    return labels


def net_titles(diagram: Diagram, system: System) -> list[Label]:
    """Along each edge of a network that has a scale, and over it for its curves."""
    labels = [label for s in diagram.scales.values() if s.marks.only for label in _edge_title(s)]
    for net in diagram.nets.values():
        if net.walls:
            box = diagram.box(net)
            x = (box.left + box.right) / 2
            y = max([box.top, *(label.y + 2 for label in labels if abs(label.x - x) < 1)]) + 2.5
            labels += curves_title(net, system, x, y, box.width)
    return labels


def _edge_title(scale: Scale) -> Iterator[Label]:
    ((side, system),), size = scale.marks.faces.items(), scale.marks.detail.type_size
    quantity = replace(scale.variable.quantity, name=scale.variable.name)
    text, (x, y) = caption(quantity, quantity.shown_in(system)), scale.path.mean(axis=0)
    if scale.upright:
        x += side * (scale.marks.reach[side > 0] - TITLE_GAP / 2 + 0.6)
        yield Label(x, y, text, size, "centre", "middle", 90)
        return
    rows = balanced(text, size, float(np.ptp(scale.path[:, 0])))
    y += side * (scale.marks.detail.tick_lengths[0] + LABEL_GAP + _DIGITS + 3)
    for number, row in enumerate(rows[::-side]):
        yield Label(x, y + side * number * line_pitch(size), row, size, "centre", "middle")


def curves_title(net: PlacedNet, system: System, x: float, y: float, measure: float) -> list[Label]:
    """Standing on `y`."""
    rows: list[Text] = []
    for variable in net.line.variables[1 if net.walls else 0 :]:
        quantity = replace(variable.quantity, name=variable.name)
        text = caption(quantity, quantity.shown_in(system))
        if net.walls or text != rich("", symbol(quantity), ""):  # a grid's labels have the symbols
            rows += balanced(rich(italic("Curves: ") if net.walls else "", text), NORMAL, measure)
    return [
        Label(x, y + number * line_pitch(NORMAL), row, NORMAL, "centre")
        for number, row in enumerate(reversed(rows))
    ]
