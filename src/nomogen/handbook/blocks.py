"""What a chapter is made of, as plain values that know nothing of pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from nomogen.drawing.options import Options
from nomogen.drawing.type.text import Text as Words
from nomogen.figure_spec import FigureSpec
from nomogen.relations.relation import Relation

TextStyle = Literal["body", "note", "reference"]
Align = Literal["left", "centre", "right", "point"]


@dataclass(frozen=True)
class Heading:
    """Level 1 is a section, listed in the contents; level 2 lies within one.

    With `figures_from`, the chapter's figures of that order and later come after it, and the
    others before it.
    """

    text: Words
    level: Literal[1, 2] = 1
    figures_from: float | None = None


@dataclass(frozen=True)
class Paragraph:
    """A paragraph. `label`, such as "1." or "•", hangs in its margin."""

    text: Words
    style: TextStyle = "body"
    label: str = ""


@dataclass(frozen=True)
class DisplayedEquation:
    """Displayed and numbered, with what its symbols mean and where it comes from."""

    relation: Relation


@dataclass(frozen=True)
class TableColumn:
    """Numbers may align on the decimal "point". Neighbours with one `over` share that head."""

    head: Words
    align: Align = "left"
    over: Words = ""


@dataclass(frozen=True)
class Subhead:
    """A subhead across a table."""

    text: Words


Row = tuple[Words, ...] | Subhead


@dataclass(frozen=True)
class Table:
    """With no title it has no caption or number. A `form` is ruled and spaced for a pencil."""

    title: Words
    columns: tuple[TableColumn, ...]
    rows: tuple[Row, ...]
    note: Words = ""
    wide: bool = True
    key: str = ""
    form: bool = False


@dataclass(frozen=True)
class Picture:
    """A figure that floats. `key` names its PDF for stamping: the figure's id unless given.

    `remark` follows the figure's title in its caption.
    """

    figure: FigureSpec
    options: Options = field(default_factory=Options)
    key: str = ""
    remark: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", self.key or self.figure.id)

    @property
    def is_half(self) -> bool:
        return self.figure.extent == "half"


def paired(pictures: Iterable[Picture]) -> Iterator[Picture]:
    """In order, but a half-page figure left alone among whole pages waits for a partner."""
    halves: list[Picture] = []
    for picture in pictures:
        if not picture.is_half:
            yield picture
            continue
        halves.append(picture)
        if len(halves) == 2:
            yield from halves
            halves = []
    yield from halves


@dataclass(frozen=True)
class ContentsLine:
    """A line of the contents, led by dots to the page of `target`. Long lists are set `close`."""

    label: str
    text: Words
    target: str
    strong: bool = False
    close: bool = False


Block = Heading | Paragraph | DisplayedEquation | Table | Picture | ContentsLine


def figures_from(block: Block) -> float | None:
    """The order at which the figures of a new part begin, if `block` opens one."""
    return block.figures_from if isinstance(block, Heading) else None


@dataclass(frozen=True)
class Chapter:
    """It starts a page. `label`, such as "Appendix B", stands over the title.

    With `figures_last`, no figure comes before the text has ended, whatever room that leaves.
    """

    key: str
    title: str
    blocks: tuple[Block, ...]
    columns: Literal[1, 2] = 2
    label: str = ""
    figures_last: bool = False

    @property
    def pictures(self) -> tuple[Picture, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Picture))
