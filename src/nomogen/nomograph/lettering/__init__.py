"""What is inked on and under a diagram.

- On it: `all_ink` gathers `scale_ink` (lines, ticks and labels), `net_ink` (families of curves),
  `headings`, `scatter_gauge`, and each `solution` with its `callouts`. `example` chooses the values
  of the worked example.
- Under it: the `key`, and the `notes`, which draw on `instructions`, `own_error` and `amounts`.
  Where answers share lines, `shared_line_notes` and `readings_table` take the place of the notes.
"""

from nomogen.nomograph.lettering.all_ink import diagram_ink, titles
from nomogen.nomograph.lettering.example import example
from nomogen.nomograph.lettering.key import key
from nomogen.nomograph.lettering.notes import Notes
from nomogen.nomograph.lettering.readings_table import readings_table
from nomogen.nomograph.lettering.scatter_gauge import scatters
from nomogen.nomograph.lettering.shared_line_notes import SharedLineNotes

__all__ = [
    "Notes",
    "SharedLineNotes",
    "diagram_ink",
    "example",
    "key",
    "readings_table",
    "scatters",
    "titles",
]
