"""Mohn's rho, the mean absolute scaled error and the runs test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats


def mohns_rho(peeled: Sequence[float], full: Sequence[float]) -> float:
    """ρ = mean of (peeled − full)/full, each in the peel's last year. NaN if there is none."""
    errors = [(one - whole) / whole for one, whole in zip(peeled, full, strict=True) if whole > 0]
    errors = [error for error in errors if math.isfinite(error)]
    return sum(errors) / len(errors) if errors else math.nan


def mase(observed: Floats, forecast: Floats, previous: Floats) -> float:
    """MASE = mean |ln observed − ln forecast| / mean |ln observed − ln previous|."""
    naive = float(np.abs(np.log(observed / previous)).mean())
    error = float(np.abs(np.log(observed / forecast)).mean())
    return error / naive if naive > 0 else math.inf


@dataclass(frozen=True)
class RunsTest:
    count: int
    runs: int
    expected: float
    p_value: float


def runs_test(residuals: Floats) -> RunsTest:
    """The exact chance of so few runs of one sign, in a random order (Wald and Wolfowitz).

    With a signs of one kind and b of the other, of the C(a + b, a) orders 2·C(a−1, k−1)·C(b−1, k−1)
    have 2k runs, and C(a−1, k)·C(b−1, k−1) + C(a−1, k−1)·C(b−1, k) have 2k + 1.
    If all have one sign, it is the chance of that in tosses of a coin. Zeros and gaps are skipped.
    """
    signs = residuals[np.isfinite(residuals) & (residuals != 0)] > 0
    count, above = len(signs), int(signs.sum())
    below = count - above
    if not above or not below:
        return RunsTest(count, min(count, 1), (count + 1) / 2, min(0.5 ** (count - 1), 1.0))

    def orders(runs_above: int, runs_below: int) -> int:
        return math.comb(above - 1, runs_above - 1) * math.comb(below - 1, runs_below - 1)

    runs = 1 + int((signs[1:] != signs[:-1]).sum())
    as_few = sum(
        orders(total // 2, total - total // 2) + orders(total - total // 2, total // 2)
        for total in range(2, runs + 1)
    )
    return RunsTest(count, runs, 1 + 2 * above * below / count, as_few / math.comb(count, above))
