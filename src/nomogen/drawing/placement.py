"""Finding room for labels by measuring them, and finding those that touch anything."""

import math
from collections.abc import Iterable

import numpy as np

from nomogen.drawing.scene import Area, Box, Item, Label, Lines, Markers, Scene
from nomogen.drawing.type.text import plain
from nomogen.relations.units import Array

CLEARANCE = 0.4  # mm around a label, so that it is seen to stand clear of a line
_ALMOST_UPRIGHT = 89.99  # degrees; a line within rounding of the vertical always reads upward


class Obstacles:
    """The ink that labels must keep off, held as straight segments."""

    def __init__(self, items: Iterable[Item] = (), bounds: Box | None = None) -> None:
        self.bounds = bounds
        self._segments = np.empty((0, 2, 2))
        self._low = self._high = np.empty((2, 0))
        self.add(*items)

    def add(self, *items: Item) -> None:
        added = np.concatenate([np.empty((0, 2, 2)), *map(_segments, items)])
        self._segments = np.concatenate([self._segments, added])
        self._low = np.concatenate([self._low, np.minimum(added[:, 0], added[:, 1]).T], axis=1)
        self._high = np.concatenate([self._high, np.maximum(added[:, 0], added[:, 1]).T], axis=1)

    @property
    def segments(self) -> Array:
        """Shaped (segments, 2, 2), in the order added."""
        return self._segments

    def hits(self, corners: Array) -> int:
        """How many segments enter the rectangle, which may be turned."""
        (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
        low, high = self._low, self._high
        near = (high[0] >= left) & (low[0] <= right) & (high[1] >= bottom) & (low[1] <= top)
        return _entering(self._segments[near], corners) if near.any() else 0

    def is_free(self, label: Label, clearance: float = CLEARANCE) -> bool:
        """Whether the label lies within the bounds and `clearance` mm from all ink."""
        return self.has_room(label.corners(clearance))

    def has_room(self, corners: Array) -> bool:
        """Whether the rectangle lies within the bounds and touches no ink."""
        return (self.bounds is None or _inside(corners, self.bounds)) and not self.hits(corners)

    def place(self, candidates: Iterable[Label], clearance: float = CLEARANCE) -> Label | None:
        """The first candidate that touches nothing, which then becomes an obstacle itself."""
        label = next((label for label in candidates if self.is_free(label, clearance)), None)
        if label is not None:
            self.add(label)
        return label


class Placer:
    """Places labels clear of all ink, and farther still from one another. `items` is what it adds.

    Callers differ only in the places that they offer, best first.
    """

    def __init__(self, ink: Iterable[Item], bounds: Box) -> None:
        self.items: list[Item] = []
        self.ink = Obstacles(ink, bounds)
        self._lettering = Obstacles()

    @property
    def labels(self) -> list[Label]:
        return [item for item in self.items if isinstance(item, Label)]

    def add(self, *items: Item) -> None:
        self.items += items
        self.ink.add(*items)
        self._lettering.add(*(item for item in items if isinstance(item, Label)))

    def reserve(self, *items: Item) -> None:
        """Keep leader lines off these items, as they are kept off labels."""
        self._lettering.add(*items)

    def is_free(self, label: Label, clearance: float = CLEARANCE, apart: float = 0.0) -> bool:
        """Whether the label is `clearance` mm from all ink and `apart` mm from other labels.

        The second distance is the larger, so that two labels are not read as one.
        """
        return self.ink.is_free(label, clearance) and (
            not apart or self._lettering.is_free(label, apart)
        )

    def place(self, candidates: Iterable[Label], clearance: float, apart: float) -> Label | None:
        """Add and return the first candidate that is free, if there is one."""
        label = next((each for each in candidates if self.is_free(each, clearance, apart)), None)
        if label:
            self.add(label)
        return label

    def crosses_lettering(self, corners: Array) -> bool:
        return bool(self._lettering.hits(corners))


def upright_angle(direction: Array) -> float:
    """The angle of a direction in degrees, turned so that text on it is not upside down."""
    angle = math.degrees(math.atan2(direction[1], direction[0]))
    return (angle + _ALMOST_UPRIGHT) % 180 - _ALMOST_UPRIGHT


def collisions(scene: Scene) -> list[str]:
    """Describe each label that is cut off or touches a line, a marker or another label."""
    labels = [item for item in scene.items if isinstance(item, Label) and item.line.top > 0]
    ink = Obstacles(item for item in scene.items if not isinstance(item, Label))
    outlines = np.array([_segments(label) for label in labels])
    faults = []
    for number, label in enumerate(labels):
        corners = label.corners()
        name = f"{plain(label.text)!r} at ({label.x:.1f}, {label.y:.1f})"
        if not _inside(corners, Box(0, 0, scene.width, scene.height).grown(0.01)):
            faults.append(f"{name} is cut off")
        if ink.hits(corners):
            faults.append(f"{name} touches a line or marker")
        if _entering(np.delete(outlines, number, axis=0).reshape(-1, 2, 2), corners):
            faults.append(f"{name} touches another label")
    return faults


def _inside(points: Array, box: Box) -> bool:
    return bool((points >= box[:2]).all() and (points <= box[2:]).all())


def _segments(item: Item) -> Array:
    """The straight segments by which an item keeps labels away, shaped (segments, 2, 2)."""
    match item:
        case Lines(backdrop=False):
            return _pairs(item.points)
        case Area(pen=pen) if pen is not None:
            return _pairs(item.points[np.newaxis, [*range(len(item.points)), 0]])
        case Markers(backdrop=False):
            square = Box(0, 0, 0, 0).grown(item.size / 2).corners()[[0, 1, 2, 3, 0]]
            return _pairs(item.points[:, np.newaxis] + square)
        case Label():
            # The diagonals and the midline catch a small label lying wholly inside a large one.
            a, b, c, d = item.corners()
            midline = ((a + d) / 2, (b + c) / 2)
            return np.array([(a, b), (b, c), (c, d), (d, a), (a, c), (b, d), midline])
    return np.empty((0, 2, 2))


def _pairs(polylines: Array) -> Array:
    return np.stack([polylines[:, :-1], polylines[:, 1:]], axis=2).reshape(-1, 2, 2)


def _entering(segments: Array, corners: Array) -> int:
    """Count the segments that enter a rectangle, by the method of separating axes.

    In the frame where the rectangle is the square from −1 to 1, a segment with middle m and half
    vector h enters it if they overlap along x, along y, and across the segment:
    |m| < 1 + |h| on both axes, and |m × h| ≤ |hx| + |hy|.
    """
    sides = np.array([corners[1] - corners[0], corners[3] - corners[0]])
    lengths = np.maximum((sides**2).sum(axis=1), 1e-12)
    local = (segments - (corners[0] + corners[2]) / 2) @ (2 * sides.T / lengths)
    middle, half = (local[:, 0] + local[:, 1]) / 2, (local[:, 1] - local[:, 0]) / 2
    reach = np.abs(half)
    overlap = (np.abs(middle) < 1 + reach).all(axis=1)
    offset = np.abs(middle[:, 0] * half[:, 1] - middle[:, 1] * half[:, 0])
    return int((overlap & (offset <= reach.sum(axis=1))).sum())
