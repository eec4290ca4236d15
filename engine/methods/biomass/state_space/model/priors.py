"""The priors, from the terms in which a biologist gives them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.core.settings import AUTO, ESTIMATE, Numbers, Settings
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.model.curve import Curve
from engine.methods.biomass.common.settings import fixed_shape
from engine.methods.biomass.state_space.settings import (
    FINAL_DEPLETION,
    INITIAL_DEPLETION,
    K_PRIOR,
    NO_PRIOR,
    R_PRIOR,
    RESILIENCE,
    RESILIENCE_CLASSES,
)
from engine.text.message import _

_NORMAL_95 = 1.6448536269514722
_ANY_DEPLETION = (0.2, 1.0)
_FISHED_DEPLETION = (0.4, 1.1)
_MSY_OVER_HIGHEST_CATCH = 0.75
_CAPACITY_SD = 1.0
_SPREADS = (0.001, 5)


@dataclass(frozen=True)
class Lognormal:
    median: float
    sd: float

    @staticmethod
    def between(low: float, high: float) -> Lognormal:
        """With 90% of its probability in this range."""
        return Lognormal(math.sqrt(low * high), math.log(high / low) / (2 * _NORMAL_95))

    def quantiles(self) -> Floats:
        """5%, 50% and 95%."""
        return self.median * np.exp(self.sd * _NORMAL_95 * np.array([-1, 0, 1]))


@dataclass(frozen=True)
class InverseGamma:
    """A prior for a variance."""

    shape: float
    scale: float

    def quantiles(self) -> Floats:
        """5%, 50% and 95%, of the standard deviation."""
        return np.sqrt(self.scale / scipy.special.gammaincinv(self.shape, [0.95, 0.5, 0.05]))

    def density(self, sd: Floats) -> Floats:
        """Of the standard deviation."""
        rate = self.scale / sd**2
        return 2 / sd * np.exp(self.shape * np.log(rate) - rate - math.lgamma(self.shape))


@dataclass(frozen=True)
class Priors:
    """`first` and `last` are for B/K. `first` has no spread if the user gave one number."""

    r: Lognormal
    capacity: Lognormal
    first: Lognormal
    last: Lognormal | None
    process: InverseGamma
    observation: InverseGamma


def priors_of(series: Series, settings: Settings) -> Priors:
    shape_m = fixed_shape(settings)
    r = _growth_prior(settings, shape_m)
    if settings[K_PRIOR.name] == AUTO:
        msy = _MSY_OVER_HIGHEST_CATCH * series.catch.max()
        typical = Curve.with_msy(msy, np.array(r.median), np.array(shape_m))
        capacity = Lognormal(float(typical.capacity), _CAPACITY_SD)
    else:
        capacity = _stated(K_PRIOR, settings)
    first, last = settings[INITIAL_DEPLETION.name], settings[FINAL_DEPLETION.name]
    automatic = _FISHED_DEPLETION if series.starts_fished else (1.0,)
    if isinstance(first, str):
        first = {AUTO: automatic, ESTIMATE: _ANY_DEPLETION}[first]
    is_fixed = len(first) <= 2 and first[0] == first[-1]
    return Priors(
        r,
        capacity,
        Lognormal(first[0], 0) if is_fixed else _ranged(INITIAL_DEPLETION, first),
        None if last == NO_PRIOR else _ranged(FINAL_DEPLETION, last),
        InverseGamma(*settings["process_prior"]),
        InverseGamma(*settings["observation_prior"]),
    )


def _growth_prior(settings: Settings, shape_m: float) -> Lognormal:
    if settings[R_PRIOR.name] != AUTO:
        return _stated(R_PRIOR, settings)
    resilience = settings[RESILIENCE.name]
    if resilience not in RESILIENCE_CLASSES:
        return _ranged(RESILIENCE, resilience)
    # A class stands for the same Fmsy = r/(1 + m) under every curve.
    __, low, high = RESILIENCE_CLASSES[resilience]
    return Lognormal.between(low * (1 + shape_m) / 2, high * (1 + shape_m) / 2)


def _ranged(setting: Numbers, ends: tuple[float, ...]) -> Lognormal:
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise setting.refusal(_("a range is two numbers, the lower first"))
    return Lognormal.between(*ends)


def _stated(setting: Numbers, settings: Settings) -> Lognormal:
    median, sd = settings[setting.name]
    if not _SPREADS[0] <= sd <= _SPREADS[1]:
        raise setting.refusal(
            _(
                "the second number is the standard deviation of the logarithm, about the same as "
                "a CV, and must be from {low} to {high}",
                low=_SPREADS[0],
                high=_SPREADS[1],
            )
        )
    return Lognormal(median, sd)
