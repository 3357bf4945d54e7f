"""Made-up rivers for tests."""

import numpy as np

from nomogen.hydro.energy import TimeSeries, study
from nomogen.intake.scheme import scheme_from


def daily(flows, start="2001-01-01"):
    """NaN is a gap."""
    flows = np.asarray(flows, dtype=float)
    days, kept = np.datetime64(start) + np.arange(len(flows)), ~np.isnan(flows)
    return TimeSeries(
        flows=flows[kept],
        starts=days[kept].astype("datetime64[s]"),
        days=np.ones(kept.sum()),
        missing=float((~kept).sum()),
    )


def river(median=3.0, years=12, spread=0.9, seed=0):
    """Daily flows with seasons, wet and dry years, and floods."""
    draw, days = np.random.default_rng(seed), np.arange(round(365.25 * years))
    wetness = draw.normal(0, 0.3, int(years) + 1)[(days / 365.25).astype(int)]
    swings = np.cos(2 * np.pi * days / 365.25) + draw.normal(0, 0.7, len(days))
    return median * np.exp(wetness + spread * swings)


def studied(flows, **typed):
    return study(daily(flows), scheme_from(typed))


def said(result):
    return " ".join(remark.text() for remark in (*result.warnings, *result.notes))
