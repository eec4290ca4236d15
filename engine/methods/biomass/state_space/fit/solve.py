"""Samples the state-space model's posterior, for a fit or for the refits of the diagnostics."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.recall import recalled
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.stock import Omission, Stock
from engine.methods.biomass.common.data.series import Series, read_series
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.fit import Assessment, index_forecasts
from engine.methods.biomass.state_space.fit.peaks import Peak, find_peaks, moving
from engine.methods.biomass.state_space.fit.result import result_of, values_of
from engine.methods.biomass.state_space.fit.whitening import Whitened
from engine.methods.biomass.state_space.model.equations import Model
from engine.methods.biomass.state_space.model.priors import Lognormal
from engine.methods.biomass.state_space.settings import FINAL_DEPLETION, NO_PRIOR
from engine.methods.common.posterior import live, no_advice_reason
from engine.methods.common.refits import refit_each
from engine.numerics.sampler import Goal, Posterior, sample
from engine.text.wording import between, figure

_CHAINS = 32
_FEWEST_CHAINS_AT_A_PEAK = 3
GOAL = Goal(most_calls=40_000)
# A refit gives only medians, which settle long before the ends of an interval do.
_REFIT_GOAL = Goal(rhat=1.05, ess=600, most_calls=15_000)
_REFIT_DRAWS = 4000
_STATE_SCATTER, _VARIANCE_SCATTER = 0.7, 0.3


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    model = Model(read_series(inputs[SERIES.name], settings["indices"]), settings)
    posterior = posterior_of(
        model, GOAL, progress, lambda so_far: result_of(model, settings, so_far)
    )
    priors = model.priors
    return result_of(model, settings, posterior).with_automatic(
        r_prior=_range_of(priors.r),
        K_prior=_range_of(priors.capacity),
        initial_depletion=_range_of(priors.first),
    )


def _range_of(prior: Lognormal) -> str:
    low, median, high = (figure(one, 2) for one in prior.quantiles())
    return between(low, high) if prior.sd else median


def posterior_of(
    model: Model,
    goal: Goal,
    progress: Progress,
    partial: Callable[[Posterior], Result] | None = None,
) -> Posterior:
    """Its points are in the model's own coordinates."""
    peaks = find_peaks(model, progress)
    frame = Whitened(model, peaks[0])

    def natural(posterior: Posterior) -> Posterior:
        flat = posterior.points.reshape(-1, posterior.points.shape[2])
        return replace(posterior, points=frame.natural(flat).reshape(posterior.points.shape))

    def derive(whitened: Floats) -> dict[str, Floats]:
        points = frame.natural(whitened)
        return values_of(model, points, model.histories(points, model.series.catch))

    posterior = sample(
        frame.density,
        _starts(model, peaks, frame),
        model.seed,
        progress,
        derive=derive,
        goal=goal,
        show=live(progress, (lambda so_far: partial(natural(so_far))) if partial else None),
    )
    return natural(posterior)


def _starts(model: Model, peaks: Sequence[Peak], frame: Whitened) -> Floats:
    """Every peak gets chains, so that chains that cannot cross between peaks will disagree."""
    random, places, starts = np.random.default_rng([model.seed, 1]), moving(model), []
    for peak in peaks:
        count = max(round(peak.share * _CHAINS), _FEWEST_CHAINS_AT_A_PEAK)
        points = np.tile(peak.point, (count, 1))
        noise = random.standard_normal((count, len(places))) @ np.linalg.cholesky(peak.covariance).T
        points[:, places] += _STATE_SCATTER * noise / max(np.abs(noise).mean(axis=0).max(), 1)
        starts.append(frame.whitened(points))
    whitened = np.concatenate(starts)
    variances = whitened[:, model.variances]
    variances += _VARIANCE_SCATTER * random.standard_normal(variances.shape)
    return whitened


def refit(
    inputs: Inputs,
    settings: Settings,
    full: Result,
    omissions: Sequence[Omission],
    progress: Progress,
) -> list[Stock | str]:
    whole = read_series(inputs[SERIES.name], settings["indices"])

    def refitted(omission: Omission, part: Progress) -> Stock:
        return recalled(
            (__name__, omission),
            inputs,
            settings,
            lambda: _refitted(whole, omission, settings, part),
        )

    return refit_each(omissions, progress, refitted)


def _refitted(whole: Series, omission: Omission, settings: Settings, progress: Progress) -> Stock:
    series = whole.without(omission)
    if len(series) < len(whole):
        # A belief about the last year's depletion says nothing of the year that is now the last.
        settings = {**settings, FINAL_DEPLETION.name: NO_PRIOR}
    model = Model(series, settings)
    posterior = posterior_of(model, _REFIT_GOAL, progress)
    if reason := no_advice_reason(posterior):
        raise NoSolution(reason)
    points = posterior.draws(_REFIT_DRAWS)
    stock = Assessment(series, None, model.histories(points, series.catch), "harvest-rate").stock
    onward = model.histories(points, whole.catch[: len(series) + 1])
    expected = np.median(onward.expected, axis=-1)
    return replace(stock, indices=index_forecasts(whole, series, expected))
