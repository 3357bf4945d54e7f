"""From a problem to the forms that can draw it: its scales, and the isopleths that join them.

Nothing here has a place on the page yet. `candidates.tiers` is the entry point, and `draft` defines
the types. `search` finds the forms of one answer, with the help of these modules:

- Taking the equation apart: `isolation` (by algebra), `restatements` (under a logarithm, a power
  and so on) and `separation` (by probing it with numbers).
- Making scales of the parts: `chains` (parallel scales and N-charts), `determinants` (curved
  scales, grids and networks) and `fitting` (curved scales that are only approximate).

`one_isopleth` and `shared_lines` make the forms with several answers. `alignment` wraps PyNomo.
"""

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
