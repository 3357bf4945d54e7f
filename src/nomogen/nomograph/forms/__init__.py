"""From a problem to the forms that can draw it: its scales, and the isopleths that join them."""

from nomogen.nomograph.forms.candidates import Tier, tiers
from nomogen.nomograph.forms.draft import (
    Determinant,
    Draft,
    Form,
    Isopleth,
    Line,
    Mean,
    Net,
    Network,
    Pair,
    ScaleGroup,
    isopleths_towards,
)

__all__ = [
    "Determinant",
    "Draft",
    "Form",
    "Isopleth",
    "Line",
    "Mean",
    "Net",
    "Network",
    "Pair",
    "ScaleGroup",
    "Tier",
    "isopleths_towards",
    "tiers",
]
