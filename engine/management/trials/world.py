"""One version of the truth, and how any procedure fares in it."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import Demand, Future, OperatingModel, simulate
from engine.management.advice.limits import Baseline
from engine.management.trials.fishery import Errors, Fishery, Past
from engine.management.trials.imitation import (
    ASSESSMENT_CORRELATION,
    LEAST_ERROR,
    ImitatedIndex,
    Retrospective,
)
from engine.management.trials.procedure import Procedure, Yardsticks, rule_of
from engine.numerics.draws import autocorrelated, log_spread

_SEED = 18
# Small enough for the catch to be in proportion to F.
_GENTLE_F = 1e-3


@dataclass(frozen=True)
class Management:
    """What is the same whatever the truth. `model` is the run that the advice rests on.

    `limit` and `usual_target` are by its draws. With no `assessment_error`, the run's own serves.
    """

    model: OperatingModel[Any]
    limit: Floats | float
    usual_target: Floats | float
    years: int
    intermediate: str | float
    percentile: float
    baseline: Baseline
    has_previous_advice: bool
    index: ImitatedIndex
    retrospective: Retrospective
    assessment_error: float | None
    catch_error: float

    def error_size(self, is_relative: bool) -> float:
        if self.assessment_error is not None:
            return self.assessment_error
        own = log_spread(_assessed_size(self.model, is_relative))
        return max(own, self.retrospective.spread, LEAST_ERROR)


@dataclass(frozen=True)
class World:
    """`limit` is the true one. `drift` is the yearly rise of every index, as a log.

    Where the `truth` is another run, the assessment goes on differing from it as it does today.
    """

    management: Management
    truth: OperatingModel[Any]
    limit: Floats | float
    is_another_run: bool = False
    drift: float = 0.0
    unreported: float = 0.0

    def future(self, procedure: Procedure) -> Future:
        """Of the years that the rule governs."""
        managed, index = self.management, self.management.index
        now = float(np.median(_start(managed.model)))
        past = Past(
            managed.baseline.value,
            managed.baseline.lately,
            index.recent,
            index.catchability * now,
            index.leads,
        )
        with np.errstate(all="ignore"):
            fishery = Fishery(self.truth, self.errors(procedure), past, managed.intermediate)
            rule = rule_of(procedure, self._yardsticks(procedure))
            return simulate(fishery, rule, managed.years + fishery.delay).from_year(fishery.delay)

    def errors(self, procedure: Procedure) -> Errors:
        """Today's assessment is the same in every future, so its first error is the draw's own."""
        managed, random = self.management, np.random.default_rng(_SEED)
        size = managed.error_size(is_relative := procedure.has_relative_target)
        today = np.log(_assessed_size(self.truth, is_relative).clip(1e-300))
        first = (np.median(today) - today) / max(log_spread(np.exp(today)), 1e-9)
        shape = managed.years + 2, len(today)
        assessment = size * autocorrelated(
            random, ASSESSMENT_CORRELATION, *shape, first.clip(-4, 4)
        )
        index = managed.index.spread * autocorrelated(random, managed.index.correlation, *shape)
        catch = managed.catch_error * (random.standard_normal(shape) - managed.catch_error / 2)
        drift = np.exp(self.drift * np.arange(shape[0]))[:, None]
        return Errors(
            assessment=(1 + managed.retrospective.bias) * drift * np.exp(assessment),
            index=drift * np.exp(index),
            survey=drift,
            catch=np.exp(catch),
            unreported=self.unreported,
        )

    def _yardsticks(self, procedure: Procedure) -> Yardsticks:
        managed, base = self.management, self.management.model
        error_size = managed.error_size(procedure.has_relative_target)
        own = Yardsticks(
            fishing=_unit(base.fmsy, procedure.has_relative_target),
            biomass=_unit(base.bmsy, procedure.has_relative_trigger),
            limit=managed.limit,
            caution=math.exp(NormalDist().inv_cdf(managed.percentile / 100) * error_size),
            closes_below_limit=base.family == "production",
            usual_target=managed.usual_target,
            last_fishing=self.truth.last_fishing,
            has_previous_advice=managed.has_previous_advice,
        )
        if not self.is_another_run:
            return own
        truth = self.truth

        def fishing_like(unit: Floats | float, is_relative: bool) -> Floats | float:
            """Gives today the same catch as the run of the advice does."""
            other = _unit(truth.fmsy, is_relative)
            return other * _gentle_catch(base, unit) / _gentle_catch(truth, other)

        def biomass_like(unit: Floats | float, is_relative: bool) -> Floats | float:
            """Gives today the same state of the stock."""
            other = _unit(truth.bmsy, is_relative)
            return other * float(np.median(_start(truth) / other) / np.median(_start(base) / unit))

        return replace(
            own,
            fishing=fishing_like(own.fishing, procedure.has_relative_target),
            biomass=biomass_like(own.biomass, procedure.has_relative_trigger),
            limit=biomass_like(own.limit, procedure.has_relative_trigger),
            usual_target=fishing_like(own.usual_target, True),
        )


def _start(model: OperatingModel[Any]) -> Floats:
    return model.observe(model.start()).biomass


def _unit(draws: Floats | None, is_relative: bool) -> Floats | float:
    return draws if is_relative and draws is not None else 1.0


def _assessed_size(model: OperatingModel[Any], is_relative: bool) -> Floats:
    """What the catch at the target is in proportion to."""
    return _start(model) * _unit(model.fmsy, is_relative)


def _gentle_catch(model: OperatingModel[Any], unit: Floats | float) -> float:
    return float(np.median(model.step(model.start(), Demand("fishing", _GENTLE_F * unit))[1].catch))
