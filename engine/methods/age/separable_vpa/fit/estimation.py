"""Estimates terminal f, M and the oldest selectivity, where the settings leave them free.

The model is solved at each point of a grid, and the point of least loss is refined. If too few
points have a solution, that is repeated with more shrinkage of the generation factors. Last, a
second selectivity for the recent years is tried, and kept if it fits clearly better.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import ESTIMATE, Settings
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Fit, Population
from engine.methods.age.separable_vpa.fit import plan
from engine.methods.age.separable_vpa.fit.search import Grid, Surface, filling, refine
from engine.methods.age.separable_vpa.model.equations import Model, Trials
from engine.methods.age.separable_vpa.model.loss import Loss
from engine.text.message import _

# Our choice: with a wider range of sizes, the stock could be half or twice what is shown.
WIDEST_USEFUL_RANGE = 4.0
_FINEST_STEP = 1 / 64
_TRIAL_STEP = 1 / 8
_COARSE_POINTS = 12
_FIRST_SEARCH_SHARE = 0.15
# The gain in log likelihood that a second selectivity must bring. It is well above the usual 2,
# because a survey's errors are not independent.
_CLEAR_EVIDENCE = 10.0


@dataclass(frozen=True)
class Estimation:
    """`best` holds one case. With M and f both given, the surface is only for display.

    `steady` is the fit with one selectivity, if the data rejected it in favour of this one.
    """

    model: Model
    surface: Surface
    best: Trials
    estimates_mortality: bool
    estimates_f: bool
    shrinkage_was_raised: bool = False
    untried_shrinkages: tuple[float, ...] = ()
    steady: Estimation | None = None

    @property
    def estimates_oldest(self) -> bool:
        return len(self.surface.grid.log_oldest) > 1

    @property
    def is_searched(self) -> bool:
        return self.estimates_mortality or self.estimates_f

    @cached_property
    def fit(self) -> Fit:
        found = self.model.population(self.best)
        return Fit(Population(found.numbers[0], found.fishing[0], found.mortality[0]))

    @cached_property
    def residuals(self) -> Floats:
        """By year and true age. NaN where there is no catch."""
        return np.where(
            self.model.layout.caught, self.model.cohorts(self.best).residuals[0], np.nan
        )

    @cached_property
    def close(self) -> Trials:
        """The solutions that fit about as well as the best."""
        found = self.surface.trials[self.surface.close]
        return Trials.joined([found, self.best]) if self.is_searched or not len(found) else found

    @property
    def size_range(self) -> tuple[float, float]:
        return float(self.close.size[:, -1].min()), float(self.close.size[:, -1].max())

    @property
    def mortality_is_open(self) -> bool:
        """Whether good fits reach an end of the search, so that the data do not bound M."""
        ends = self.surface.grid.mortality[[0, -1]]
        return self.estimates_mortality and bool(np.isin(self.close.mortality, ends).any())

    @property
    def f_is_open(self) -> bool:
        """As for M. The catch itself bounds a high f, so at that end only the best fit counts."""
        log_f = self.surface.grid.log_f
        reaches_an_end = log_f[0] in self.close.points[:, 1] or self.best.points[0, 1] == log_f[-1]
        return self.estimates_f and (reaches_an_end or self.surface.best_is_cut_off)

    @property
    def oldest_is_open(self) -> bool:
        return (
            self.estimates_oldest
            and self.best.points[0, 2] in self.surface.grid.log_oldest[[0, -1]]
        )

    @property
    def is_weak(self) -> bool:
        low, high = self.size_range
        is_wide = self.is_searched and high > WIDEST_USEFUL_RANGE * low
        return is_wide or self.mortality_is_open or self.f_is_open or self.oldest_is_open


Show = Callable[[Model, Surface], None]


def estimate(
    data: CohortData,
    settings: Settings,
    progress: Progress,
    partial: Callable[[Model, Surface], Result] | None = None,
) -> Estimation:
    """Raises InputError or NoSolution."""
    layout = plan.checked_layout(data, settings)
    loss = Loss(by_median=settings["loss"] == "median")
    model = Model(data, layout, loss, settings["survey_weight"], progress.check)

    def showing(start: float, end: float) -> Show:
        def show(model: Model, surface: Surface) -> None:
            done = len(surface.trials) / np.prod(surface.grid.shape)
            progress.report(start + (end - start) * done, _("Solving {model}", model=model.name))
            if partial and surface.trials.solved.any():
                progress.show(lambda: partial(model, surface))

        return show

    recent = plan.recent_period(model, settings)
    split = _FIRST_SEARCH_SHARE if recent else 1
    steady = _fit_with_least_shrinkage(model, settings, showing(0, split))
    if steady is None:
        raise NoSolution(plan.why_unsolved(settings))
    if recent and _is_clearly_better(steady.model.changing(recent), steady, settings):
        changed = _fit_with_least_shrinkage(model.changing(recent), settings, showing(split, 1))
        if changed and changed.best.total[0] < steady.best.total[0]:
            return replace(changed, steady=steady)
    return steady


def on_coarse_grid(settings: Settings) -> Settings:
    """For a fit whose surface is not drawn."""
    return {**settings, "grid_points": min(settings["grid_points"], _COARSE_POINTS)}


def _fit_with_least_shrinkage(model: Model, settings: Settings, show: Show) -> Estimation | None:
    grid, shrinkages = plan.grid(model, settings), plan.shrinkages(model, settings)
    fallback = None
    for attempt, shrinkage in enumerate(shrinkages):
        found = _search(model.shrunk(shrinkage), grid, settings, show)
        if found:
            found = replace(
                found,
                shrinkage_was_raised=attempt > 0,
                untried_shrinkages=shrinkages[attempt + 1 :],
            )
            if _is_chosen_by_data(found):
                return found
            fallback = fallback or found
    return fallback


def _search(model: Model, grid: Grid, settings: Settings, show: Show) -> Estimation | None:
    for surface in filling(model, grid):
        show(model, surface)
    free = settings["natural_mortality"] == ESTIMATE, settings["terminal_f"] == ESTIMATE
    if any(free):
        best = refine(model, grid, surface.best, _FINEST_STEP)
    else:
        point = [grid.mortality[0], np.log(settings["terminal_f"]), grid.log_oldest[0]]
        best = model.trials(np.array([point]))
    return Estimation(model, surface, best, *free) if best.solved[0] else None


def _is_chosen_by_data(found: Estimation) -> bool:
    """Whether the data chose the answer, and not the few values that happen to have a solution."""
    surface = found.surface
    is_cut_off = bool(found.model.surveys) and surface.best_is_cut_off
    return not found.is_searched or (surface.solved_share >= 0.5 and not is_cut_off)


def _is_clearly_better(model: Model, steady: Estimation, settings: Settings) -> bool:
    """A short search from the steady fit, so that most stocks need no second grid."""
    grid = plan.grid(model, on_coarse_grid(settings))
    found = refine(model, grid, model.trials(steady.best.points), _TRIAL_STEP)
    return bool(steady.best.total[0] - found.total[0] > _CLEAR_EVIDENCE * model.loss_per_evidence)
