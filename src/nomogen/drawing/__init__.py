"""Scenes of plain geometry in the house style, and their export.

`scene.py` defines what a figure is made of, and `placement.py` finds room for its labels.
`type/` measures text, `graduation/` chooses round values for scales and grids, and `export/`
writes a scene as SVG, PDF or PNG. Lengths are in millimetres, and type sizes in points.
"""
