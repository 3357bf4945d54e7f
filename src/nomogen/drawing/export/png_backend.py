"""matplotlib's Agg backend. Text is filled as outlines, since its hinting is a global setting."""

from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.image import imsave

from nomogen.drawing.export.painter import Canvas, paint
from nomogen.drawing.scene import Scene

_ROUNDING_SLACK = 1e-8  # pixels


def render(scene: Scene, dpi: float) -> bytes:
    page = Canvas(scene)
    width, height = (int(inches * dpi + _ROUNDING_SLACK) for inches in page.inches)
    renderer = RendererAgg(width, height, dpi)
    pixels = renderer.buffer_rgba()
    np.asarray(pixels).fill(255)
    paint(scene, renderer, page.to_dots(dpi), outlined=True)
    file = BytesIO()
    metadata = {"Software": "nomogen", "Title": scene.title}
    imsave(file, pixels, format="png", origin="upper", dpi=dpi, metadata=metadata)
    return file.getvalue()
