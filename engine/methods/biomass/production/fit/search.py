"""Finds the best fits with no starting values: a coarse grid, then a descent from each line."""

from collections.abc import Callable
from itertools import product

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.methods.biomass.production.model.equations import Cases, Model
from engine.methods.biomass.production.model.limits import DEPLETION, EXPONENT, MSY, R
from engine.numerics.least_squares import Solutions, minimise, total_loss
from engine.text.message import _

_GROWTH_RATES_TRIED = 9
_YIELDS_TRIED = 24
_FIRST_DEPLETIONS = (0.15, 0.45, 1.0)
_CELLS_AT_ONCE = 12_000
_TOLERANCE, _MOST_STEPS = 1e-11, 300


def descend(
    model: Model,
    cases: Cases,
    starts: Floats,
    watch: Callable[[Solutions], None],
    *,
    tolerance: float = _TOLERANCE,
    most_steps: int = _MOST_STEPS,
    hold_msy: bool = False,
) -> Solutions:
    """Fits each row of `cases` from its row of `starts`."""
    free = model.limits.free
    spare = len(model.series.indices) if model.absolute else 0

    def padded(values: Floats, filler: float) -> Floats:
        whole = np.broadcast_to(values, starts.shape)
        return np.pad(whole, ((0, 0), (0, spare)), constant_values=filler)

    low, high = padded(model.limits.low[free], -np.inf), padded(model.limits.high[free], np.inf)
    if hold_msy:
        low[:, MSY] = high[:, MSY] = starts[:, MSY]

    def trimmed(found: Solutions) -> Solutions:
        return Solutions(found.parameters[:, : len(free)], found.loss, found.converged)

    return trimmed(
        minimise(
            lambda parameters, rows: model.linearised(parameters, cases[rows]),
            padded(starts, 0),
            low,
            high,
            absolute=model.absolute,
            tolerance=tolerance,
            most_steps=most_steps,
            watch=lambda found: watch(trimmed(found)),
        )
    )


def reporting(progress: Progress, text: str) -> Callable[[Solutions], None]:
    return lambda found: progress.report(float(found.converged.mean()), text)


def search(
    model: Model,
    cases: Cases,
    progress: Progress,
    *,
    tolerance: float = _TOLERANCE,
    most_steps: int = _MOST_STEPS,
) -> list[Solutions]:
    """For each case, where each of its descents ended, the best first."""
    grid = starting_grid(model, _yields(model))
    lines = grid.shape[1]
    starts = []
    for case in range(len(cases)):
        loss = losses(model, cases[np.array([case])], grid, progress)
        starts.append(grid[loss.argmin(axis=0), np.arange(lines)])
    owner = np.repeat(np.arange(len(cases)), lines)
    watch = reporting(progress, _("Searching for the best fit"))
    found = descend(
        model,
        cases[owner],
        np.concatenate(starts),
        watch,
        tolerance=tolerance,
        most_steps=most_steps,
    )
    orders = np.argsort(found.loss.reshape(-1, lines), axis=1)
    return [found[rows + lines * case] for case, rows in enumerate(orders)]


def starting_grid(model: Model, log_yields: Floats) -> Floats:
    """By MSY, line and free parameter. A line is one choice of all the other parameters."""
    low, high = model.limits.low, model.limits.high
    choices = (
        np.linspace(low[R], high[R], 2 * _GROWTH_RATES_TRIED + 1)[1::2],
        np.clip(np.log(_FIRST_DEPLETIONS), low[DEPLETION], high[DEPLETION]),
        np.linspace(low[EXPONENT], high[EXPONENT], 5)[1::2],
    )
    points = np.array(list(product(log_yields, *(np.unique(values) for values in choices))))
    return points[:, model.limits.free].reshape(len(log_yields), -1, len(model.limits.free))


def losses(model: Model, case: Cases, grid: Floats, progress: Progress) -> Floats:
    """Of one case, at each point of a grid whose last axis is the parameters."""
    points = grid.reshape(-1, grid.shape[-1])
    parts = []
    for part in np.array_split(points, 1 + len(points) * len(model.series) // _CELLS_AT_ONCE):
        progress.check()
        residuals = model.residuals(part, case.repeated(len(part)))
        parts.append(total_loss(residuals, model.absolute))
    return np.concatenate(parts).reshape(grid.shape[:-1])


def _yields(model: Model) -> Floats:
    """Spread over the whole range, and closest near the catches, where MSY mostly lies."""
    low, high = model.limits.low[MSY], model.limits.high[MSY]
    near = np.log(model.series.catch.max()) + np.linspace(-2, 0.5, _YIELDS_TRIED)
    return np.unique(np.clip([*np.linspace(low, high, _YIELDS_TRIED), *near], low, high))
