"""The blocks that a chapter is made of. They are plain values, with no sizes or positions."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from nomogen.drawing.options import Options
from nomogen.drawing.type.text import Text
from nomogen.figure_spec import FigureSpec
from nomogen.relations.relation import Relation

TextStyle = Literal["body", "note", "reference"]
Align = Literal["left", "centre", "right", "point"]


@dataclass(frozen=True)
class Heading:
    """A heading. Level 1 opens a section and is listed in the contents; level 2 lies within one.

    With `figures_from`, it also opens a new part of the chapter. The figures whose `order` is that
    number or more come after the heading, and the others before it.
    """

    text: Text
    level: Literal[1, 2] = 1
    figures_from: float | None = None


@dataclass(frozen=True)
class Paragraph:
    """A paragraph. `label`, such as "1." or "•", hangs in its margin."""

    text: Text
    style: TextStyle = "body"
    label: str = ""


@dataclass(frozen=True)
class DisplayedEquation:
    """A relation on a line of its own, with a number and a note on its symbols and its source."""

    relation: Relation


@dataclass(frozen=True)
class TableColumn:
    """The head of a table's column, and how its cells align. "point" aligns the decimal points.

    Neighbouring columns with the same `over` share it, as a second head above their own.
    """

    head: Text
    align: Align = "left"
    over: Text = ""


@dataclass(frozen=True)
class Subhead:
    """A row that spans a table, and heads the rows below it."""

    text: Text


Row = tuple[Text, ...] | Subhead


@dataclass(frozen=True)
class Table:
    """A table. It has a caption and a number only if it has a title.

    A `wide` table spans both columns of the page. References name it by `key`. A `form` is ruled
    and spaced to be filled in by hand.
    """

    title: Text
    columns: tuple[TableColumn, ...]
    rows: tuple[Row, ...]
    note: Text = ""
    wide: bool = True
    key: str = ""
    form: bool = False


@dataclass(frozen=True)
class Picture:
    """A figure in a chapter. It floats, which means that the layout chooses its page.

    `key` names it in references and when its PDF is stamped in; the default is the figure's id.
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
        """Whether the figure takes half a page."""
        return self.figure.extent == "half"


def paired(pictures: Iterable[Picture]) -> Iterator[Picture]:
    """Yield the pictures in order, but delay a half-page one until there is another to join it."""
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
    """A line of the contents or of a list of figures, with dots leading to the page of `target`.

    A `strong` line is bold. A `close` line is smaller and more tightly spaced, for long lists.
    """

    label: str
    text: Text
    target: str
    strong: bool = False
    close: bool = False


Block = Heading | Paragraph | DisplayedEquation | Table | Picture | ContentsLine


def figures_from(block: Block) -> float | None:
    """Return the `order` at which a new part's figures begin, or None if `block` opens none."""
    return block.figures_from if isinstance(block, Heading) else None


@dataclass(frozen=True)
class Chapter:
    """A title and a run of blocks, which start on a new page.

    `label`, such as "Appendix B", stands over the title. With `figures_last`, no figure comes
    before the text has ended, however much white space that leaves.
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
