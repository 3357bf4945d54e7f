"""Where each scale of a form stands on the page, and which form reads best.

`best_form.best_diagram` is the entry point. It has `placing` turn each form into a `diagram`, and
judges that with `accuracy`. `placing` has a search for each kind of form:

- Upright scales: `arrangement`, which tries the `positions` across the page.
- Slanting or curved scales and grids: `perspective`, whose trials `legibility` scores.
- Answers that share lines: `scale_groups` for the lines, and `scale_sides` for their lettering.

`scale_marks` says how much room a scale's lettering needs. `page` sets the title and the notes.
"""

from nomogen.nomograph.layout.accuracy import Readout
from nomogen.nomograph.layout.best_form import best_diagram, shows_both_roots
from nomogen.nomograph.layout.diagram import Diagram, PlacedNet, Scale

__all__ = ["Diagram", "PlacedNet", "Readout", "Scale", "best_diagram", "shows_both_roots"]
