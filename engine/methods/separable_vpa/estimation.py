"""Fits checked data as the settings say."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError, NoSolution, Place, Problem
from engine.methods.cohort.data import CohortData
from engine.methods.cohort.population import Fit, Population
from engine.methods.separable_vpa.declaration import ESTIMATE, MORTALITY_RANGE, TERMINAL_F_RANGE
from engine.methods.separable_vpa.layout import Layout
from engine.methods.separable_vpa.loss import Loss
from engine.methods.separable_vpa.model import Model, Trials
from engine.methods.separable_vpa.search import Grid, Surface, filling, refine
from engine.progress import Progress
from engine.result import Result
from engine.settings import AUTO, Numbers, Settings
from engine.wording import counted, exact

# Tried in turn, until the equations can be solved. Without surveys the paper's 0 comes first.
SHRINKAGES = (2.0, 8.0, 32.0)
WIDEST_USEFUL_RANGE = 4.0
_SHARES_SEARCHED = (0.01, 0.8)
_MORTALITY_FACTORS = (0.25, 2.5)
_FEWEST_SPARE_CATCHES = 3
_FINEST_STRIDE = 1 / 64
_COARSE_POINTS = 12


@dataclass(frozen=True)
class Estimation:
    """`best` holds one case. With M and f both given, the surface only shows what other f do."""

    model: Model
    surface: Surface
    best: Trials
    estimates_mortality: bool
    estimates_f: bool
    shrinkage_was_raised: bool = False
    spare_shrinkages: tuple[float, ...] = ()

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
        """A high f is bounded by the catch itself, so there only the best fit counts."""
        log_f = self.surface.grid.log_f
        reaches_an_end = log_f[0] in self.close.points[:, 1] or self.best.points[0, 1] == log_f[-1]
        return self.estimates_f and (reaches_an_end or self.surface.best_is_cut_off)

    @property
    def is_weak(self) -> bool:
        low, high = self.size_range
        is_wide = self.is_searched and high > WIDEST_USEFUL_RANGE * low
        return is_wide or self.mortality_is_open or self.f_is_open


def estimate(
    data: CohortData,
    settings: Settings,
    progress: Progress,
    partial: Callable[[Model, Surface], Result] | None = None,
) -> Estimation:
    """Raises InputError or NoSolution."""
    layout = Layout.of(data.catch[:, : data.true_ages], settings["generations"])
    _check_catches(data, layout)
    grid = _grid(data, settings)
    loss = Loss(by_median=settings["loss"] == "median")
    plain = Model(data, layout, loss, settings["survey_weight"], progress.check)

    def show(model: Model, surface: Surface) -> None:
        progress.report(len(surface.trials) / np.prod(grid.shape), f"Solving {model.name}")
        if partial and surface.trials.solved.any():
            progress.show(lambda: partial(model, surface))

    shrinkages = _shrinkages(settings, is_tuned=bool(plain.surveys))
    fallback = None
    for attempt, shrinkage in enumerate(shrinkages):
        found = _search(plain.shrunk(shrinkage), grid, settings, show)
        if found:
            found = replace(
                found, shrinkage_was_raised=attempt > 0, spare_shrinkages=shrinkages[attempt + 1 :]
            )
            if _is_sound(found):
                return found
            fallback = fallback or found
    if fallback:
        return fallback
    raise NoSolution(_why_unsolved(settings))


def on_coarse_grid(settings: Settings) -> Settings:
    """For a fit whose surface is not drawn."""
    return {**settings, "grid_points": min(settings["grid_points"], _COARSE_POINTS)}


def _search(
    model: Model, grid: Grid, settings: Settings, show: Callable[[Model, Surface], None]
) -> Estimation | None:
    for surface in filling(model, grid):
        show(model, surface)
    free = settings["natural_mortality"] == ESTIMATE, settings["terminal_f"] == ESTIMATE
    if any(free):
        best = refine(model, grid, surface.best, _FINEST_STRIDE)
    else:
        best = model.trials(np.array([[grid.mortality[0], np.log(settings["terminal_f"])]]))
    return Estimation(model, surface, best, *free) if best.solved[0] else None


def _is_sound(found: Estimation) -> bool:
    """Whether the data chose the answer, and not the few values that happen to have a solution."""
    surface = found.surface
    is_cut_off = bool(found.model.surveys) and surface.best_is_cut_off
    return not found.is_searched or (surface.trials.solved.mean() >= 0.5 and not is_cut_off)


def _shrinkages(settings: Settings, is_tuned: bool) -> tuple[float, ...]:
    if not settings["generations"]:
        return (0.0,)
    if settings["generation_shrinkage"] != AUTO:
        return (settings["generation_shrinkage"],)
    return SHRINKAGES if is_tuned else (0.0, *SHRINKAGES)


def _grid(data: CohortData, settings: Settings) -> Grid:
    level, points = float(data.mortality.mean()), settings["grid_points"]
    if settings["natural_mortality"] == ESTIMATE:
        ends = _ends(MORTALITY_RANGE, settings, max(level, 0.04) * np.array(_MORTALITY_FACTORS))
        mortality = np.linspace(ends[0], ends[1], points)
        if settings["terminal_f"] != ESTIMATE:
            return Grid(mortality, np.log([settings["terminal_f"]]))
    else:
        mortality, points = np.array([level]), 2 * points
    # The selectivities sum to 1, so f is the share caught, summed over the ages.
    ends = np.log(_ends(TERMINAL_F_RANGE, settings, data.true_ages * np.array(_SHARES_SEARCHED)))
    return Grid(mortality, np.linspace(ends[0], ends[1], points))


def _ends(setting: Numbers, settings: Settings, automatic: Floats) -> Floats:
    given = settings[setting.name]
    if given == AUTO:
        return automatic
    if given[0] >= given[1]:
        raise setting.refusal("the first value must be lower than the second")
    return np.array(given)


def _check_catches(data: CohortData, layout: Layout) -> None:
    if not layout.caught[-1].any():
        text = (
            f"Catch at age: there is no catch in the last year, {data.years[-1]}. This method "
            "works back from that year's catch, so fill it in or leave the row out."
        )
        raise InputError(Problem(text, Place("catch", (int(data.catch_rows[-1]),))))
    residuals = int(layout.fitted.sum())
    if not residuals or residuals - layout.free_factors < _FEWEST_SPARE_CATCHES:
        advice = ", or turn the generation factors off" if layout.generations else ""
        text = (
            f"Catch at age: {counted(int(layout.caught.sum()), 'catch', 'catches')} above zero "
            "are too few to estimate a factor for each year and age and the size of each year "
            f"class. Add years or ages{advice}."
        )
        raise InputError(Problem(text, Place("catch")))


def _why_unsolved(settings: Settings) -> str:
    remedies = []
    if settings["terminal_f"] == ESTIMATE:
        where = "for any terminal f that was tried"
    else:
        where = f"with a terminal f of {exact(settings['terminal_f'])}"
        remedies.append("a lower terminal f")
    if settings["generations"] and settings["generation_shrinkage"] != AUTO:
        remedies.append("automatic shrinkage of the generation factors")
    remedies.append("pooling the oldest ages into a plus group")
    return (
        f"The separable model has no solution {where}: to match the catches, the fishery would "
        "have to take more fish than there are in some year and age. Check the catches for a "
        f"slip, or try {', or '.join(remedies)}."
    )
