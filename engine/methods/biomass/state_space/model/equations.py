"""The state-space production model of Meyer and Millar (1999), for a batch of chains.

With x = ln(B/K) and P = B/K:

    x₁ ~ N(ln(first depletion), σ² + its prior's variance)
    x₊₁ ~ N(ln max(P + production(P) − C/K, 0.001), σ²)
    ln I ~ N(ln q + ln K + x, τ² + se²), with a q for each index, and one τ or one for each

A point is ln r, ln K, ln σ², each ln τ², and then x up to the last year that the data bear on.
Each ln q has a flat prior, and is integrated out. It and the later x are drawn afterwards.
"""

import zlib
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.settings import Settings
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.fit import Histories
from engine.methods.biomass.common.model.curve import Curve
from engine.methods.biomass.common.settings import fixed_shape, known_catchabilities, timings
from engine.methods.biomass.state_space.model.priors import priors_of

LOG_R, LOG_K, LOG_PROCESS = range(3)
LEAST_DEPLETION = 0.001
_MOST_INDEX_DRAWS = 1000


@dataclass(frozen=True)
class Step:
    """The expected next x, and its derivatives by x, ln r and ln K."""

    mean: Floats
    by_x: Floats
    by_r: Floats
    by_capacity: Floats


@dataclass(frozen=True)
class Misfit:
    """The index values' weights 1/(τ² + se²) and residuals; by index, total weights and ln q."""

    weights: Floats
    residuals: Floats
    totals: Floats
    log_q: Floats


class Model:
    def __init__(self, series: Series, settings: Settings) -> None:
        self.series, self.priors = series, priors_of(series, settings)
        self.shape_m, self.seed = fixed_shape(settings), settings["seed"]
        seen = self.seen = series.observations
        shares = timings(series, settings, "start")
        self._shares = np.array([0.5 if share is None else share for share in shares])
        later = self._shares[seen.index]
        reach = len(series) if self.priors.last else 2
        self.states = max(int((seen.time + (later > 0)).max()) + 1, reach)
        # By state and observation: how much of that x the observation sees.
        steps = np.arange(self.states)[:, None] - seen.time
        self.sees = (steps == 0) * (1 - later) + (steps == 1) * later
        self._known_log_q = np.log(known_catchabilities(series, settings))
        self.free_q = np.isnan(self._known_log_q)
        self._known_variance = np.nan_to_num(seen.se) ** 2
        count = len(series.indices)
        # By index and τ: 1 where the index has that error.
        is_shared = settings["observation_error"] == "shared"
        self.errors_of = np.ones((count, 1)) if is_shared else np.eye(count)
        self.tau_members = seen.members @ self.errors_of
        self.variances = slice(LOG_PROCESS, LOG_PROCESS + 1 + self.errors_of.shape[1])
        self.taus = slice(LOG_PROCESS + 1, self.variances.stop)
        self.x = slice(self.variances.stop, None)
        priors = self.priors
        self.centres = np.log([priors.r.median, priors.capacity.median])
        self.spreads = np.array([priors.r.sd, priors.capacity.sd])
        gammas = [priors.process] + [priors.observation] * self.errors_of.shape[1]
        self.shapes, self.scales = np.array([(one.shape, one.scale) for one in gammas]).T

    def curve(self, points: Floats) -> Curve:
        r, capacity = np.exp(points[:, :LOG_PROCESS].T)
        return Curve(r, capacity, np.full(len(points), self.shape_m))

    def step(self, points: Floats, x: Floats, catch: Floats) -> Step:
        """From `x`, by point and year, under each year's `catch`."""
        natural = np.exp(points[:, :LOG_PROCESS])
        curve = Curve(natural[:, :1], natural[:, 1:], np.array(self.shape_m))
        depletion, growth, taken = np.exp(x), curve.growth(x), catch / curve.capacity
        surplus = depletion * growth
        available = depletion + surplus
        left = np.maximum(available - taken, LEAST_DEPLETION)
        per_left = (left > LEAST_DEPLETION) / left
        by_x = (available + depletion * curve.growth_slope(growth)) * per_left
        return Step(np.log(left), by_x, surplus * per_left, taken * per_left)

    def steps(self, points: Floats) -> Step:
        """From each state but the last."""
        return self.step(points, points[:, self.x][:, :-1], self.series.catch[: self.states - 1])

    def weights(self, points: Floats) -> Floats:
        return 1 / (np.exp(points[:, self.taus]) @ self.tau_members.T + self._known_variance)

    def misfit(self, points: Floats, weights: Floats | None = None) -> Misfit:
        members = self.seen.members
        weights = self.weights(points) if weights is None else weights
        ratios = self.seen.log_value - points[:, self.x] @ self.sees - points[:, LOG_K, None]
        totals = weights @ members
        log_q = np.where(self.free_q, (weights * ratios) @ members / totals, self._known_log_q)
        return Misfit(weights, ratios - log_q[:, self.seen.index], totals, log_q)

    def density(self, points: Floats, weights: Floats | None = None) -> tuple[Floats, Floats]:
        """The log posterior density, but for a constant, and its gradient."""
        gradient = np.empty_like(points)
        log_variances = points[:, self.variances]
        variances = np.exp(log_variances)
        scores = (points[:, :LOG_PROCESS] - self.centres) / self.spreads
        rates = self.scales / variances
        total = -0.5 * _dot(scores, scores) - log_variances @ self.shapes - _sum(rates)
        gradient[:, :LOG_PROCESS] = -scores / self.spreads
        gradient[:, self.variances] = rates - self.shapes
        total += self._observe(self.misfit(points, weights), variances[:, 1:], gradient)
        total += self._process(points, variances[:, 0], gradient)
        return total, gradient

    def _observe(self, misfit: Misfit, taus: Floats, gradient: Floats) -> Floats:
        weights, members = misfit.weights, self.seen.members
        pulls = weights * misfit.residuals
        gradient[:, self.x] = pulls @ self.sees.T
        gradient[:, LOG_K] += _sum(pulls)
        of_q = (weights * weights) @ members * self.free_q / misfit.totals
        by_index = (pulls * pulls) @ members - misfit.totals + of_q
        gradient[:, self.taus] += 0.5 * taus * (by_index @ self.errors_of)
        widths = _sum(np.log(weights)) - np.log(misfit.totals) @ self.free_q
        return 0.5 * (widths - _dot(pulls, misfit.residuals))

    def _process(self, points: Floats, variance: Floats, gradient: Floats) -> Floats:
        x, of_x, step, first = (
            points[:, self.x],
            gradient[:, self.x],
            self.steps(points),
            self.priors.first,
        )
        surprises = x[:, 1:] - step.mean
        pulls = surprises / variance[:, None]
        squares = _dot(pulls, surprises)
        of_x[:, 1:] -= pulls
        of_x[:, :-1] += pulls * step.by_x
        gradient[:, LOG_R] += _dot(pulls, step.by_r)
        gradient[:, LOG_K] += _dot(pulls, step.by_capacity)
        offset, width = x[:, 0] - np.log(first.median), variance + first.sd**2
        of_x[:, 0] -= offset / width
        score = offset * offset / width
        count = self.states - 1
        gradient[:, LOG_PROCESS] += 0.5 * (squares - count + (score - 1) * variance / width)
        total = -0.5 * (squares + count * points[:, LOG_PROCESS] + score + np.log(width))
        if last := self.priors.last:
            score = (x[:, len(self.series) - 1] - np.log(last.median)) / last.sd
            of_x[:, len(self.series) - 1] -= score / last.sd
            total -= 0.5 * score * score
        return total

    def histories(self, points: Floats, catch: Floats) -> Histories:
        """Through the years of `catch`, which may run past the model's own."""
        # The same points always get the same further draws, and other points get others.
        random = np.random.default_rng([self.seed, zlib.crc32(points[:, LOG_R].tobytes())])
        states, sd = list(points[:, self.x].T), np.exp(points[:, LOG_PROCESS] / 2)
        for taken in catch[self.states - 1 :]:
            mean = self.step(points, states[-1][:, None], taken).mean[:, 0]
            states.append(mean + sd * random.standard_normal(len(points)))
        log_biomass = np.array(states) + points[:, LOG_K]
        misfit = self.misfit(points[:_MOST_INDEX_DRAWS])
        noise = random.standard_normal(misfit.log_q.shape) * self.free_q
        log_q = (misfit.log_q + noise / np.sqrt(misfit.totals)).T
        some, later = log_biomass[:, :_MOST_INDEX_DRAWS], self._shares[:, None, None]
        expected = np.exp(log_q[:, None] + (1 - later) * some[:-1] + later * some[1:])
        biomass = np.exp(log_biomass)
        fishing = catch[:, None] / biomass[:-1]
        return Histories(self.curve(points), biomass, fishing, np.exp(log_q), expected)


def _dot(one: Floats, other: Floats) -> Floats:
    return np.einsum("ij,ij->i", one, other)


def _sum(values: Floats) -> Floats:
    """By row. For short rows this is quicker than `sum`."""
    return np.einsum("ij->i", values)
