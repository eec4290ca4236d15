"""ELEFAN, LBSPR and CMSY, one candidate at a time. They share no code with the methods."""

import math
import random
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import scipy

from engine.core.arrays import Floats

Ends = tuple[float, float]


def restructured(counts: Sequence[float], window: int) -> list[float]:
    caught = [at for at, count in enumerate(counts) if count]
    own, half = counts[caught[0] : caught[-1] + 1], window // 2
    padded = [*[0.0] * half, *own, *[0.0] * half]
    windows = [padded[at : at + window] for at in range(len(own))]
    ratios = [n and n * window / sum(near) for n, near in zip(own, windows, strict=True)]
    values = [one * len(ratios) / sum(ratios) - 1 for one in ratios]
    values = [
        v / 2 ** near.count(0) if v > 0 else v for v, near in zip(values, windows, strict=True)
    ]
    values[-1] = max(values[-1], 0)
    if len(values) > 1 and values[-2] < 0:
        values[-2] /= 2
    up, down = sum(v for v in values if v > 0), -sum(v for v in values if v < 0)
    values = [v if v >= 0 else 0 if v < 1e-8 - 1 else v * up / down for v in values]
    return [*[0.0] * caught[0], *values, *[0.0] * (len(counts) - 1 - caught[-1])]


def elefan_score(
    values: list[list[float]], times: Floats, edge: float, width: float, curve: Sequence[float]
) -> float:
    linf, k, anchor, amplitude, summer = curve
    explained = available = 0.0
    for sample, time in zip(values, times.tolist(), strict=True):
        starts, tops = list[int](), defaultdict[int, float](float)
        hits = defaultdict[int, list[float]](list)
        for at, value in enumerate(sample):
            starts.append(starts[-1] if at and sample[at - 1] > 0 else at)
            if value > 0:
                tops[starts[-1]] = max(tops[starts[-1]], value)
        season = math.sin(math.tau * (time - summer)) - math.sin(math.tau * (anchor - summer))
        for cohort in range(math.ceil(math.log(20) / k)):
            age = cohort + ((time - anchor) % 1 or 1) + amplitude * season / math.tau
            at = math.floor((linf * (1 - math.exp(-k * age)) - edge) / width)
            if 0 <= at < len(sample):
                explained += min(sample[at], 0)
                hits[starts[at]] += [sample[at]] * (sample[at] > 0)
        explained += sum(tops[peak] if len(own) > 1 else sum(own) for peak, own in hits.items())
        available += sum(tops.values())
    return float(10 ** (explained / available - 1))


def lbspr(midpoints: Floats, counts: Floats, linf: float, m_over_k: float) -> Floats:
    """SL50, SL95 − SL50 and F/M of one year, by the simplex. The classes must start at zero."""
    half, observed = (midpoints[1] - midpoints[0]) / 2, counts / counts.sum()

    def loss(logs: Floats) -> float:
        at_50, spread, f_over_m = np.exp(logs)
        selected = scipy.special.expit(math.log(19) * (midpoints / linf - at_50) / spread)
        z, standing = m_over_k * (1 + f_over_m * selected), np.zeros(len(midpoints))
        for x in np.linspace(-2, 2, 13):
            left = np.maximum(linf * (1 + 0.1 * x) - midpoints - half, 0)
            alive = np.cumprod((left / (left + 2 * half)) ** z)
            standing += math.exp(-x * x / 2) * (np.append(1, alive[:-1]) - alive) / z
        fitted = standing * selected / (standing @ selected)
        penalty = (
            at_50 if at_50 >= 1 else at_50**4 * (1 - at_50) ** -0.99 / scipy.special.beta(5, 0.01)
        )
        return float((1 + penalty) * counts @ np.log((observed + 1e-6) / (fitted + 1e-6)))

    mode = midpoints[counts.argmax()] / linf
    best = scipy.optimize.minimize(loss, np.log([mode, mode / 5, 0.5]), method="Nelder-Mead")
    return np.asarray(np.exp(best.x) * [linf, linf, 1])


def cmsy_pairs(
    catch: list[float], ranges: Sequence[Ends], middle_at: int, pairs: int
) -> list[Ends]:
    """The viable r and K. The ranges are those of r, K, and the first, middle and last states."""
    *drawn, start, middle, end = ranges
    dice, viable = random.Random(1), []

    def survives(r: float, capacity: float, state: float) -> bool:
        state *= dice.lognormvariate(0, 0.01)
        for year, taken in enumerate(catch[:-1], 1):
            growth = r * state * (1 - state) * min(1, 4 * state) * dice.lognormvariate(0, 0.1)
            state += growth - taken * dice.lognormvariate(0, 0.1) / capacity
            if state <= 0.01 or (year == middle_at and not middle[0] <= state <= middle[1]):
                return False
        return end[0] <= state <= end[1]

    starts = np.linspace(*start, 11).repeat(3).tolist()
    for __ in range(pairs):
        r, capacity = (low * (high / low) ** dice.random() for low, high in drawn)
        if sum(survives(r, capacity, one) for one in starts):
            viable.append((r, capacity))
    return viable
