"""A whole build: every figure, the two books and the gallery, all written or none.

The work is divided into tasks that do not depend on each other:

- one for each book, which is typeset with an empty box where each figure goes;
- one for each figure;
- one for each figure of a calculation sheet, which has a site marked on it.

With more than one job, the tasks run in worker processes. A worker is not sent the edition. It
is sent the small `Request`, reads the edition from that once, and finds a figure by its position.
The parent process then stamps the figures into the books, makes the gallery and writes the files.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from nomogen.drawing.options import Options
from nomogen.drawing.paper import PaperName
from nomogen.drawing.type.font_choice import checked_font, font_in_use, warn_of_boxes
from nomogen.figures import compose
from nomogen.handbook.edition import Edition
from nomogen.handbook.layout.stamp import Typeset, stamp
from nomogen.output import check_writable, reserved
from nomogen.publish.drawn_figures import DrawnFigure, draw_figure
from nomogen.publish.gallery import file_name, gallery
from nomogen.publish.workers import run_all, usable_jobs
from nomogen.relations.units import System
from nomogen.turns import turn

Task = Callable[[Edition], Any]
"""One independent part of a build."""

Progress = Callable[[int], None]
"""Is called as each task finishes, with the total number of tasks."""

_HANDBOOK, _FIELD_SHEETS, _GALLERY = "handbook.pdf", "field-sheets.pdf", "index.html"


class Built(NamedTuple):
    """The outcome of a build: the path of the handbook, and how many figures were drawn.

    `failed_rows` counts the rows of a project's tables of sites that could not be sized.
    """

    handbook: Path
    figures: int
    failed_rows: int


@dataclass(frozen=True)
class Request:
    """What the user asked to build. None stands for the project's value, or the default."""

    project: Path | None = None
    paper: PaperName | None = None
    units: System | None = None
    font: Path | None = None

    @turn()
    def read(self) -> tuple[Edition, int]:
        """Return the edition, and the number of rows in its tables of sites that failed."""
        checked_font(self.font)
        if self.project is None:
            options = Options(self.paper or "letter", self.units or "si")
            return Edition(options=options, font=self.font), 0
        from nomogen.handbook.own_edition import own_edition
        from nomogen.intake.files.project import read_project

        project = read_project(self.project)
        return own_edition(project, self.paper, self.units, self.font), project.failed_rows


def build(
    folder: Path,
    request: Request,
    jobs: int = 1,
    on_step: Progress = lambda total: None,
    on_wait: Callable[[], None] = lambda: None,
) -> Built:
    """Build the requested edition into `folder`, using up to `jobs` processes.

    `on_step` reports progress. `on_wait` is called if another run holds the folder, and this one
    must wait for it to finish.
    """
    edition, failed_rows = request.read()
    with reserved(folder, on_wait) as write:
        check_writable(folder, _file_names(edition))
        write(_make_files(edition, request, usable_jobs(jobs), on_step))
    return Built(folder / _HANDBOOK, len(edition.figures), failed_rows)


def _file_names(edition: Edition) -> list[str]:
    figures = (file_name(figure, form) for figure in edition.figures for form in ("svg", "pdf"))
    return [_HANDBOOK, _FIELD_SHEETS, _GALLERY, *figures]


def _make_files(
    edition: Edition, request: Request, jobs: int, on_step: Progress
) -> dict[str, bytes]:
    """Run every task, and return the content of each file of the build by its path."""
    tasks = _tasks(edition)
    if jobs > 1:
        calls = [partial(_run_task_in_worker, request, task) for task in tasks.values()]
    else:
        calls = [partial(_run_task, task, edition) for task in tasks.values()]
    outcomes = run_all(calls, jobs, partial(on_step, len(calls)))

    results: dict[str, dict[str, Any]] = {"book": {}, "drawing": {}, "marked": {}}
    texts_with_boxes: list[str] = []
    for (kind, key), (result, texts) in zip(tasks, outcomes, strict=True):
        results[kind][key] = result
        texts_with_boxes += texts
    warn_of_boxes(texts_with_boxes, edition.names, edition.font)
    return _assemble_files(edition, results["book"], results["drawing"], results["marked"])


def _tasks(edition: Edition) -> dict[tuple[str, str], Task]:
    """List the tasks by the kind and the key of their results."""
    # The handbook takes longest, so it starts first.
    tasks: dict[tuple[str, str], Task] = {
        ("book", _HANDBOOK): _handbook,
        ("book", _FIELD_SHEETS): _field_sheets,
    }
    for number, figure in enumerate(edition.figures):
        tasks["drawing", figure.id] = partial(_figure, number)
    for number, picture in enumerate(edition.sheet_pictures):
        tasks["marked", picture.key] = partial(_marked_figure, number)
    return tasks


@turn()
def _assemble_files(
    edition: Edition,
    books: dict[str, Typeset],
    drawn: dict[str, DrawnFigure],
    marked: dict[str, bytes],
) -> dict[str, bytes]:
    """Stamp the figures into the books, make the gallery, and return every file by its path."""
    pdfs = {name: drawing.pdf for name, drawing in drawn.items()} | marked
    return {
        **{file_name(figure, "svg"): drawn[figure.id].svg for figure in edition.figures},
        **{file_name(figure, "pdf"): drawn[figure.id].pdf for figure in edition.figures},
        **{name: stamp(typeset, pdfs) for name, typeset in books.items()},
        _GALLERY: gallery(edition, drawn),
    }


def _run_task(task: Task, edition: Edition) -> tuple[Any, set[str]]:
    """Return the task's result, and the texts in which a missing letter was printed as a box.

    The texts of all the tasks are gathered, so that the build warns of each name only once.
    """
    with font_in_use(edition.font) as with_boxes:
        return task(edition), with_boxes


def _run_task_in_worker(request: Request, task: Task) -> tuple[Any, set[str]]:
    return _run_task(task, _edition_in_worker(request))


@cache
def _edition_in_worker(request: Request) -> Edition:
    """Read the edition once in each worker process."""
    edition, _ = request.read()
    return edition


def _handbook(edition: Edition) -> Typeset:
    from nomogen.handbook.book import typeset

    return typeset(edition)


def _field_sheets(edition: Edition) -> Typeset:
    from nomogen.handbook.book import typeset_field_sheets

    return typeset_field_sheets(edition)


def _figure(number: int, edition: Edition) -> DrawnFigure:
    return draw_figure(edition.figures[number], edition.options)


def _marked_figure(number: int, edition: Edition) -> bytes:
    """Draw one figure of the calculation sheets, with its site marked, as a PDF."""
    from nomogen.drawing import export

    picture = edition.sheet_pictures[number]
    return export.pdf(compose(picture.figure, picture.options))
