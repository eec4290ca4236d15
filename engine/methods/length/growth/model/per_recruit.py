"""Yield and spawners per recruit, by length (Thompson and Bell 1934; Sparre and Venema 1998).

With H = ((L∞ − lower edge)/(L∞ − upper edge))^(M/2K), the share that survives a class is
(1/H − F/Z)/(H − F/Z), and none survives the last. The mean number in a class is its deaths over Z.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats

_HALVINGS = 22


@dataclass(frozen=True)
class Population:
    """Classes run along the last axis of each array, and the other axes broadcast.

    `growth` is H, and `selection` is F where the multiplier is 1.
    """

    growth: Floats
    m: Floats
    selection: Floats
    weight: Floats
    maturity: Floats

    @staticmethod
    def of(
        edges: Floats,
        linf: Floats,
        k: Floats,
        m: Floats,
        selection: Callable[[Floats], Floats],
        weight: Callable[[Floats], Floats],
        maturity: Callable[[Floats], Floats],
    ) -> "Population":
        """The last class runs from the last of the lower `edges` to L∞."""
        upper = np.concatenate([edges[..., 1:], linf + 0 * edges[..., :1]], axis=-1)
        middle = (edges + upper) / 2
        growth = ((linf - edges) / np.maximum(linf - upper, 1e-300)) ** (m / (2 * k))
        growth[..., -1] = np.inf
        return Population(growth, m, selection(middle), weight(middle), maturity(middle))

    def numbers(self, multiplier: Floats) -> Floats:
        fishing = multiplier[..., None] * self.selection
        total = fishing + self.m
        share = fishing / total
        # Jones's approximation turns negative when F is high.
        survival = np.maximum((1 / self.growth - share) / (self.growth - share), 0)
        leaving = np.cumprod(survival, axis=-1)
        entering = np.concatenate([np.ones_like(leaving[..., :1]), leaving[..., :-1]], axis=-1)
        return np.asarray((entering - leaving) / total)

    def yields(self, multiplier: Floats) -> Floats:
        return multiplier * (self.numbers(multiplier) * self.selection * self.weight).sum(axis=-1)

    def spr(self, multiplier: Floats) -> Floats:
        fished, unfished = (
            (self.numbers(one) * self.weight * self.maturity).sum(axis=-1)
            for one in (multiplier, np.zeros((1,) * multiplier.ndim))
        )
        return np.asarray(fished / unfished)

    def where_slope_is(self, share: float, most: Floats) -> Floats:
        """Where yield rises at this share of its first rate: 0.1 for F0.1, and 0 for Fmax."""
        step = 1e-5 * most
        first = self.yields(1e-3 * step) * 1e3
        return first_below(
            lambda at: self.yields(at + step) - self.yields(at - step) - 2 * share * first, most
        )

    def where_spr_is(self, target: float, most: Floats) -> Floats:
        return first_below(lambda at: self.spr(at) - target, most)


def first_below(falling: Callable[[Floats], Floats], most: Floats) -> Floats:
    """Where a falling function reaches zero, by halving. Infinite if that is beyond `most`."""
    low, high = np.zeros_like(most), most
    for __ in range(_HALVINGS):
        middle = (low + high) / 2
        is_above = falling(middle) > 0
        low, high = np.where(is_above, middle, low), np.where(is_above, high, middle)
    return np.where(high < most, (low + high) / 2, np.inf)
