"""Finds the best fits with no starting values: a coarse grid, then a descent from each line."""

from collections.abc import Callable
from itertools import product

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.methods.biomass.production.model.equations import Cases, Model
from engine.methods.biomass.production.model.limits import DEPLETION, EXPONENT, MSY, R
from engine.methods.biomass.production.model.shooting import MultipleShooting
from engine.numerics.least_squares import Solutions, minimise, total_loss
from engine.text.message import _

_GROWTH_RATES_TRIED = 9
_YIELDS_TRIED = 24
_FIRST_DEPLETIONS = (0.15, 0.45, 1.0)
_CELLS_AT_ONCE = 12_000
_TOLERANCE, _MOST_STEPS = 1e-11, 300
# A search that is this far on has either converged, or is crawling along a valley.
_STEPS_BEFORE_A_CHECK, _MOST_SHOOTING_STEPS = 40, 100
# Past this, the valley is so narrow that a search from the first year alone stalls in it.
_MOST_AMPLIFICATION = 1e4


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
    starts = model.started(starts)
    spare = len(model.series.indices) if model.absolute else 0

    def padded(values: Floats, filler: float) -> Floats:
        whole = np.broadcast_to(values, starts.shape)
        return np.pad(whole, ((0, 0), (0, spare)), constant_values=filler)

    low, high = padded(model.bounds[0], -np.inf), padded(model.bounds[1], np.inf)
    if hold_msy:
        low[:, MSY] = high[:, MSY] = starts[:, MSY]

    def trimmed(found: Solutions) -> Solutions:
        return Solutions(found.parameters[:, : model.parameter_count], found.loss, found.converged)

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
            correct=lambda parameters, rows, is_free: model.corrected(
                parameters, cases[rows], is_free
            ),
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
    return _by_case(found, len(cases))


def stable_search(model: Model, cases: Cases, progress: Progress) -> tuple[Model, list[Solutions]]:
    """As `search`, but it turns to multiple shooting if a best fit calls for that.

    Gives the model to which the solutions belong.
    """
    ends = search(model, cases, progress.part(0, 0.6), most_steps=_STEPS_BEFORE_A_CHECK)
    found, watch = (
        Solutions.joined(ends),
        reporting(progress.part(0.6, 1), _("Searching for the best fit")),
    )
    each = cases[np.repeat(np.arange(len(cases)), len(ends[0].loss))]
    unfinished = np.flatnonzero(~found.converged & np.isfinite(found.loss))
    if len(unfinished) and not _is_unstable(model, ends):
        further = descend(model, each[unfinished], found.parameters[unfinished], watch)
        found.parameters[unfinished], found.loss[unfinished] = further.parameters, further.loss
        found.converged[unfinished] = further.converged
        ends = _by_case(found, len(cases))
    if _is_unstable(model, ends):
        model = MultipleShooting(model.series, model.settings)
        found = descend(model, each, found.parameters, watch, most_steps=_MOST_SHOOTING_STEPS)
        ends = _by_case(found, len(cases))
    return model, ends


def _is_unstable(model: Model, ends: list[Solutions]) -> bool:
    best = np.array([one.parameters[0] for one in ends])
    return bool((model.amplification(best) > _MOST_AMPLIFICATION).any())


def _by_case(found: Solutions, count: int) -> list[Solutions]:
    orders = np.argsort(found.loss.reshape(count, -1), axis=1)
    return [found[rows + len(rows) * case] for case, rows in enumerate(orders)]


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
        residuals = model.single.residuals(part, case.repeated(len(part)))
        parts.append(total_loss(residuals, model.absolute))
    return np.concatenate(parts).reshape(grid.shape[:-1])


def _yields(model: Model) -> Floats:
    """Spread over the whole range, and closest near the catches, where MSY mostly lies."""
    low, high = model.limits.low[MSY], model.limits.high[MSY]
    near = np.log(model.series.catch.max()) + np.linspace(-2, 0.5, _YIELDS_TRIED)
    return np.unique(np.clip([*np.linspace(low, high, _YIELDS_TRIED), *near], low, high))
