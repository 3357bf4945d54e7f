"""The figures that ship with nomogen, and the way from any figure file to its scene."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeGuard, get_args

from nomogen.drawing.options import Options
from nomogen.errors import NomogenError, errors_at, unknown
from nomogen.figure_spec import ChapterId, FigureKind, FigureSpec
from nomogen.intake.files import read_figures
from nomogen.intake.files.relation_file import take_relations
from nomogen.intake.files.toml_file import read_toml
from nomogen.relations.catalogue import DATA, catalogue
from nomogen.relations.relation import Relation

if TYPE_CHECKING:
    from nomogen.drawing.scene import Scene
    from nomogen.nomograph.problem import Problem
    from nomogen.nomograph.spec import ProblemSpec

FOLDERS: dict[FigureKind, str] = {"nomograph": "nomograms", "chart": "charts"}


@cache
def shipped_figures() -> Mapping[str, FigureSpec]:
    """The figures that ship with nomogen, by id, in the order of the handbook."""
    # A wheel carries the folders inside the package; a checkout keeps them at its top.
    home = DATA if (DATA / FOLDERS["chart"]).is_dir() else DATA.parents[2]
    paths = (path for name in FOLDERS.values() for path in (home / name).glob("*.toml"))
    return in_book_order(figure for path in paths for figure in read_figures(path, catalogue()))


def in_book_order(figures: Iterable[FigureSpec]) -> dict[str, FigureSpec]:
    """The figures by id, sorted by chapter and then by order. Two may not share an id."""
    chapters = get_args(ChapterId)
    by_id: dict[str, FigureSpec] = {}
    for figure in sorted(figures, key=lambda f: (chapters.index(f.chapter), f.order, f.id)):
        first = by_id.setdefault(figure.id, figure)
        if first is not figure:
            raise NomogenError(
                f"{figure.origin}: the id {figure.id!r} is also used in {first.origin}. Rename one."
            )
    return by_id


def find_figure(name: str | Path) -> FigureSpec:
    """A shipped figure by its id, or the one figure in a TOML file."""
    if _is_id(name):
        if name not in shipped_figures():
            raise unknown("figure", name, shipped_figures(), "`nomogen list` shows them all.")
        return shipped_figures()[name]
    family = read_figures(Path(name), catalogue())
    if len(family) != 1:
        raise NomogenError(
            f"{name}: the file holds {len(family)} figures. Give each a file of its own, "
            "or name the file in a project and build that."
        )
    return family[0]


def find_relation(name: str | Path) -> Relation:
    """A relation of the catalogue by its id, or the one that a TOML file holds or includes."""
    if _is_id(name):
        return catalogue().relation(name)
    path = Path(name)
    table = read_toml(path)
    written = table.get("relations")
    with errors_at(path):
        known, ids = take_relations(table, path, catalogue())
    if written:
        # The file's own relations come first. Those that it includes are only there to serve them.
        ids = ids[: len(written)]
    if not ids:
        raise NomogenError(f"{path}: the file holds no relation. Define one under [[relations]].")
    if len(ids) > 1:
        raise NomogenError(
            f"{path}: the file holds {len(ids)} relations. Give each a file of its own."
        )
    return known.relation(ids[0])


def size_of(figure: FigureSpec, options: Options) -> tuple[float, float]:
    """The box, in mm, that the book reserves for the figure and that its scene fills."""
    return options.size(figure.extent)


def compose(figure: FigureSpec, options: Options) -> "Scene":
    """Draws any figure as a scene. Only the package that draws its kind is imported."""
    if _is_design_sheet(figure):
        from nomogen.design_sheet.compose import compose as compose_kind
    elif figure.kind == "nomograph":
        from nomogen.nomograph.compose import compose as compose_kind
    else:
        from nomogen.chart.compose import compose as compose_kind
    with named_in_errors(figure, options):
        scene = compose_kind(figure, options)
    return replace(scene, title=scene.title or figure.title)


def problem_spec(figure: FigureSpec) -> "ProblemSpec":
    """The relations that a nomograph or a design sheet solves, and how it solves them."""
    if _is_design_sheet(figure):
        from nomogen.design_sheet.spec import problem_spec as spec_of_kind
    else:
        from nomogen.nomograph.spec import problem_spec as spec_of_kind
    return spec_of_kind(figure)


def problem_of(figure: FigureSpec) -> "Problem":
    """The variables and ranges of a nomograph or a design sheet, found without drawing it."""
    from nomogen.nomograph.problem_setup import build_problem

    return build_problem(problem_spec(figure))


@contextmanager
def named_in_errors(figure: FigureSpec, options: Options) -> Iterator[None]:
    """Puts the figure's file at the start of any error that is raised inside the block.

    A shipped figure with a site or a height is named by its id, since its file is not at fault.
    """
    try:
        yield
    except NomogenError as error:
        shipped = figure.catalogue is catalogue() and (options.site or options.height)
        raise error.at(figure.id if shipped else figure.origin) from None


def _is_design_sheet(figure: FigureSpec) -> bool:
    return figure.kind == "nomograph" and bool(figure.body.get("design"))


def _is_id(name: str | Path) -> TypeGuard[str]:
    return isinstance(name, str) and not name.lower().endswith(".toml")
