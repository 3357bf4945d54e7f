"""A run-of-river scheme as people give it: values with units."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from nomogen.errors import NomogenError
from nomogen.hydro.energy import Scheme
from nomogen.hydro.sizing.site import check_number
from nomogen.intake.sites import site_fields
from nomogen.intake.values import parse_value
from nomogen.relations.catalogue import catalogue
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import UNITS

OF_A_SCHEME = ("design_flow", "exceedance", "residual_flow")

_FIXED_BLADES = re.compile(
    r"\s*(fixed[\s_-]*(blade[sd]?)?[\s_-]*)?propeller(\s+turbines?)?\s*", re.I
)
_PERCENT = UNITS["%"]


def scheme_from(
    typed: Mapping[str, str | float | None], defaults: Mapping[str, Any] | None = None
) -> Scheme:
    """The scheme from a site's keys and those `OF_A_SCHEME`, as typed. None means not given.

    >>> scheme_from({"head": "40ft", "exceedance": "30%", "type": "propeller"}).exceedance
    0.3
    """
    given = {name: value for name, value in typed.items() if value is not None}
    design, exceedance, residual = (given.pop(name, None) for name in OF_A_SCHEME)
    fixed_blades = bool(_FIXED_BLADES.fullmatch(str(given.get("type", ""))))
    if fixed_blades:
        given["type"] = "kaplan"
    design_flow = None if design is None else _flow("design_flow", design)
    if design_flow is not None:
        check_number("flow", design_flow)
    return Scheme(
        {**(defaults or {}), **site_fields(given)},
        design_flow,
        None if exceedance is None else _share(exceedance),
        0.0 if residual is None else _flow("residual_flow", residual, signed=True),
        fixed_blades,
    )


def _flow(name: str, typed: str | float, signed: bool = False) -> float:
    return parse_value(typed, replace(catalogue().quantity("flow"), id=name, signed=signed))


def _share(typed: str | float) -> float:
    """An exceedance as a fraction of the time. A bare 5 means 5 %."""
    quantity = Quantity("exceedance", "Exceedance", "p", _PERCENT, _PERCENT, _PERCENT)
    percent = parse_value(typed, quantity)
    if percent < 1 and "%" not in str(typed):
        raise NomogenError(
            f"the exceedance is a percentage. Write {100 * percent:g} or, if you mean it, "
            f"{percent:g}%."
        )
    return percent / 100
