"""The specification of a figure, whether it was read from a file or made in code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import msgspec

from nomogen.relations.catalogue import Catalogue, catalogue
from nomogen.relations.schema import Entry, Finite

if TYPE_CHECKING:
    from nomogen.hydro.energy import Study

FigureKind = Literal["nomograph", "chart"]
Extent = Literal["full", "half"]
ChapterId = Literal[
    "use",
    "flow",
    "waterway",
    "type",
    "diameter",
    "setting",
    "passages",
    "concrete",
    "examples",
    "atlas",
]

DEFAULT_CHAPTER: ChapterId = "atlas"
DEFAULT_ORDER = 1000  # after the shipped figures of its chapter


@dataclass(frozen=True, eq=False, kw_only=True)
class FigureSpec:
    """One figure to draw. `figures.compose` turns it into a scene.

    >>> FigureSpec(id="speed", kind="nomograph", title="Speed", body={"solve": ["kw-28"]}).origin
    'speed'
    """

    id: str
    kind: FigureKind
    title: str
    body: Mapping[str, Any]
    """The keys of this kind of figure, which the kind validates. See docs/nomograph-files.md and
    docs/chart-files.md."""
    catalogue: Catalogue = field(default_factory=catalogue)
    """The relations that `body` may name."""
    own_relations: tuple[str, ...] = ()
    """The ids of the relations that came with the figure. They are drawn if `body` names none."""
    study: "Study | None" = None
    """The river that an energy chart shows."""
    extent: Extent = "full"
    """How much of a page it takes."""
    chapter: ChapterId = DEFAULT_CHAPTER
    order: float = DEFAULT_ORDER
    original: str = ""
    """The published figure that this one corresponds to."""
    path: Path | None = None
    """The file that it was read from."""

    @property
    def origin(self) -> str:
        """What a message calls the figure: its file, or else its id."""
        return str(self.path or self.id)


class NomographEntry(Entry, frozen=True, kw_only=True):
    """The `body` of a figure whose kind is "nomograph". See docs/nomograph-files.md.

    Two packages read it: `design_sheet` reads `design` and `then`, and `nomograph` the other keys.
    """

    solve: tuple[str, ...] = ()
    design: str = ""
    then: tuple[str, ...] = ()
    ranges: dict[str, tuple[Finite, Finite]] = msgspec.field(default_factory=dict)
    example: dict[str, Finite] = msgspec.field(default_factory=dict)
    fixed: dict[str, Finite] = msgspec.field(default_factory=dict)
    fixed_by: tuple[str, ...] = ()
    names: dict[str, str] = msgspec.field(default_factory=dict)
    standard: dict[str, str] = msgspec.field(default_factory=dict)
    notes: tuple[str, ...] = ()
