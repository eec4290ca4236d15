"""What follows from the best parameters: standard errors, draws, residuals and weights."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.stock import Trajectory
from engine.methods.age.common.fit.history import trajectories
from engine.methods.age.common.model.population import HIGHEST_F, Fit, Population
from engine.methods.age.common.projection.state import DRAWS
from engine.methods.age.state_space.data.fleets import FleetData
from engine.methods.age.state_space.model.equations import Model
from engine.methods.age.state_space.model.parameters import ERROR_KINDS
from engine.numerics import inference
from engine.numerics.draws import log_normal_ends
from engine.numerics.laplace import Laplace
from engine.numerics.log_sums import LogSums
from engine.tables.table import fingerprint

# A draw further than this from the estimate, in logs, could only overflow.
_WIDEST_DRAW = 15.0


@dataclass(frozen=True)
class Findings:
    """`free` marks the parameters that lie on no bound, and so have a standard error."""

    model: Model
    uncertainty: inference.Uncertainty
    free: Mask
    seed: int

    @property
    def data(self) -> FleetData:
        return self.model.data

    @property
    def best(self) -> Laplace:
        return self.uncertainty.fit

    @property
    def at_floor(self) -> Mask:
        own = self.model.parameters
        return own.of_kind(*ERROR_KINDS) & (self.best.parameters <= own.low)

    @property
    def row_errors(self) -> Floats:
        """The standard deviation of each row's error."""
        return np.exp(self.best.parameters[self.model.parameters.errors])

    @property
    def aic(self) -> float:
        return 2 * (self.best.value + len(self.model.parameters))

    @property
    def likelihood_of(self) -> str:
        """The first states have a flat prior, so their number changes the likelihood's scale."""
        names = [one.cells for one in self.data.fleets]
        values = np.nan_to_num(self.data.values).tobytes().hex()
        return fingerprint(names, values, self.model.parameters.state_count)

    @cached_property
    def fit(self) -> Fit:
        return fit_of(self.data, self.model, self.best)

    @cached_property
    def log_errors(self) -> dict[str, Floats]:
        """By total and year, the standard error of its log."""
        errors = self.uncertainty.standard_errors(self._totals.jacobian)
        return dict(zip(self.model.reported[0], errors.T, strict=True))

    @cached_property
    def yearly(self) -> dict[str, Trajectory]:
        paths = trajectories(self.data.cohort, self.fit.population)
        return {name: self._with_interval(name, path) for name, path in paths.items()}

    @cached_property
    def catch(self) -> Trajectory:
        """What the model says was really caught, in weight."""
        cohort = self.data.cohort
        values = np.exp(self._totals.value[:, self.model.reported[0].index("catch")])
        path = Trajectory.of("catch", cohort.biomass_unit, cohort.years, values)
        return self._with_interval("catch", path).up_to(cohort.last_catch_year)

    @cached_property
    def catch_as_reported(self) -> tuple[Floats, Floats]:
        """By year, the reported and the fitted weight of the catches that the model was given."""
        cohort, fleet = self.data.cohort, self.data.fleets[0]
        weights = cohort.catch_weight[:, fleet.ages - cohort.ages[0]] * np.isfinite(fleet.values)
        fitted = self.predicted[0]
        return np.nansum(fleet.values * weights, axis=1), (fitted * weights).sum(axis=1)

    @cached_property
    def replicates(self) -> Population:
        states = self.best.mode.states
        draws = self.uncertainty.draws(DRAWS, np.random.default_rng([self.seed, 1]))
        drawn = self.model.population(draws.clip(states - _WIDEST_DRAW, states + _WIDEST_DRAW))
        return replace(drawn, fishing=np.minimum(drawn.fishing, HIGHEST_F))

    @cached_property
    def predicted(self) -> list[Floats]:
        """By fleet, year and age."""
        return predictions(self.model, self.best)

    @cached_property
    def one_step_ahead(self) -> list[Floats]:
        """The residuals by fleet, year and age."""
        residuals = inference.one_step_ahead_residuals(self.best.mode)
        return [residuals[:, place] for place in self.data.places]

    @cached_property
    def process_residuals(self) -> Floats:
        return inference.process_residuals(self.best, np.random.default_rng([self.seed, 2]))

    @cached_property
    def weights(self) -> Floats:
        """In the last spawning biomass: each fleet's share of the weight of all the data."""
        gradient = np.zeros_like(self.best.mode.states)
        gradient[-1] = self._totals.jacobian[-1, self.model.reported[0].index("ssb")]
        observed = inference.weights_in(self.best, gradient)[gradient.shape[1] :]
        return np.array([observed[place].sum() for place in self.data.places]) / observed.sum()

    @cached_property
    def _totals(self) -> LogSums:
        return self.model.reported[1].at(self.best.mode.states)

    def _with_interval(self, name: str, path: Trajectory) -> Trajectory:
        low, high = log_normal_ends(path.value, self.log_errors[name])
        return replace(path, low=low, high=high)


def predictions(model: Model, best: Laplace) -> list[Floats]:
    """By fleet, year and age. An age with no values has none, since nothing tells its q."""
    logs = best.mode.predicted[:, model.parameters.state_count :]
    values = np.where(np.isfinite(model.data.values).any(axis=0), np.exp(logs), np.nan)
    return [values[:, place] for place in model.data.places]


def fit_of(whole: FleetData, model: Model, best: Laplace) -> Fit:
    """In the form that the age methods share, for each of the `whole` data's surveys."""
    indices = []
    for fleet, values in zip(whole.surveys, predictions(model, best)[1:], strict=True):
        by_age = np.full((len(values), len(whole.cohort.ages)), np.nan)
        if fleet.is_by_age:
            by_age[:, fleet.ages - whole.cohort.ages[0]] = values
        indices.append(by_age if fleet.is_by_age else values)
    return Fit(model.population(best.mode.states), predicted=tuple(indices))
