"""The separable VPA's solver against scipy's least_squares on DS6, and how a whole fit scales."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import scipy

from benchmarks.harness import Measurement, cpu_seconds, cpu_seconds_in_turn
from benchmarks.simulators.ages import Design, simulate
from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.separable_vpa import METHOD
from engine.methods.age.separable_vpa.fit.estimation import estimate
from engine.methods.age.separable_vpa.model.conditions import Cases, Conditions
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.methods.age.separable_vpa.model.newton import Solver
from engine.project.examples import example_project


def _example(number: int) -> tuple[CohortData, Settings]:
    given = example_project(METHOD, METHOD.examples[number]).snapshot(METHOD)
    inputs, settings = METHOD.prepare(given.tables, given.settings)
    return load(inputs, settings), settings


def _by_least_squares(catch: Floats, case: Cases) -> Floats:
    """The same equations by the same route: ISVPA from flat values, then TSVPA from that."""
    years, ages = catch.shape
    unknowns = np.concatenate([np.zeros(years), np.full(ages - 1, -np.log(ages))])
    for generations in (False, True):
        conditions = Conditions(Layout.of(catch, generations))
        start = np.pad(unknowns, (0, conditions.layout.size - len(unknowns)))
        unknowns = scipy.optimize.least_squares(_errors, start, args=(conditions, case)).x
    return unknowns


def _errors(unknowns: Floats, conditions: Conditions, case: Cases) -> Floats:
    return conditions.errors(unknowns[None], case)[0][0]


def measure() -> Iterator[Measurement]:
    yield from _against_least_squares()
    yield from _scaling()


def _scaling() -> Iterator[Measurement]:
    """The default fit with its bootstrap. Its time may grow twice as fast as the cells."""
    usual = Design(years=30, ages=10)
    larger = Design(years=300, ages=10), Design(years=30, ages=100), Design(years=100, ages=100)
    fits = (partial(METHOD.fit, simulate(1, design).tables, {}) for design in (usual, *larger))
    baseline, *times = cpu_seconds_in_turn(*fits, repeats=2)
    for design, seconds in zip(larger, times, strict=True):
        most = 2 * design.years * design.ages // (usual.years * usual.ages)
        yield Measurement(
            f"A whole fit of {design.years} years and {design.ages} ages",
            seconds,
            baseline,
            f"{usual.years} years and {usual.ages} ages",
            "s",
            f"{most} or less",
            seconds <= most * baseline,
        )


def _against_least_squares() -> Iterator[Measurement]:
    data, settings = _example(1)
    case = Cases.of(data.catch, data.mortality, np.array([settings["terminal_f"]]))

    def solve() -> Floats:
        return Solver(Layout.of(data.catch, generations=True)).solve(case)[0]

    with np.errstate(all="ignore"):
        np.testing.assert_allclose(solve(), _by_least_squares(data.catch, case), atol=1e-5)
        baseline = cpu_seconds(lambda: _by_least_squares(data.catch, case), 10)
        one = cpu_seconds(solve, 30)
        free = _example(2)
        surface = cpu_seconds(lambda: estimate(*free, Progress()))
    name = "least_squares with finite differences"
    yield Measurement(
        "One TSVPA solution on DS6", one, baseline, name, "s", "0.1 or less", one <= baseline / 10
    )
    yield Measurement(
        "A 30×30 surface and its refined minimum",
        surface,
        baseline,
        f"one solution by {name}",
        "s",
        "20 or less",
        surface <= 20 * baseline,
    )
