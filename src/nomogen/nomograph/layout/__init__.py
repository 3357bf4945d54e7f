"""Where each scale of a form stands on the page."""

from nomogen.nomograph.layout.accuracy import Readout
from nomogen.nomograph.layout.best_form import best_diagram, shows_both_roots
from nomogen.nomograph.layout.diagram import Diagram, PlacedNet, Scale

__all__ = ["Diagram", "PlacedNet", "Readout", "Scale", "best_diagram", "shows_both_roots"]
