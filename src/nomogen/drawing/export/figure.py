"""A scene as a matplotlib Figure, which follows the caller's settings as any other does."""

from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox

from nomogen.drawing.export.matplotlib_surface import MatplotlibSurface
from nomogen.drawing.export.painter import paint
from nomogen.drawing.paper import MM_PER_INCH
from nomogen.drawing.scene import Label, Scene
from nomogen.drawing.style import WHITE
from nomogen.turns import turn

_NOTEBOOK_DPI = 130  # enough to read the smallest type


def as_figure(scene: Scene) -> Figure:
    """A Figure of the scene's true size."""
    inches = scene.width / MM_PER_INCH, scene.height / MM_PER_INCH
    figure = SceneFigure(figsize=inches, facecolor=WHITE)
    artist = SceneArtist(scene)
    artist.set_transform(Affine2D().scale(1 / scene.width, 1 / scene.height) + figure.transFigure)
    figure.add_artist(artist)
    return figure


class SceneFigure(Figure):
    """A Figure that waits for its turn to be drawn, since threads share our fonts."""

    def draw(self, renderer: RendererBase) -> None:
        with turn():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        with turn():
            super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        """The picture for Jupyter, which otherwise shows only the figures of pyplot."""
        file = BytesIO()
        self.savefig(file, format="png", dpi=_NOTEBOOK_DPI)
        return file.getvalue()


class SceneArtist(Artist):
    """One artist that draws a whole scene."""

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = Scene(scene.width, scene.height, scene.items)  # only ink can be pickled
        # A label keeps its line, so this sets each while the font that was chosen is in use.
        self._lines = [item.line for item in scene.items if isinstance(item, Label)]

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return Bbox(self.get_transform().transform([(0, 0), (self.scene.width, self.scene.height)]))

    def draw(self, renderer: RendererBase) -> None:
        # Under these settings matplotlib embeds no fonts, and the standard ones lack our symbols.
        outlined = matplotlib.rcParams["pdf.use14corefonts"] or matplotlib.rcParams["ps.useafm"]
        paint(self.scene, MatplotlibSurface(renderer, self.get_transform(), outlined))
