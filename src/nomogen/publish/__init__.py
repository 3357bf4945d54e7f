"""Turning figures, fits, studies and editions into files on disk.

- `drawings`: one figure, from the user's options to an SVG, PDF or PNG file.
- `caption`: a figure's caption, for use in a report.
- `fit_files`, `study_files`: the files of `nomogen fit` and of `nomogen energy`.
- `build`: every figure, both books and the gallery. It explains how the work is divided.
- `workers`: running the tasks of a build in other processes.
- `drawn_figures`: drawing one figure for a build.
- `gallery`: the page index.html, whose template and scripts are in `web/`.
- `straightedge`, `sampling`: the data with which that page reads a nomograph.
"""
