"""A scene as a matplotlib Figure, which follows the caller's settings as any other does."""

from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from nomogen.drawing.export.painter import Canvas, paint
from nomogen.drawing.scene import Label, Scene
from nomogen.drawing.style import WHITE
from nomogen.turns import turn


def as_figure(scene: Scene) -> Figure:
    """Of the scene's true size."""
    page = Canvas(scene)
    figure = SceneFigure(figsize=page.inches, facecolor=WHITE)
    artist = SceneArtist(scene)
    artist.set_transform(page.to_unit_square() + figure.transFigure)
    figure.add_artist(artist)
    return figure


class SceneFigure(Figure):
    def draw(self, renderer: RendererBase) -> None:
        with turn():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        with turn():
            super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        """Shows it in Jupyter, which otherwise shows only the figures of pyplot."""
        file = BytesIO()
        self.savefig(file, format="png", dpi=130)
        return file.getvalue()


class SceneArtist(Artist):
    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = Scene(scene.width, scene.height, scene.items)  # only ink can be pickled
        # A label keeps its line, so this sets each while the font that was chosen is in use.
        self._lines = [item.line for item in scene.items if isinstance(item, Label)]

    def get_window_extent(self, renderer: RendererBase | None = None) -> Bbox:
        return Bbox(self.get_transform().transform([(0, 0), (self.scene.width, self.scene.height)]))

    def draw(self, renderer: RendererBase) -> None:
        paint(self.scene, renderer, self.get_transform(), outlined=_embeds_no_fonts(renderer))


def _embeds_no_fonts(renderer: RendererBase) -> bool:
    """As under pdf.use14corefonts and ps.useafm. The core fonts lack most of our symbols."""
    setting: Any = getattr(renderer, "_use_afm_rc_name", None)
    return bool(setting and matplotlib.rcParams[setting])
