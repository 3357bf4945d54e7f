"""Figure, relation and project files.

`project.read_project` is imported by itself, as it brings in sizing.
"""

from nomogen.intake.files.figure_file import Header, id_from, read_figures

__all__ = ["Header", "id_from", "read_figures"]
