"""A stock and a projection simple enough to work out by hand."""

from dataclasses import replace

import numpy as np

from engine.analysis.candidates import Candidate
from engine.analysis.grade import Grade, grade_of
from engine.core.operating import Harvest, Level, Observation, OperatingModel, References
from engine.core.result import Result
from engine.core.stock import Stock, Trajectory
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


def candidate(title, history, warnings=(), reasons=(), **fields):
    method = replace(get_method("production"), operate=Mine, refit=None)
    run = Run(Snapshot(method.name, {}, {}), {}, Result("", stock=history, **fields))
    grade = grade_of(method, run) if run.result.no_advice else Grade(tuple(reasons))
    return Candidate(title, title, method, run, False, True, tuple(warnings), grade)


class Mine(OperatingModel):
    """No growth: each draw falls by the catch every year. Bmsy is 800 and the limit 500."""

    family, first_year, last_fishing = "production", 2020, 0.1
    limit_label, assumptions = "500 t", ""

    def __init__(self, result, assumptions):
        self._starts = result.state.get("starts", STARTS)
        self.replicates, each = len(self._starts), np.ones(len(self._starts))
        self.limit = 500 * each
        if result.stock.relative_biomass:
            self.bmsy, self.fmsy = 800 * each, each

    def start(self):
        return self._starts

    def observe(self, state):
        return Observation(state)

    def step(self, state, demand):
        wanted = demand.level * (state if demand.control == "fishing" else np.ones(len(state)))
        catch, short = np.minimum(wanted, state), wanted > state
        return state - catch, Harvest(catch, catch / np.maximum(state, 1e-9), short, short)

    def calm(self):
        return self

    def assessed(self, state, error):
        return state * error

    def references(self):
        return References(
            Level.fixed(500, "500 t"), Level.fixed(1000, "1,000 t"), Level.fixed(0.05, "0.05")
        )
