"""The two volumes of an edition.

- `volume`: the handbook. Its entry point is `typeset`.
- `covers`: its cover and its title page.
- `contents`: its contents, and its lists of figures and tables.
- `field_sheets`: the figures alone, to take to a site. Its entry point is `typeset_field_sheets`.
"""

from nomogen.handbook.book.field_sheets import typeset_field_sheets
from nomogen.handbook.book.volume import typeset

__all__ = ["typeset", "typeset_field_sheets"]
