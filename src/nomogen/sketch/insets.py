"""A small sketch of one type of turbine, to be set within another page."""

import numpy as np

from nomogen.drawing.least_height import NoRoom
from nomogen.drawing.scene import Box, Item, Label, moved
from nomogen.drawing.style import NORMAL, SMALL
from nomogen.errors import unknown
from nomogen.relations.catalogue import DATA, Catalogue, shipped_toml
from nomogen.relations.schema import validated
from nomogen.relations.units import Array
from nomogen.sketch.draft import Finish, SketchDraft
from nomogen.sketch.file_keys import SketchEntry

_FOLDER = DATA / "sketches"
_FINISH = Finish(NORMAL, SMALL, hatch_spacing=0.8, arrows_outside_below=4.0)
_EDGE = 0.2  # mm; more than half of the widest line
_OVERHANG = 15.0  # mm; so much that no label is pushed from its best place
_TRIES = 6  # to shrink the sketch until its lettering is inside the box


def inset(name: str, catalogue: Catalogue, box: Box) -> list[Item]:
    """The sketch `name`, as large as fits and centred in `box`, with no key, note or frame."""
    draft = SketchDraft(_entry(name), catalogue)
    room = np.array([box.width, box.height]) - 2 * _EDGE
    scale = float((room / draft.extent).min())
    # Lettering keeps its size, so how far it stands out is known only once it is placed.
    for _ in range(_TRIES):
        if scale <= 0:
            break
        around = Box(0, 0, *(scale * draft.extent)).grown(_OVERHANG)
        items = draft.inked(np.zeros(2), scale, around, _FINISH)
        low, high = _bounds(items)
        excess = high - low - room
        if excess.max() <= 0:
            dx = (box.left + box.right - low[0] - high[0]) / 2
            dy = (box.bottom + box.top - low[1] - high[1]) / 2
            return [moved(item, float(dx), float(dy)) for item in items]
        scale -= float(((excess + _EDGE) / draft.extent).max())
    raise NoRoom(f"there is no room for the sketch {name!r}. Give it a larger box.")


def _entry(name: str) -> SketchEntry:
    files = {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}
    if name not in files:
        raise unknown("sketch", name, files)
    return validated(shipped_toml(files[name]), SketchEntry)


def _bounds(items: list[Item]) -> tuple[Array, Array]:
    """The lower left and upper right corners of the items' ink."""
    points = np.vstack(
        [i.corners() if isinstance(i, Label) else i.points.reshape(-1, 2) for i in items]
    )
    return points.min(axis=0), points.max(axis=0)
