"""The posterior density of Appendix A with its exact gradient, for a batch of points.

    ln(survey) ~ N(ln(k·model), CV² + λ²)        spawner, egg and recruit surveys
    logit(p)   ~ N(ln k + logit(model), σₚ²)     σₚ² is the mean squared residual
    ε = ln R − ln(a·f(B/K)) ~ N(0, σᵣ²)          for all but the first year class
    K = a·e^(σᵣ²/2)·(biomass per recruit),       σᵣ² = (least σᵣ)² + λ₀²

The paper's parameters are a and all ε but the first, which makes their sum zero. Here they are
the log surplus of each year class (see population.py), and a is whatever makes the sum zero. The
model is the same, but it has no impossible region for a search or a sampler to run into.

A point is the log surpluses, the three ln k, and the logits of λᵣ², λ₀² and (unless the curve is a
hockey stick) the steepness within their uniform priors. Inside, arrays have the batch last.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.settings import AUTO, Settings
from engine.methods.pelagic.data.arrays import Data
from engine.methods.pelagic.model.curves import STEEPNESS_RANGES, Curve, curve_named
from engine.methods.pelagic.model.population import Population
from engine.methods.pelagic.settings import STEEPNESS_PRIOR
from engine.text.message import _

BIASED = ("spawner", "recruit", "proportion")
MOST_VARIANCE = 10_000.0
_LOG_2PI = math.log(2 * math.pi)


@dataclass(frozen=True)
class Evaluation:
    """All that the density is made of. Residuals and variances are by survey, in years with data.

    `leverage` is how fast the sum of the deviations falls as ln a rises.
    """

    surplus: Floats
    levels: Floats
    log_bias: Floats
    shares: Floats
    bounded: Floats
    variance_r: Floats
    log_a: Floats
    log_capacity: Floats
    depletion: Floats
    slope: Floats
    leverage: Floats
    deviations: Floats
    residuals: dict[str, Floats]
    variances: dict[str, Floats]
    terms: dict[str, Floats]

    @property
    def objective(self) -> Floats:
        return np.sum(list(self.terms.values()), axis=0)


class Model:
    def __init__(self, data: Data, settings: Settings, rounding: float = 0.0) -> None:
        self.data, self.settings = data, settings
        self.population = Population(data, settings["m_juvenile"], settings["m_adult"])
        self.curve: Curve = curve_named(
            settings["recruitment"], settings["hockey_corner"], rounding
        )
        self.classes = len(data.years)
        self.bounds = np.array([(0, MOST_VARIANCE)] * 2 + _steepness_bounds(settings))
        self.has_steepness = len(self.bounds) == 3
        self.size = self.classes + len(BIASED) + len(self.bounds)
        priors = np.array([settings[f"k_{name}_prior"] for name in BIASED])
        self._bias_centre, self._bias_variance = np.log(priors[:, :1]), priors[:, 1:] ** 2
        self._stack_levels()
        self._observed, self._sampling_variance = {}, {}
        for name, series in data.surveys.items():
            value = series.value[series.seen, None]
            self._observed[name] = np.log(value / (1 - value) if name == "proportion" else value)
            self._sampling_variance[name] = series.cv[series.seen, None] ** 2
        self._observed["egg"] -= math.log(settings["k_egg"])
        self._sampling_variance["spawner"] += settings["spawner_extra_variance"]

    def _stack_levels(self) -> None:
        """One matrix gives every number and biomass whose logarithm is needed."""
        data, population = self.data, self.population
        seen = {name: series.seen for name, series in data.surveys.items()}
        is_one = np.arange(data.plus_group) == 0
        parts = {
            "recruits": population.recruits,
            "parents": population.biomass[data.first_survey : -1],
            "spawner": population.biomass[seen["spawner"]],
            "egg": population.biomass[seen["egg"]],
            "recruit": population.surveyed_recruits[seen["recruit"]],
            "proportion": population.adults.over_ages(1.0 * is_one)[seen["proportion"]],
            "older": population.adults.over_ages(1.0 - is_one)[seen["proportion"]],
        }
        ends = np.cumsum([0, *(len(part.offset) for part in parts.values())]).tolist()
        self._rows = {name: slice(*ends[at : at + 2]) for at, name in enumerate(parts)}
        self._slope = np.concatenate([part.slope for part in parts.values()])
        self._offset = np.concatenate([part.offset for part in parts.values()])[:, None]

    def evaluate(self, points: Floats) -> Evaluation:
        columns, count = np.ascontiguousarray(points.T), self.classes
        surplus, log_bias = np.exp(columns[:count]), columns[count : count + 3]
        shares = 1 / (1 + np.exp(-columns[count + 3 :]))
        bounded = self.bounds[:, :1] + (self.bounds[:, 1:] - self.bounds[:, :1]) * shares
        levels = self._slope @ surplus + self._offset
        logs = np.log(levels)
        variance_r = self.settings["least_sigma_r"] ** 2 + bounded[1]
        capacity_per_recruit = variance_r / 2 + math.log(self.population.biomass_per_recruit)

        log_recruits = logs[self._rows["recruits"]]
        log_a, depletion, height, slope, leverage = self._balance(
            log_recruits.sum(axis=0),
            logs[self._rows["parents"]] - capacity_per_recruit,
            bounded[-1],
        )
        deviations = log_recruits - log_a
        deviations[self.data.first_survey + 1 :] -= height
        residuals, variances = self._residuals(logs, log_bias, bounded[0])
        terms = {name: _normal(residuals[name], variances[name]) for name in residuals}
        terms["recruitment"] = _normal(deviations[1:], variance_r)
        # The paper's mode is that of the density of k, not of ln k.
        bias_prior = _normal(log_bias - self._bias_centre, self._bias_variance)
        terms["priors"] = bias_prior + log_bias.sum(axis=0) + self._a_prior(log_a)[0]
        return Evaluation(
            surplus, levels, log_bias, shares, bounded, variance_r, log_a,
            log_a + capacity_per_recruit, depletion, slope, leverage, deviations,
            residuals, variances, terms,
        )  # fmt: skip

    def paper_density(self, points: Floats) -> tuple[Floats, Floats]:
        """The paper's objective with its sign changed, and the gradient. Its peak is the mode."""
        at = self.evaluate(points)
        return -at.objective, self._gradient(at, jacobians=False)

    def density(self, points: Floats) -> tuple[Floats, Floats]:
        """The log posterior density of the points themselves, for the sampler."""
        at = self.evaluate(points)
        jacobian = (
            np.log(at.surplus / at.levels[self._rows["recruits"]]).sum(axis=0)
            - np.log(at.leverage)
            + at.log_bias.sum(axis=0)
            + np.log(at.shares * (1 - at.shares)).sum(axis=0)
        )
        return jacobian - at.objective, self._gradient(at, jacobians=True)

    def is_at_least_sigma_p(self, at: Evaluation) -> bool:
        """Whether the first point fits the proportions more closely than σₚ may show."""
        least = self.settings["least_sigma_p"] ** 2
        return self.data.has("proportion") and bool(at.variances["proportion"][0] <= least)

    def _balance(self, total: Floats, parents: Floats, steepness: Floats) -> tuple[Floats, ...]:
        """Finds the ln a at which the deviations sum to zero, and the curve there.

        Their sum is convex and falling in ln a under every curve, so Newton's method cannot fail.
        """
        log_a = total / self.classes
        for __ in range(60):
            depletion = parents - log_a
            height, slope = self.curve.height(depletion, steepness)
            leverage = self.classes - slope.sum(axis=0)
            step = (total - self.classes * log_a - height.sum(axis=0)) / leverage
            unsettled = np.abs(step) > 1e-11
            if not unsettled.any():
                return log_a, depletion, height, slope, leverage
            log_a = log_a + step
        return np.where(unsettled, np.nan, log_a), depletion, height, slope, leverage

    def _residuals(
        self, logs: Floats, log_bias: Floats, extra_variance: Floats
    ) -> tuple[dict[str, Floats], dict[str, Floats]]:
        residuals = {name: seen - logs[self._rows[name]] for name, seen in self._observed.items()}
        for name, bias in zip(BIASED, log_bias, strict=True):
            residuals[name] -= bias
        odds = residuals["proportion"]
        odds += logs[self._rows["older"]]
        # The year classes could match every proportion exactly, which would make σₚ zero and the
        # density infinite. A least σₚ closes that trap.
        mean_square = (odds * odds).sum(axis=0) / max(len(odds), 1)
        return residuals, self._sampling_variance | {
            "recruit": self._sampling_variance["recruit"] + extra_variance,
            "proportion": np.maximum(mean_square, self.settings["least_sigma_p"] ** 2),
        }

    def _a_prior(self, log_a: Floats) -> tuple[Floats | float, Floats | float]:
        """Its part of the objective, and the slope of its log density."""
        if self.settings["a_prior"] == "flat":
            return 0.0, 0.0
        median, log_sd = self.settings["a_prior"]
        distance = log_a - math.log(median)
        return distance**2 / (2 * log_sd**2), -distance / log_sd**2

    def _gradient(self, at: Evaluation, jacobians: bool) -> Floats:
        """Each `by_x` is the derivative of the log density by x, worked back from the terms."""
        rows, count = self._rows, self.classes
        by_logs, gradient = np.empty_like(at.levels), np.empty((self.size, len(at.log_a)))
        by_bias, by_bounded = gradient[count : count + 3], gradient[count + 3 :]
        for name, residual in at.residuals.items():
            np.divide(residual, at.variances[name], out=by_logs[rows[name]])
        np.negative(by_logs[rows["proportion"]], out=by_logs[rows["older"]])
        by_bias[:] = (self._bias_centre - at.log_bias) / self._bias_variance - (not jacobians)
        for index, name in enumerate(BIASED):
            by_bias[index] += by_logs[rows[name]].sum(axis=0)
        by_bounded[0] = (by_logs[rows["recruit"]] ** 2 - 1 / at.variances["recruit"]).sum(
            axis=0
        ) / 2

        by_recruits, by_parents, by_bounded[1], by_steepness = self._through_curve(at, jacobians)
        by_logs[rows["recruits"]] = by_recruits - jacobians
        by_logs[rows["parents"]] = by_parents
        by_bounded[2:] = by_steepness
        by_bounded *= (at.bounded - self.bounds[:, :1]) * (1 - at.shares)
        if jacobians:
            by_bounded += 1 - 2 * at.shares
        gradient[:count] = at.surplus * (self._slope.T @ (by_logs / at.levels)) + jacobians
        return gradient.T

    def _through_curve(self, at: Evaluation, jacobians: bool) -> tuple[Floats, ...]:
        """The derivatives by ln R, ln B, σᵣ² and the steepness, allowing for the response of a."""
        by_deviations = -at.deviations / at.variance_r
        by_deviations[0] = 0
        by_variance = ((by_deviations**2).sum(axis=0) - (self.classes - 1) / at.variance_r) / 2
        curvature, height_by_h, slope_by_h = self.curve.derivatives(
            at.depletion, at.bounded[-1], at.slope
        )
        by_slope = jacobians / at.leverage
        on_curve = by_deviations[self.data.first_survey + 1 :]
        by_depletion = by_slope * curvature - on_curve * at.slope
        by_log_a = self._a_prior(at.log_a)[1] - by_deviations.sum(axis=0) - by_depletion.sum(axis=0)
        # Whatever raises a deviation by one raises ln a by 1/leverage.
        response = by_log_a / at.leverage
        by_deviations += response
        by_depletion -= response * at.slope
        by_steepness = np.zeros_like(response)
        if self.has_steepness:
            by_steepness = (by_slope * slope_by_h - on_curve * height_by_h).sum(axis=0)
        return by_deviations, by_depletion, by_variance - by_depletion.sum(axis=0) / 2, by_steepness


def _normal(residuals: Floats, variance: Floats) -> Floats:
    """The negative log likelihood, summed over the first axis."""
    return (residuals * residuals / variance + (np.log(variance) + _LOG_2PI)).sum(axis=0) / 2


def _steepness_bounds(settings: Settings) -> list[tuple[float, float]]:
    curve, given = settings["recruitment"], settings["steepness_prior"]
    if curve not in STEEPNESS_RANGES:
        return []
    lowest, highest = STEEPNESS_PRIOR.rising(STEEPNESS_RANGES[curve] if given == AUTO else given)
    if curve == "beverton-holt" and highest > 1:
        raise STEEPNESS_PRIOR.refusal(_("a Beverton-Holt curve's steepness cannot be above 1"))
    return [(lowest, highest)]
