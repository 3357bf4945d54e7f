"""A sketch in its own units, and its ink at any scale. Figures and insets both draw from it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike

from nomogen.drawing.regions import clearing
from nomogen.drawing.scene import Box, Item
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import Text, italic
from nomogen.errors import NomogenError, errors_at
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.units import Array
from nomogen.sketch.annotation import LINE_CLEARANCE, Annotator
from nomogen.sketch.file_keys import DimensionEntry, SketchEntry, Style, polylines
from nomogen.sketch.shapes import painted, visible

_ARC_POINTS = 25  # on the dimension line of an angle
_FLATTEST = 1000  # a sketch that is this many times longer than it is broad is only a line

Drawn = list[tuple[Style, list[Array]]]


@dataclass(frozen=True)
class Finish:
    """What is not scaled with the drawing: type in points, and lengths in mm."""

    symbol_size: float
    name_size: float
    hatch_spacing: float
    arrows_outside_below: float = 0.0


class SketchDraft:
    """A checked sketch, ready to be drawn at any scale.

    `low` and `extent` are the lower left corner and the size of the drawing without its
    lettering, in the units of the file.
    """

    def __init__(self, entry: SketchEntry, catalogue: Catalogue) -> None:
        self.quantities = [catalogue.quantity(each.quantity) for each in entry.dimensions]
        self._entry = entry
        self._drawn = _drawn(entry)
        self._lines = [_dimension_line(each, n) for n, each in enumerate(entry.dimensions, 1)]
        self._captions = [_caption(each.text, catalogue) for each in entry.captions]
        marks = [(each.near, each.at) for each in entry.leaders]
        spots = [each.at for each in entry.levels] + [each.at for each in entry.captions]
        outlines = [line for _, strokes in self._drawn for line in strokes]
        points = np.vstack([*outlines, *self._lines, *marks, *spots])
        self.low: Array = points.min(axis=0)
        self.extent: Array = np.ptp(points, axis=0)
        if self.extent.min() <= self.extent.max() / _FLATTEST:
            raise NomogenError("the sketch is all on one line. Give it both width and height.")

    def inked(self, origin: Array, scale: float, room: Box, finish: Finish) -> list[Item]:
        """Draw the sketch with its corner `low` at `origin`, and its lettering within `room`."""

        def placed(points: ArrayLike) -> Array:
            return np.asarray(origin + (np.asarray(points, dtype=float) - self.low) * scale)

        shapes = visible([(style, [*map(placed, lines)]) for style, lines in self._drawn])
        solid = [shape.ink for shape in shapes if shape.style in ("concrete", "rock", "blade")]
        # A label may lie across a centre line, which is then broken for it.
        obstacles = [shape for shape in shapes if shape.style != "centre"]
        ink = painted(obstacles, finish.hatch_spacing, clearing([], 0))
        annotator = Annotator(ink, shapely.union_all(solid), room)
        self._annotate(annotator, placed, finish)
        cleared = clearing(annotator.labels, LINE_CLEARANCE)
        return [*painted(shapes, finish.hatch_spacing, cleared), *annotator.items]

    def _annotate(
        self, annotator: Annotator, placed: Callable[[ArrayLike], Array], finish: Finish
    ) -> None:
        """Add the annotation. What is least free to move goes first, so the leaders go last."""
        entry = self._entry
        for level in entry.levels:
            annotator.level_mark(placed(level.at))
        marks: list[tuple[Text, Array, Array]] = [
            (symbol(quantity), placed([each.start, each.end]), placed(line))
            for each, quantity, line in zip(
                entry.dimensions, self.quantities, self._lines, strict=True
            )
        ]
        annotator.dimensions(marks, finish.symbol_size, finish.arrows_outside_below)
        for level in entry.levels:
            if level.text:
                annotator.level_name(level.text, placed(level.at), finish.name_size)
        for caption, text in zip(entry.captions, self._captions, strict=True):
            annotator.caption(text, placed(caption.at), finish.symbol_size)
        for leader in entry.leaders:
            annotator.leader(leader.text, placed(leader.at), placed(leader.near), finish.name_size)


def _caption(text: str, catalogue: Catalogue) -> Text:
    """The caption in italics, or a quantity's symbol if it is only that id in braces."""
    name = text[1:-1]
    if text == f"{{{name}}}" and name in catalogue.quantities:
        return symbol(catalogue.quantity(name))
    return italic(text)


def _drawn(entry: SketchEntry) -> Drawn:
    """The style and the polylines of each shape, with its mirror image if it has one."""
    drawn: Drawn = []
    for number, shape in enumerate(entry.shapes, 1):
        with errors_at(f"at shapes[{number}]"):
            strokes = polylines(shape.path)
        mirrored = [stroke * (1, -1) for stroke in strokes] if shape.mirror else []
        drawn.append((shape.style, strokes + mirrored))
    return drawn


def _dimension_line(entry: DimensionEntry, number: int) -> Array:
    """The points of a dimension's line or arc. An error names the dimension by its `number`."""
    ways = [entry.direct, entry.x is not None, entry.y is not None, entry.about is not None]
    if ways.count(True) != 1:
        raise NomogenError(
            f"at dimensions[{number}]: give either x, for an upright line, or y, for a level one; "
            "or else direct = true, for a sloping one, or about, for an angle."
        )
    ends = np.array([entry.start, entry.end])
    if entry.x is not None:
        ends[:, 0] = entry.x
    elif entry.y is not None:
        ends[:, 1] = entry.y
    elif entry.about is not None:
        ends = _arc(np.array(entry.about), ends)
    if np.allclose(ends[0], ends[-1], rtol=1e-12, atol=0):
        raise NomogenError(f"at dimensions[{number}]: it has no length. Move 'from' or 'to'.")
    return ends


def _arc(centre: Array, ends: Array) -> Array:
    """An arc from the first end, by the shorter way, to the direction of the second end."""
    start, end = (complex(*point) for point in ends - centre)
    points = start * np.exp(1j * np.linspace(0, np.angle(end * start.conjugate()), _ARC_POINTS))
    return np.asarray(centre + np.column_stack([points.real, points.imag]))
