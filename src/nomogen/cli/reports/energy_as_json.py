"""A study of a river as JSON, in m, m³/s, kW and MWh.

docs/energy.md lists the keys, which must not change.
"""

import json
from typing import Any

from nomogen.hydro.energy import Arrangement, Study, TimeSeries
from nomogen.hydro.energy.results import Year


def study_json(study: Study) -> str:
    """The JSON for a study: its record, its design flow, its arrangements and its remarks."""
    scheme = study.scheme
    entries = {
        "record": {
            "days": study.days,
            "missing": study.missing,
            "mean_flow": study.mean_flow,
            "exceedance": {str(share): flow for share, flow in study.flows_exceeded.items()},
            "step": study.record.step if isinstance(study.record, TimeSeries) else None,
        },
        "head": scheme.head,
        "residual_flow": scheme.residual_flow,
        "design_flow": study.design_flow,
        "design_exceedance": round(100 * study.exceedance, 9),
        "energy_at": "given efficiency" if scheme.efficiency else "shaft",
        "options": [_option(option, option is study.chosen) for option in study.options],
        "notes": [*study.record.notes, *(note.text() for note in study.notes)],
        "warnings": [warning.text() for warning in study.warnings],
    }
    return json.dumps(entries, indent=2) + "\n"


def _option(option: Arrangement, chosen: bool) -> dict[str, Any]:
    """The JSON object for one arrangement. Only an impulse wheel has the key "jets"."""
    return {
        "type": option.turbine,
        "rank": option.rank,
        "unit_count": option.unit_count,
        "chosen": chosen,
        "annual_energy": {"value": option.annual_energy, "unit": "MWh"},
        "capacity_factor": option.capacity_factor,
        "dry_year": _year(option.dry_year),
        "wet_year": _year(option.wet_year),
        "unit_flow": option.unit_flow,
        "rated_power": {"value": option.rated_power, "unit": "kW"},
        **({"jets": option.jets} if option.jets else {}),
        "efficiency": {
            "curve": option.curve.name,
            "peak": option.curve.peak,
            "full_load": option.curve.at_full_load,
            "mean": option.mean_efficiency,
            "relations": [relation.id for relation in option.curve.relations],
        },
    }


def _year(year: Year | None) -> dict[str, Any] | None:
    return {"value": year.energy, "unit": "MWh", "year": year.year} if year else None
