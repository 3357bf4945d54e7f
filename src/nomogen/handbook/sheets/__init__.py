"""A site's calculation sheet, by itself or as a chapter of a firm's edition.

- `calculation`: puts the sheet together. Its entry points are `sheet_pdf` and `sheet_chapter`.
- `river`: the part on flow and energy, for a site that has a river's record.
- `tables`: the tables of the part on sizing.
- `figures`: chooses the figures on which the site is marked.
"""

from nomogen.handbook.sheets.calculation import sheet_chapter, sheet_pdf

__all__ = ["sheet_chapter", "sheet_pdf"]
