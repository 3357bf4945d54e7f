"""Size a site: type, diameter, speed, setting, water passages and concrete. Nothing here draws.

`size(Site(...))` returns a `Sizing`, with an `Option` for each type that suits. Read sizer.py
first. Which relations are used is data, in data/methods.toml.

What goes in
    site            A site, and the checks on its values.
    plant           A whole plant divided into units.
    methods         The methods, and the relations that serve each type.
Tools
    solving         One relation, solved for one of its quantities.
    plans           The route of a method, as solvers in order.
    calculation     The record of a calculation: steps, notes and warnings.
    micro           What differs for a unit of a few kilowatts.
The work, in order
    sizer           Finds the types that suit, and takes each through the modules below.
    duty            Whichever of power, flow and efficiency was not given.
    routes          Diameter and speed. `jets` chooses the jets, and `drive` the poles.
    operation       Setting, runaway speed and range of head.
    passages        Water passages.
    civil           Powerhouse concrete.
What comes out
    results         `Sizing`, `Option`, `Step` and `Remark`.
    reasons         Why each type has its rank.
    site_remarks    Warnings and notes on the site as a whole.
    nearest         The built units most like the site.
    wording         Results as text.
"""

from nomogen.hydro.sizing.methods import EVERY_METHOD, Method, methods, methods_for
from nomogen.hydro.sizing.nearest import nearest_units
from nomogen.hydro.sizing.plant import site_of_one_unit
from nomogen.hydro.sizing.results import Option, Remark, Sizing, Step
from nomogen.hydro.sizing.routes import estimate, route_scatter
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.sizing.sizer import follow, size

__all__ = [
    "EVERY_METHOD",
    "Method",
    "Option",
    "Remark",
    "Site",
    "Sizing",
    "Step",
    "estimate",
    "follow",
    "methods",
    "methods_for",
    "nearest_units",
    "route_scatter",
    "site_of_one_unit",
    "size",
]
