"""Scenes as PDF, SVG and PNG files, or by `figure.as_figure` as a matplotlib Figure.

`painter` walks a scene and calls a surface. There are three: `pdf_writer`, `svg_writer`, and
`matplotlib_surface`, which serves PNG and Figures. Only the last needs matplotlib.
"""

from nomogen.drawing.export.formats import pdf, png, svg

__all__ = ["pdf", "png", "svg"]
