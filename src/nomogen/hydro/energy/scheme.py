"""A run-of-river scheme, as the engineer describes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nomogen.errors import NomogenError
from nomogen.hydro.sizing import Site
from nomogen.hydro.sizing.plant import MOST_UNITS


@dataclass(frozen=True)
class Scheme:
    """A run-of-river scheme: a site whose flow comes from a river's record. Flows are in m³/s.

    `fields` are the arguments of a `Site`, without its flow or power. The design flow is the whole
    plant's. It is given, or else it is the usable flow that is exceeded for the share `exceedance`
    of the time. `residual_flow` must stay in the river. `fixed_blades` makes a Kaplan unit take
    the efficiency curve of a fixed-blade propeller.
    """

    fields: Mapping[str, Any]
    design_flow: float | None = None
    exceedance: float | None = None
    residual_flow: float = 0.0
    fixed_blades: bool = False

    def __post_init__(self) -> None:
        site = self.site(1.0)  # checks the fields; any flow will do
        if self.design_flow is not None and self.exceedance is not None:
            raise NomogenError("the design flow and the exceedance say the same thing. Give one.")
        if self.exceedance is not None and not 0 < self.exceedance < 1:
            raise NomogenError(
                f"the exceedance must lie between 0 and 100 %, not {100 * self.exceedance:g} %."
            )
        if self.residual_flow < 0:
            raise NomogenError("the residual flow cannot be negative.")
        if site.unit_count > MOST_UNITS:
            raise NomogenError(f"energy is worked out for at most {MOST_UNITS} units.")

    def site(self, flow: float, **changes: Any) -> Site:
        """The site of one unit with this flow, and with any other `changes` to its fields."""
        return Site(**{"head": None, **self.fields, "flow": flow, **changes})

    @property
    def head(self) -> float:
        return float(self.fields["head"])

    @property
    def name(self) -> str:
        return str(self.fields.get("name", ""))

    @property
    def turbine(self) -> str | None:
        return self.fields.get("turbine")

    @property
    def efficiency(self) -> float | None:
        return self.fields.get("efficiency")

    @property
    def unit_count(self) -> int | None:
        return int(self.fields["unit_count"]) if "unit_count" in self.fields else None
