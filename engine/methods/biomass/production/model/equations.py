"""The observation-error production model: its residuals and their exact derivatives, in batches.

The parameters are ln MSY, ln r, the first year's ln(B/K) and ln(1 + m), less those that the
settings fix. An index value's residual is ln I − ln q − ln B, where ln q is the weighted mean of
ln(I/B) or, for absolute loss, its weighted median.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.settings import Settings
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.fit import Histories
from engine.methods.biomass.common.model.curve import Curve
from engine.methods.biomass.common.model.dynamics import (
    Continuous,
    Discrete,
    Dynamics,
    Year,
    run_through,
)
from engine.methods.biomass.common.settings import known_catchabilities, timings
from engine.methods.biomass.production.model.limits import DEPLETION, EXPONENT, R, limits_of
from engine.numerics.batches import Batch

FEWEST_SPARE_VALUES = 2
# The weights that make walls of a catch that cannot be taken, and of the limits on K.
_SHORTFALL_WEIGHT = 30.0
_CAPACITY_WEIGHT = 300.0
# Where 1% more fishing adds less than this share of catch, the catch is at its greatest.
_LEAST_GAIN = 1e-4


@dataclass(frozen=True)
class Cases(Batch):
    """Data to fit, a row for each: ln I and weights by observation, and which years count."""

    log_values: Floats
    weights: Floats
    counted: Mask


@dataclass(frozen=True)
class Derivatives:
    """Of ln B at each observation, the total shortfall and ln K, by case and parameter.

    Those of x at each year's start, at its end and for its mean are by year, parameter and case.
    """

    seen: Floats
    shortfall: Floats
    capacity: Floats
    x: Floats
    end: Floats
    mean: Floats


@dataclass(frozen=True)
class Run:
    """By year and member of the batch. `shortfall` is ln(catch asked/catch taken)."""

    curve: Curve
    start: Floats
    year: Year
    mean: Floats
    shortfall: Floats


class Model:
    def __init__(self, series: Series, settings: Settings) -> None:
        continuous = self.is_continuous = settings["time"] == "continuous"
        self.series, self.settings = series, settings
        self.dynamics: Dynamics = (Continuous if continuous else Discrete)(settings["max_fishing"])
        self.absolute = settings["loss"] == "absolute"
        self.limits = limits_of(series, settings)
        self.known_log_q = np.log(known_catchabilities(series, settings))
        self._penalty = self.scale(np.array(settings["depletion_penalty"]))
        # Each index sees a blend of x at the year's start, at its end and on average.
        self._blend = np.array(
            [
                [0, 0, 1] if share is None else [1 - share, share, 0]
                for share in timings(series, settings, "mean" if continuous else "start")
            ],
            dtype=float,
        )

    @property
    def fishing_kind(self) -> str:
        return "fishing-mortality" if self.is_continuous else "harvest-rate"

    @property
    def freedom(self) -> int:
        """The index values less the numbers that are estimated from them."""
        catchabilities = int(np.isnan(self.known_log_q).sum())
        return len(self.series.observations) - catchabilities - self.limits.estimated

    @property
    def parameter_count(self) -> int:
        return len(self.limits.free)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.limits.low[self.limits.free], self.limits.high[self.limits.free]

    @property
    def single(self) -> Model:
        """The model that runs from the first year alone, as a grid of parameters needs."""
        return self

    def started(self, parameters: Floats) -> Floats:
        """This model's parameters, from those of `single`."""
        return parameters

    def corrected(self, parameters: Floats, cases: Cases, is_free: Mask) -> Floats:
        """The nearest parameters for which the model's equation holds."""
        return parameters

    def amplification(self, parameters: Floats) -> Floats:
        """By case: the most that a small change in one parameter changes any year's ln B."""
        counted = np.ones((len(parameters), len(self.series)), bool)
        return np.abs(self._derivatives(self._run(parameters), counted).x).max(axis=(0, 1))

    def residuals(self, parameters: Floats, cases: Cases) -> Floats:
        """By case: the weighted residuals of the observations, and then three penalties."""
        return self._residuals(self._run(parameters), cases)

    def linearised(self, parameters: Floats, cases: Cases) -> tuple[Floats, Floats]:
        """The residuals and their derivatives.

        A median has no useful derivative, so for absolute loss each ln q follows the parameters
        as one of its own, whose value is never used.
        """
        run = self._run(parameters)
        return self._linearised(run, self._derivatives(run, cases.counted), cases)

    def _linearised(self, run: Run, of: Derivatives, cases: Cases) -> tuple[Floats, Floats]:
        of_biomass = of.seen
        seen, scale = self.series.observations, self.scale(cases.weights)[:, None]
        members = seen.members * np.isnan(self.known_log_q)
        residuals = self._residuals(run, cases)
        count = self.parameter_count
        jacobian = np.zeros(
            (len(residuals), count + self.absolute * members.shape[1], residuals.shape[1])
        )
        if self.absolute:
            jacobian[:, count:, :-3] = -members.T * scale
        else:
            shares = self._shares(cases.weights)[:, None]
            flat = (of_biomass * shares).reshape(-1, len(seen))
            of_biomass -= (flat @ members @ members.T).reshape(of_biomass.shape)
        jacobian[:, :count, :-3] = -of_biomass * scale
        jacobian[:, :count, -3] = _SHORTFALL_WEIGHT * of.shortfall
        jacobian[:, :count, -2] = _CAPACITY_WEIGHT * of.capacity * (residuals[:, -2:-1] != 0)
        jacobian[:, : len(self.limits.free), -1] = (
            self._penalty * (self.limits.free == DEPLETION) * (residuals[:, -1:] > 0)
        )
        return residuals, jacobian

    def histories(self, parameters: Floats, cases: Cases) -> Histories:
        run = self._run(parameters)
        log_q = self._log_q(cases.log_values - self._log_biomass_seen(run), cases.weights).T
        blended = np.tensordot(self._blend, np.array([run.start, run.year.end, run.mean]), axes=1)
        return Histories(
            run.curve,
            run.curve.capacity * np.exp(np.vstack([run.start, run.year.end[-1]])),
            run.year.fishing,
            np.exp(log_q),
            run.curve.capacity * np.exp(log_q[:, None] + blended),
        )

    def shortfall(self, parameters: Floats) -> Floats:
        """By year and case: above 0 where the stock could not supply the catch."""
        return self._run(parameters).shortfall

    def exhausted(self, parameters: Floats) -> Mask:
        """By year and case: whether the catch is the most that any F could take.

        A fast-growing stock has such a greatest catch, since a higher F leaves fewer fish to grow.
        """
        run = self._run(parameters)
        harder = self.dynamics.under_fishing(run.curve, run.start, 1.01 * run.year.fishing)
        return harder.taken < (1 + _LEAST_GAIN) * run.year.taken

    def scale(self, weights: Floats) -> Floats:
        """What a residual is multiplied by to give it this weight in the loss."""
        return weights if self.absolute else np.sqrt(weights)

    def _run(self, parameters: Floats) -> Run:
        curve, first = self.limits.curve(parameters), self.limits.complete(parameters)[:, DEPLETION]
        catches = self.series.catch[:, None] / curve.capacity
        start, year = self._years(parameters, curve, first, catches)
        shortfall = np.log(np.divide(catches, year.taken, np.ones_like(start), where=catches > 0))
        return Run(curve, start, year, self.dynamics.log_mean(curve, start, year), shortfall)

    def _years(
        self, parameters: Floats, curve: Curve, first: Floats, catches: Floats
    ) -> tuple[Floats, Year]:
        return run_through(self.dynamics, curve, first, catches)

    def _carried(self, direct: Floats, by_start: Floats) -> tuple[Floats, Floats]:
        """The derivatives of x at each year's start and at its end, by the chain rule."""
        of_x = np.concatenate([np.zeros_like(direct[:1]), direct])
        of_x[0] = (self.limits.free == DEPLETION)[:, None]
        for time, carried in enumerate(by_start):
            of_x[time + 1] += carried * of_x[time]
        return of_x, of_x[1:]

    def _seen(self, start: Floats, end: Floats, mean: Floats) -> Floats:
        """From arrays by year to one by observation."""
        seen = self.series.observations
        blend = self._blend[seen.index].T.reshape(3, -1, *[1] * (start.ndim - 1))
        parts = zip(blend, (start, end, mean), strict=True)
        return np.asarray(sum(share * part[seen.time] for share, part in parts if share.any()))

    def _log_biomass_seen(self, run: Run) -> Floats:
        return (self._seen(run.start, run.year.end, run.mean) + np.log(run.curve.capacity)).T

    def _shares(self, weights: Floats) -> Floats:
        """Each observation's share of its index's weight."""
        seen = self.series.observations
        return weights / np.maximum(weights @ seen.members, 1e-300)[:, seen.index]

    def _log_q(self, log_ratios: Floats, weights: Floats) -> Floats:
        members, shares = self.series.observations.members, self._shares(weights)
        if self.absolute:
            medians = [_median(log_ratios[:, own], shares[:, own]) for own in members.T > 0]
            log_q = np.column_stack(medians)
        else:
            log_q = (log_ratios * shares) @ members
        return np.where(np.isnan(self.known_log_q), log_q, self.known_log_q)

    def _residuals(self, run: Run, cases: Cases) -> Floats:
        log_ratios = cases.log_values - self._log_biomass_seen(run)
        log_q = self._log_q(log_ratios, cases.weights)[:, self.series.observations.index]
        log_capacity = np.log(run.curve.capacity)
        penalties = np.broadcast_arrays(
            _SHORTFALL_WEIGHT * (run.shortfall.T * cases.counted).sum(axis=1),
            _CAPACITY_WEIGHT * (log_capacity - np.clip(log_capacity, *self.limits.capacity)),
            self._penalty * np.maximum(run.start[0], 0),
        )
        return np.column_stack([(log_ratios - log_q) * self.scale(cases.weights), *penalties])

    def _derivatives(self, run: Run, counted: Mask) -> Derivatives:
        free, shape_m = self.limits.free, run.curve.shape_m
        by_year = self.dynamics.derivatives(
            run.curve, run.start, run.year, run.shortfall, EXPONENT in free
        )
        ones = np.ones_like(shape_m)
        by_shape = (1 + shape_m) * (shape_m - np.log1p(shape_m)) / shape_m**2
        of_capacity = np.zeros((self.parameter_count, len(ones)))
        of_capacity[: len(free)] = np.array([ones, -ones, 0 * ones, by_shape])[free]

        def direct(partials: Floats) -> Floats:
            """A year's derivatives with its starting biomass held, by year, parameter and case."""
            total = partials[1][:, None] * of_capacity
            if R in free:
                total[:, np.searchsorted(free, R)] += partials[2]
            if EXPONENT in free:
                total[:, len(free) - 1] += partials[3] * (1 + shape_m)
            return total

        of_x, of_end = self._carried(direct(by_year.end), by_year.end[0])

        def whole(partials: Floats) -> Floats:
            return direct(partials) + partials[0][:, None] * of_x[:-1]

        of_mean = whole(by_year.mean) if self._blend[:, 2].any() else of_end
        of_biomass = self._seen(of_x[:-1], of_end, of_mean) + of_capacity
        of_shortfall = np.zeros_like(of_capacity)
        if run.shortfall.any():
            of_shortfall = (whole(by_year.shortfall) * counted.T[:, None]).sum(axis=0)
        seen = np.ascontiguousarray(of_biomass.T)
        return Derivatives(seen, of_shortfall.T, of_capacity.T, of_x, of_end, of_mean)


def observed_case(series: Series, settings: Settings) -> Cases:
    """A value weighs its index's weight, times its own, over se² + added_se² if any has an se."""
    seen = series.observations
    of_index = np.array([settings["weights"].get(index.name, 1.0) for index in series.indices])
    weights = seen.weight * of_index[seen.index]
    if np.isfinite(seen.se).any():
        se = np.where(np.isnan(seen.se), np.nanmedian(seen.se), seen.se)
        variance = np.maximum(se**2 + settings["added_se"] ** 2, 1e-8)
        weights = weights / (np.sqrt(variance) if settings["loss"] == "absolute" else variance)
    counted = np.ones((1, len(series)), bool)
    return Cases(seen.log_value[None], (weights / weights.mean())[None], counted)


def _median(values: Floats, shares: Floats) -> Floats:
    """By row. Where the weight splits evenly, it is midway between the two middle values."""
    order = np.argsort(values, axis=1)
    ascending, rows = np.take_along_axis(values, order, axis=1), np.arange(len(values))
    below = np.take_along_axis(shares, order, axis=1).cumsum(axis=1)
    lower, upper = (np.argmax(below > 0.5 + margin, axis=1) for margin in (-1e-9, 1e-9))
    return (ascending[rows, lower] + ascending[rows, upper]) / 2
