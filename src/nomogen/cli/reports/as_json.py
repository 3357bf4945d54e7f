"""Sizings as JSON, always in SI units. docs/sizing.md lists the keys, which must not change."""

import codecs
import json
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from nomogen.hydro.sizing import EVERY_METHOD, Option, Sizing, Step, nearest_units, wording
from nomogen.hydro.sizing.results import TRIAL
from nomogen.intake.sites import SiteRow
from nomogen.relations.built import BuiltUnit

_ESCAPING = "nomogen-json"  # the name under which `_escaped` is registered as an error handler
_BUILT_QUANTITIES = ("head", "power", "diameter", "speed")


def site_json(sizing: Sizing) -> str:
    """The JSON for one site, with the citation of every relation and rule that it used."""
    steps = (*sizing.duty, *(step for option in sizing.options for step in option.steps))
    citations = {step.origin: step.citation for step in steps}
    return json.dumps({**_sizing(sizing), "citations": citations}, indent=2) + "\n"


def table_json(results: Iterable[tuple[SiteRow, Sizing | None]]) -> Iterator[str]:
    """A JSON list, in pieces, with one line for each row of the table. Failed rows are included."""
    yield "["
    separator = "\n"
    for row, sizing in results:
        entry = _sizing(sizing) if sizing else _failed_row(row)
        yield separator + _line({"row": row.number, **entry})
        separator = ",\n"
    yield "\n]\n"


def _failed_row(row: SiteRow) -> dict[str, Any]:
    return {"site": {"name": row.name}, "options": [], "warnings": [], "error": row.problem}


def _line(entry: dict[str, Any]) -> str:
    """The entry as one line of JSON, in ASCII.

    msgspec writes numbers many times faster than json does, but it leaves non-ASCII text as it is.
    """
    return msgspec.json.encode(entry).decode().encode("ascii", _ESCAPING).decode()


def _escaped(error: UnicodeError) -> tuple[str, int]:
    """JSON's escapes for the characters that ASCII lacks, and the index at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    return json.dumps(error.object[error.start : error.end])[1:-1], error.end


codecs.register_error(_ESCAPING, _escaped)


def _sizing(sizing: Sizing) -> dict[str, Any]:
    """The JSON object for a site: its values, its options, its notes and its warnings."""
    site = sizing.site
    options = [_option(option) for option in sizing.options]
    if site.method == EVERY_METHOD:
        for entry, option in zip(options, sizing.options, strict=True):
            units = nearest_units(option.turbine, site.head, option.values["power"])
            entry["nearest"] = [_built_unit(unit) for unit in units]
    values = {**sizing.values, "jets": site.jets or _likeliest_jets(sizing)}
    return {
        "site": {"name": site.name, **values, "derived": _origins(sizing.duty)},
        "options": options,
        "notes": [note.text() for note in (*sizing.notes, sizing.evidence) if note],
        "warnings": [warning.text() for warning in sizing.all_warnings()],
    }


def _likeliest_jets(sizing: Sizing) -> int:
    """The jets of the likeliest wheel, or 1 if none is offered: the key is always an integer."""
    by_rank = sorted(sizing.options, key=lambda option: option.rank)
    return next((option.jets for option in by_rank if option.jets), 1)


def _origins(steps: Iterable[Step]) -> dict[str, str]:
    return {step.key: step.origin for step in steps}


def _option(option: Option) -> dict[str, Any]:
    """The JSON object for one type by one method. The poles and the trial speed go in "speed"."""
    steps = option.results.items()
    results = {key: _step(step) for key, step in steps if not key.startswith(TRIAL)}
    results.pop("poles", None)
    if option.datum and "setting" in results:
        results["setting"]["datum"] = option.datum
    results["diameter"].setdefault("low", None)
    results["diameter"].setdefault("high", None)
    results["speed"] |= {
        "poles": option.poles,
        "geared": option.poles is None,
        "drive": option.drive,
    }
    if trial := option.get("trial_speed"):
        behind = [step.origin for step in option.route if step.trial and wording.is_empirical(step)]
        results["speed"] |= {"trial": trial.value, "relation": behind[-1]}
    return {
        "type": option.turbine,
        "method": option.method.id,
        "rank": option.rank,
        "reason": " ".join([reason.text() for reason in option.reasons]),
        **results,
        **({"jets": option.jets} if option.jets else {}),
        "not_covered": {key: reason.text() for key, reason in option.gaps.items()},
        "notes": [note.text() for note in option.notes],
    }


def _step(step: Step) -> dict[str, Any]:
    """The JSON object for one result, with its ±1σ range if it has one."""
    entry = {"value": step.value, "unit": step.quantity.unit.name, "relation": step.origin}
    return entry if step.low is None else {**entry, "low": step.low, "high": step.high}


def _built_unit(unit: BuiltUnit) -> dict[str, Any]:
    values = {name: unit.values.get(name) for name in _BUILT_QUANTITIES}
    return {"name": unit.name, "maker": unit.maker, "year": unit.year, **values}
