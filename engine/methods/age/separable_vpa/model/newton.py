"""Solves the conditions for a batch of cases by Newton's method, with steps cut back as needed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.separable_vpa.model.conditions import Cases, Conditions
from engine.methods.age.separable_vpa.model.layout import Layout
from engine.numerics.batches import chunks
from engine.numerics.frontal import FrontalSolver

TOLERANCE = 1e-8
_MOST_STEPS = 30
_MOST_HALVINGS = 7
_LONGEST_STEP = 1.0
_STARTING_ROUNDS = 4
_HIGHEST_STARTING_SHARE = 0.95
# Bounds the memory of a batch's Jacobians, and keeps each numpy call short.
_ENTRIES_AT_ONCE = 1_000_000
# Shorter stages save less arithmetic than their numpy calls cost.
_YEARS_IN_A_STAGE = 30


class Solver:
    """Solutions are the unknowns by case, with NaN throughout where none was found.

    `check` is called between steps, and may raise to stop the work.
    """

    def __init__(self, layout: Layout, check: Callable[[], None] = lambda: None) -> None:
        self.layout = layout
        self.conditions = Conditions(layout)
        self._check = check

    def solve(self, cases: Cases, start: Floats | None = None) -> Floats:
        """`start` is by case. Where there is none, or it is NaN, the solver finds its own."""
        size = self.layout.size

        solutions = np.full((len(cases), size), np.nan) if start is None else start.copy()
        with np.errstate(all="ignore"):
            if len(lacking := np.flatnonzero(np.isnan(solutions[:, 0]))):
                solutions[lacking] = self._start(cases[lacking])
            for rows in chunks(len(cases), _ENTRIES_AT_ONCE // self._steps.entries_per_case):
                solutions[rows] = self._newton(cases[rows], self._feasible(solutions[rows]))
        return solutions

    @cached_property
    def _plain(self) -> Solver:
        return Solver(replace(self.layout, generations=False), self._check)

    @cached_property
    def _steps(self) -> FrontalSolver:
        """A year is tied only to those that share a cohort with it, so the years go in order.

        A cohort's equation involves no g but its own. The first g, which holds the scale and the
        short cohorts of both ends, waits with the selectivities for the last stage.
        """
        layout, derivatives = self.layout, self.conditions.derivatives
        years, ages = layout.shape
        count = max(years // max(_YEARS_IN_A_STAGE, ages), 1)
        stages = np.full(layout.size, count - 1)
        stages[:years] = np.arange(years) * count // years
        lone = np.arange(layout.size) > layout.first_generation
        return FrontalSolver(derivatives.rows, derivatives.columns, stages, lone)

    def _start(self, cases: Cases) -> Floats:
        """TSVPA starts from ISVPA's solution, and ISVPA from an ordinary VPA."""
        start = np.zeros((len(cases), self.layout.size))
        rough = _rough_factors(self.layout, cases)
        if self.layout.generations:
            plain = self._plain.solve(cases, rough)
            rough = np.where(np.isnan(plain), rough, plain)
        start[:, : rough.shape[1]] = rough
        return start

    def _feasible(self, unknowns: Floats) -> Floats:
        """Lowers f in the years where the start would take every fish of some age."""
        layout = self.layout
        log_share = layout.log_share(unknowns)
        if not (log_share >= 0).any():
            return unknowns
        highest = log_share.max(2)
        excess = np.where(highest >= 0, highest - np.log(_HIGHEST_STARTING_SHARE), 0)
        unknowns[:, : layout.shape[0]] -= excess
        return unknowns

    def _newton(self, cases: Cases, unknowns: Floats) -> Floats:
        errors, share = self.conditions.errors(unknowns, cases)
        size = np.linalg.norm(errors, axis=1)
        moving = size > TOLERANCE
        for _ in range(_MOST_STEPS):
            rows = np.flatnonzero(moving)
            if not len(rows):
                break
            self._check()
            active = cases if len(rows) == len(cases) else cases[rows]
            jacobian = self.conditions.jacobian(unknowns[rows], active, share[rows])
            step = self._steps.solve(jacobian, errors[rows])
            step /= np.maximum(np.abs(step).max(1, keepdims=True) / _LONGEST_STEP, 1)
            for _ in range(_MOST_HALVINGS):
                trial = unknowns[rows] - step
                new_errors, new_share = self.conditions.errors(trial, active)
                new_size = np.linalg.norm(new_errors, axis=1)
                better = new_size < size[rows]
                taken = rows[better]
                unknowns[taken], size[taken] = trial[better], new_size[better]
                errors[taken], share[taken] = new_errors[better], new_share[better]
                rows, step = rows[~better], step[~better] / 2
                if not len(rows):
                    break
                if len(taken):
                    active = cases[rows]
            moving[rows] = False
            moving &= size > TOLERANCE
        return np.where((size <= TOLERANCE)[:, None], unknowns, np.nan)


def _rough_factors(layout: Layout, cases: Cases) -> Floats:
    """ln f and ln s from the margins of an ordinary VPA, which cannot take more fish than live."""
    years, ages = layout.shape
    caught = np.exp(cases.log_catch + cases.mortality / 2) * layout.caught
    growth, weight = np.exp(cases.mortality), layout.fitted
    effort = np.repeat(cases.log_terminal_f[:, None], years, axis=1)
    selectivity = np.full((len(cases), ages), -np.log(ages))
    groups = np.eye(layout.age_group.max() + 1)[layout.age_group]
    for _ in range(_STARTING_ROUNDS):
        modelled = effort[:, :, None] + selectivity[:, None]
        numbers = caught / np.minimum(np.exp(modelled), _HIGHEST_STARTING_SHARE)
        for age in range(ages - 2, -1, -1):
            earlier = numbers[:, 1:, age + 1] * growth[:, :-1, age] + caught[:, :-1, age]
            np.copyto(numbers[:, :-1, age], earlier, where=layout.inner[:-1, age])
        excess = np.log(np.divide(caught, numbers, out=np.exp(modelled), where=weight)) - modelled
        by_age = excess.sum(1) @ groups / (weight.sum(0) @ groups) @ groups.T
        effort += ((excess - by_age[:, None]) * weight).sum(2) / np.maximum(weight.sum(1), 1)
        selectivity += by_age
        scale = np.log(np.exp(selectivity) @ ~layout.idle.all(0))[:, None]
        selectivity -= scale
        effort[:, :-1] += scale
    by_period = np.tile(selectivity[:, groups.argmax(0)], len(layout.selectivities))
    return np.concatenate([effort, by_period], axis=1)
