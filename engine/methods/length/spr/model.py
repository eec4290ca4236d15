"""LBSPR with growth-type groups (Hordyk et al. 2016), and the length indicators.

Each of 13 groups grows to its own limit, L∞·(1 + CV·x). The share of a group that survives a class
is ((limit − upper edge)/(limit − lower edge))^z, where z = (M/K)·(1 + (F/M)·selection), and its
standing number there is its deaths over z. SPR is the eggs with fishing over the eggs without.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.length.common.model import ogive
from engine.text.message import verbatim

GROUPS, REACH = 13, 2
LMEAN, PMEGA = verbatim("Lmean"), verbatim("Pmega")
# A survival of zero, as a logarithm that can still be multiplied and summed.
_NONE_SURVIVE = -1e4


@dataclass(frozen=True)
class Biology:
    linf: float
    m_over_k: float
    maturity: tuple[float, float]
    cv: float = 0.1
    fecundity_exponent: float = 3


@dataclass(frozen=True)
class Lives:
    """One or more biologies on the same classes. The arrays are by biology, group and class.

    Selection takes its part in mortality at `shift` from each midpoint. A fishery is SL50,
    SL95 − SL50 and F/M along its last axis, and `which` gives its biology.
    """

    midpoints: Floats
    shift: float
    m_over_k: Floats
    log_shares: Floats
    recruits: Floats
    eggs: Floats

    @staticmethod
    def of(
        biologies: list[Biology], midpoints: Floats, shift: float = 0, groups: int = GROUPS
    ) -> "Lives":
        half, x = (midpoints[1] - midpoints[0]) / 2, np.linspace(-REACH, REACH, groups)[:, None]
        logs, eggs = [], []
        for one in biologies:
            sizes = 1 + one.cv * x
            lower, upper = (one.linf * sizes - midpoints + side for side in (half, -half))
            logs.append(np.where(upper > 0, np.log(np.abs(upper / lower)), _NONE_SURVIVE))
            eggs.append(midpoints**one.fecundity_exponent * ogive(midpoints / sizes, *one.maturity))
        ratios = np.array([one.m_over_k for one in biologies])
        return Lives(
            midpoints, shift, ratios, np.array(logs), np.exp(-(x[:, 0] ** 2) / 2), np.array(eggs)
        )

    def _standing(self, fisheries: Floats, which: Ints) -> Floats:
        selected = self._selection(fisheries, self.shift)
        z = (self.m_over_k[which, None] * (1 + fisheries[:, 2:] * selected))[:, None]
        # Exponentials far below zero are slow, and are zero anyway.
        alive = np.exp(np.maximum(np.cumsum(z * self.log_shares[which], axis=2), -60))
        return np.asarray(-np.diff(alive, axis=2, prepend=1.0) / z)

    def _selection(self, fisheries: Floats, shift: float = 0) -> Floats:
        at_50 = fisheries[:, :1]
        return ogive(self.midpoints + shift, at_50, at_50 + fisheries[:, 1:2])

    def catch_shares(self, fisheries: Floats, which: Ints) -> Floats:
        caught = (self.recruits @ self._standing(fisheries, which)) * self._selection(fisheries)
        return np.asarray(caught / np.maximum(caught.sum(axis=1, keepdims=True), 1e-300))

    def spr(self, fisheries: Floats, which: Ints) -> Floats:
        each = np.arange(len(self.m_over_k))
        fished, unfished = (
            (self._standing(one, own) * self.eggs[own]).sum(axis=2) @ self.recruits
            for one, own in ((fisheries, which), (np.tile([1.0, 1.0, 0.0], (len(each), 1)), each))
        )
        return np.asarray(fished / unfished[which])


def first_capture(midpoints: Floats, counts: Floats) -> Floats:
    """Lc: the first class that holds at least half the highest count."""
    return midpoints[(counts >= counts.max(axis=-1, keepdims=True) / 2).argmax(axis=-1)]


def mean_length(midpoints: Floats, counts: Floats, from_length: Floats) -> Floats:
    above = counts * (midpoints >= from_length[..., None])
    return np.asarray(above @ midpoints / above.sum(axis=-1))


def length_when_f_is_m(lc: Floats, biology: Biology) -> Floats:
    return (biology.linf + 2 * biology.m_over_k * lc) / (1 + 2 * biology.m_over_k)


def indicators(midpoints: Floats, counts: Floats, biology: Biology) -> dict[str, Floats]:
    """By year, as ICES's WKLIFE V defines them."""
    shares = counts / counts.sum(axis=1, keepdims=True)
    reached, lc = np.cumsum(shares, axis=1), first_capture(midpoints, counts)
    largest = np.clip(reached - 0.95, 0, shares)
    return {
        "Lc": lc,
        LMEAN: mean_length(midpoints, counts, lc),
        "LFeM": length_when_f_is_m(lc, biology),
        "L25": midpoints[(reached >= 0.25 - 1e-12).argmax(axis=1)],
        "L95": midpoints[(reached >= 0.95 - 1e-12).argmax(axis=1)],
        "Lmax5": largest @ midpoints / largest.sum(axis=1),
        PMEGA: shares[:, midpoints >= 1.1 * optimal_length(biology) - 1e-9].sum(axis=1),
    }


def optimal_length(biology: Biology) -> float:
    return 2 / 3 * biology.linf
