"""A scene as a PNG, painted by matplotlib's Agg renderer."""

from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.image import imsave
from matplotlib.transforms import Affine2D

from nomogen.drawing.export.matplotlib_surface import MatplotlibSurface
from nomogen.drawing.export.painter import paint
from nomogen.drawing.paper import MM_PER_INCH
from nomogen.drawing.scene import Scene

_ROUNDING_SLACK = 1e-8  # pixels, so that a whole number of them is not rounded down
_WHITE = 255


def render(scene: Scene, dpi: float) -> bytes:
    """The scene as a PNG on a white ground."""
    pixels_per_mm = dpi / MM_PER_INCH
    width, height = (
        int(mm * pixels_per_mm + _ROUNDING_SLACK) for mm in (scene.width, scene.height)
    )
    renderer = RendererAgg(width, height, dpi)  # type: ignore[no-untyped-call]
    pixels = renderer.buffer_rgba()  # type: ignore[no-untyped-call]
    np.asarray(pixels).fill(_WHITE)
    # As outlines, since the hinting of real text follows a setting of the caller's.
    paint(scene, MatplotlibSurface(renderer, Affine2D().scale(pixels_per_mm), outlined=True))
    file = BytesIO()
    metadata = {"Software": "nomogen", "Title": scene.title}
    imsave(file, pixels, format="png", origin="upper", dpi=dpi, metadata=metadata)
    return file.getvalue()
