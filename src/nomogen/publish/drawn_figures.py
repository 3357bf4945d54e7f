"""Drawing one figure for a build."""

from dataclasses import dataclass
from typing import Any

from nomogen.drawing.options import Options
from nomogen.figure_spec import FigureSpec
from nomogen.figures import compose


@dataclass(frozen=True)
class DrawnFigure:
    """A figure's two files, and what the gallery needs to show it.

    `straightedge` is the geometry with which the page reads a nomograph, or None if there is none.
    """

    svg: bytes
    pdf: bytes
    description: str
    straightedge: dict[str, Any] | None


def draw_figure(figure: FigureSpec, options: Options) -> DrawnFigure:
    """Compose a figure once, and make from it all that a build needs."""
    from nomogen.drawing import export
    from nomogen.nomograph.compose import NomographScene
    from nomogen.publish.straightedge import straightedge

    scene = compose(figure, options)
    return DrawnFigure(
        svg=export.svg(scene, figure.id),
        pdf=export.pdf(scene),
        description=scene.description,
        straightedge=straightedge(scene) if isinstance(scene, NomographScene) else None,
    )
