"""A stock and a projection simple enough to work out by hand."""

from dataclasses import replace

import numpy as np

from engine.analysis.candidates import Candidate
from engine.core.result import Result
from engine.core.stock import Projection, Stock, Trajectory
from engine.methods import get_method
from engine.project.runs import Run, Snapshot

YEARS = np.arange(2000, 2020)
STARTS = np.arange(1000.0, 2000.0)


def path(value, label="Biomass", unit="t", years=YEARS):
    return Trajectory(
        label.lower(), label, unit, years, np.broadcast_to(value, years.shape).astype(float)
    )


def stock(biomass=1500.0, status=None, **others):
    if status is not None:
        others["relative_biomass"] = path(status[0], "B/Bmsy", "")
        others["relative_fishing"] = path(status[1], "F/Fmsy", "")
    biomass = biomass if isinstance(biomass, Trajectory) else path(biomass)
    return Stock(2019, biomass, path(0.1, "F", ""), path(80.0, "Catch"), **others)


def mine(result, scenarios):
    """No growth: each draw falls by the catch every year. Bmsy is 800 and the limit 500."""
    steps = np.arange(1, scenarios.years + 1)
    starts = result.state.get("starts", STARTS)
    left = starts[None, :, None] - scenarios.levels[:, None, None] * steps
    each = np.ones(len(starts))
    return Projection(
        years=2019 + steps,
        biomass=np.maximum(left, 0),
        catch=np.broadcast_to(scenarios.levels[:, None, None], left.shape),
        fishing=np.zeros(left.shape),
        collapsed=left < 0,
        limit=500 * each,
        limit_label="500 t",
        bmsy=800 * each if result.stock.relative_biomass else None,
        fmsy=each if result.stock.relative_biomass else None,
    )


def candidate(title, history, warnings=(), **fields):
    method = replace(get_method("production"), project=mine)
    run = Run(Snapshot(method.name, {}, {}), {}, Result("", stock=history, **fields))
    return Candidate(title, title, method, run, False, True, tuple(warnings))
