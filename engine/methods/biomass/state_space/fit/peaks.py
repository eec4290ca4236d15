"""Finds the posterior's peaks, and a normal approximation at each, before any sampling.

For given variances the peak in r, K and the states is a least-squares problem. The variances are
then set to what that approximation expects of them, and the two steps are repeated.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.methods.biomass.state_space.model.equations import LOG_K, LOG_PROCESS, LOG_R, Model
from engine.numerics.least_squares import minimise
from engine.text.message import _

_HIGHEST_HARVEST_RATES = (0.03, 0.25, 0.7)
_GROWTH_SCORES = (-1.5, 0, 1.5)
_FIRST_PROCESS_SD, _FIRST_INDEX_SD = 0.1, 0.2
_TRUSTED_SD, _DISTRUSTED_SD = 0.05, 0.5
_ROUNDS = 6
# Two peaks are one if ln r and ln K differ by less than this.
_DISTINCT = 0.1
_LEAST_SHARE = 0.01


@dataclass(frozen=True)
class Peak:
    """`jacobian` is that of the standardised residuals, by ln r, ln K and each state."""

    point: Floats
    jacobian: Floats
    share: float

    @property
    def covariance(self) -> Floats:
        return np.linalg.inv(self.jacobian @ self.jacobian.T)


def find_peaks(model: Model, progress: Progress) -> list[Peak]:
    """Those with a share of the probability worth sampling, the largest first."""
    points = _starts(model)
    for __ in range(_ROUNDS):
        points = _distinct(model, _climb(model, points, progress))
        points[:, model.variances] = np.log(_expected_variances(model, points))
    jacobian = linearised(model, points)[1]
    curvature = np.linalg.slogdet(jacobian @ jacobian.transpose(0, 2, 1))[1]
    log_mass = model.density(points)[0] - curvature / 2
    shares = np.exp(log_mass - log_mass.max())
    shares /= shares.sum()
    return [
        Peak(points[row], jacobian[row], float(shares[row]))
        for row in np.argsort(-shares)
        if shares[row] >= _LEAST_SHARE
    ]


def moving(model: Model) -> Ints:
    """The places in a point of ln r, ln K and the states."""
    return np.array([LOG_R, LOG_K, *range(model.x.start, model.x.start + model.states)])


def linearised(model: Model, points: Floats) -> tuple[Floats, Floats]:
    """Standardised residuals, and their derivatives by ln r, ln K and the states.

    They are those of the states, the index values, the priors of r and K, and that of the last B/K.
    """
    count, x, first = model.states, points[:, model.x], model.priors.first
    step, misfit, members = model.steps(points), model.misfit(points), model.seen.members
    process = np.zeros((len(points), 2 + count, count))
    process[:, 2:] = np.eye(count)
    process[:, LOG_R, 1:], process[:, LOG_K, 1:] = -step.by_r, -step.by_capacity
    process[:, 2 + np.arange(count - 1), 1 + np.arange(count - 1)] = -step.by_x
    surprises = np.column_stack([x[:, 0] - np.log(first.median), x[:, 1:] - step.mean])
    sd = np.sqrt(np.exp(points[:, LOG_PROCESS, None]) + (np.arange(count) == 0) * first.sd**2)

    sees = np.vstack([np.zeros(len(model.seen)), np.ones(len(model.seen)), model.sees])
    means = (sees * misfit.weights[:, None]) @ members * (model.free_q / misfit.totals)[:, None]
    root = np.sqrt(misfit.weights)

    places, centres, spreads = [LOG_R, LOG_K], list(model.centres), list(model.spreads)
    if last := model.priors.last:
        places.append(2 + len(model.series) - 1)
        centres.append(np.log(last.median))
        spreads.append(last.sd)
    scores = (points[:, moving(model)[places]] - centres) / spreads
    of_scores = np.tile(np.eye(2 + count)[:, places] / spreads, (len(points), 1, 1))
    return (
        np.hstack([surprises / sd, misfit.residuals * root, scores]),
        np.dstack([process / sd[:, None], (means @ members.T - sees) * root[:, None], of_scores]),
    )


def _starts(model: Model) -> Floats:
    """Where indices have their own errors, a peak may also trust one of them against the rest."""
    count = model.errors_of.shape[1]
    growth = model.centres[LOG_R] + np.array(_GROWTH_SCORES) * min(model.priors.r.sd, 1)
    starts = _following(model, np.full(count, _FIRST_INDEX_SD), growth)
    for is_trusted in np.eye(count if count > 1 else 0, dtype=bool):
        sds = np.where(is_trusted, _TRUSTED_SD, _DISTRUSTED_SD)
        starts += _following(model, sds, model.centres[[LOG_R]])
    return np.array(starts)


def _following(model: Model, index_sds: Floats, log_growth_rates: Floats) -> list[Floats]:
    """Points whose states follow the indices, with K large enough to supply the catches."""
    seen, first = model.seen, np.log(model.priors.first.median)
    smoothing = np.diff(np.eye(model.states), axis=0)
    within = np.eye(len(seen)) - seen.members @ (seen.members / seen.members.sum(axis=0)).T
    within *= model.tau_members @ (_FIRST_INDEX_SD / index_sds) ** 2
    normal = model.sees @ within @ model.sees.T + 2 * smoothing.T @ smoothing
    normal[0, 0] += 1
    x = np.linalg.solve(normal, model.sees @ within @ seen.log_value)
    x = np.clip(x - x[0] + first, -6, max(first, 0.1))
    caught = model.series.catch[: model.states]
    least_capacity = (caught / np.exp(x[: len(caught)])).max() or model.series.catch.max()
    log_variances = 2 * np.log([_FIRST_PROCESS_SD, *index_sds])
    return [
        np.array([log_r, np.log(least_capacity / rate), *log_variances, *x])
        for log_r, rate in product(log_growth_rates, _HIGHEST_HARVEST_RATES)
    ]


def _climb(model: Model, points: Floats, progress: Progress) -> Floats:
    places = moving(model)

    def moved(values: Floats, rows: Ints) -> Floats:
        whole = points[rows]
        whole[:, places] = values
        return whole

    found = minimise(
        lambda values, rows: linearised(model, moved(values, rows)),
        points[:, places],
        np.array(-np.inf),
        np.array(np.inf),
        tolerance=1e-5,
        most_steps=30,
        watch=lambda __: progress.report(0, _("Looking for the posterior's peaks")),
    )
    sound = np.flatnonzero(np.isfinite(found.loss))
    if not len(sound):
        raise NoSolution(
            _(
                "No stock that the priors allow could be fitted to these data. Check that the "
                "prior for K is in the catch's unit."
            )
        )
    return moved(found.parameters[sound], sound)


def _distinct(model: Model, points: Floats) -> Floats:
    kept: list[Floats] = []
    for point in points[np.argsort(-model.density(points)[0])]:
        if all(np.abs(point - other)[:LOG_PROCESS].max() > _DISTINCT for other in kept):
            kept.append(point)
    return np.array(kept)


def _expected_variances(model: Model, points: Floats) -> Floats:
    """MacKay's update: squared residuals over the number of them that the fit has not used up."""
    residuals, jacobian = linearised(model, points)
    leverage = (jacobian * np.linalg.solve(jacobian @ jacobian.transpose(0, 2, 1), jacobian)).sum(
        axis=1
    )
    variances, members = np.exp(points[:, model.variances]), model.seen.members
    count, misfit = model.states, model.misfit(points)
    process, observed = slice(1, count), slice(count, count + len(members))
    own_share = misfit.weights * (variances[:, 1:] @ model.tau_members.T)
    used_by_q = misfit.weights * ((model.free_q / misfit.totals) @ members.T)

    def by_variance(values: Floats, less: Floats | float = 0) -> Floats:
        of_indices = (own_share * (values[:, observed] - less)) @ model.tau_members
        return np.column_stack([values[:, process].sum(axis=1), of_indices])

    squares, freedom = variances * by_variance(residuals**2), by_variance(1 - leverage, used_by_q)
    return (squares + 2 * model.scales) / (np.maximum(freedom, 0.1) + 2 * model.shapes)
