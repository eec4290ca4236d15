"""The range within which each parameter is sought."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.settings import AUTO, ESTIMATE, Numbers, Settings
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.model.curve import Curve, shape_of
from engine.methods.biomass.common.settings import fixed_shape
from engine.methods.biomass.production.settings import K_RANGE, MSY_RANGE, PEAK_RANGE, R_RANGE
from engine.text.message import _

MSY, R, DEPLETION, EXPONENT = range(4)

_MSY_OVER_HIGHEST_CATCH = np.array([0.001, 20])
# Above r = 2 the discrete model swings about K, and would fit the noise with its swings.
_GROWTH_RATES = {"discrete": (0.01, 2.0), "continuous": (0.01, 4.0)}
_DEPLETIONS = (0.02, 1.5)
_AT_A_LIMIT = 1e-4


@dataclass(frozen=True)
class Limits:
    """Of ln MSY, ln r, the first ln(B/K) and ln(1 + m), and of ln K, which follows from them.

    `automatic` says which of the four the user has left to the program.
    """

    low: Floats
    high: Floats
    capacity: tuple[float, float]
    automatic: tuple[bool, ...]

    @cached_property
    def free(self) -> Ints:
        """The parameters that a search carries. MSY is always among them, even when it is fixed."""
        return np.flatnonzero((self.low < self.high) | (np.arange(4) == MSY))

    @property
    def estimated(self) -> int:
        return int((self.low < self.high).sum()) - (self.capacity[0] == self.capacity[1])

    def complete(self, parameters: Floats) -> Floats:
        """All four, from the free ones."""
        whole = np.tile(self.low, (len(parameters), 1))
        whole[:, self.free] = parameters[:, : len(self.free)]
        return whole

    def curve(self, parameters: Floats) -> Curve:
        log_msy, log_r, __, log_exponent = self.complete(parameters).T
        return Curve.with_msy(np.exp(log_msy), np.exp(log_r), np.expm1(log_exponent))

    def reached(self, parameters: Floats) -> tuple[Mask, Mask]:
        """By case, which of the four have run to their lower limits, and which to their upper."""
        whole, is_free = self.complete(parameters), self.low < self.high
        at_low, at_high = whole < self.low + _AT_A_LIMIT, whole > self.high - _AT_A_LIMIT
        return at_low & is_free, at_high & is_free

    def holds_capacity(self, parameters: Floats) -> bool:
        """Whether one fit's K is fixed, or has run to a limit."""
        least, most = self.capacity
        log_capacity = np.log(self.curve(parameters[None]).capacity[0])
        return not least + _AT_A_LIMIT < log_capacity < most - _AT_A_LIMIT


def limits_of(series: Series, settings: Settings) -> Limits:
    depletion = settings["initial_depletion"]
    if settings["shape"] == "pella-tomlinson" and settings["peak"] == ESTIMATE:
        shapes = [shape_of(peak) for peak in _ends(PEAK_RANGE, settings, ())]
    else:
        shapes = [fixed_shape(settings)] * 2
    ends = [
        _ends(MSY_RANGE, settings, tuple(_MSY_OVER_HIGHEST_CATCH * series.catch.max())),
        _ends(R_RANGE, settings, _GROWTH_RATES[settings["time"]]),
        _DEPLETIONS if depletion == ESTIMATE else (depletion, depletion),
        np.add(shapes, 1),
    ]
    low, high = np.log(np.array(ends)).T
    least, most = np.log(_ends(K_RANGE, settings, (1e-300, 1e300)))
    automatic = (settings[MSY_RANGE.name] == AUTO, settings[R_RANGE.name] == AUTO, True, False)
    return Limits(low, high, (least, most), automatic)


def _ends(setting: Numbers, settings: Settings, automatic: tuple[float, ...]) -> tuple[float, ...]:
    ends = automatic if settings[setting.name] == AUTO else settings[setting.name]
    if ends[0] > ends[1]:
        raise setting.refusal(_("give the lowest value first"))
    return ends
