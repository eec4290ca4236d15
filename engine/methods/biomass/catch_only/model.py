"""CMSY: the pairs of r and K that could have given the catches and still meet the priors.

P₊₁ = P + r·P·(1 − P)·min(1, 4P)·e^(0.1ε) − C·e^(0.1ε)/K,   where P = B/K
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.biomass.catch_only.data import Priors
from engine.numerics.batches import chunks

PAIRS, ENOUGH_PAIRS = 20_000, 500
_LEVELS, _TRIES, _COLLAPSED, _ERROR = 11, 3, 0.01, 0.1
# So many pairs' paths stay in the processor's cache, and are dropped this often once they fail.
_PIECE, _YEARS_BETWEEN_DROPS = 800, 4
# Each year reads its errors from a random place in one long run, which is far faster than drawing.
_ERRORS_DRAWN = 2**19


@dataclass(frozen=True)
class Paths:
    """Those that meet the start and the middle priors. `pair` numbers each one's r and K, and
    `level` its start. `end` is its state at the opening of the last year.
    """

    r: Floats
    capacity: Floats
    pair: Ints
    level: Ints
    end: Floats


@dataclass(frozen=True)
class Summary:
    """`limits` are CMSY's 95% limits. `states` are the last B/K of the paths within them."""

    r: float
    capacity: float
    msy: float
    limits: dict[str, tuple[float, float]]
    states: Floats


def surviving_paths(catch: Floats, priors: Priors, random: np.random.Generator) -> Paths:
    r, capacity = (
        np.exp(random.uniform(np.log(low), np.log(high), PAIRS))
        for low, high in (priors.r, priors.capacity)
    )
    errors = np.exp(_ERROR * random.standard_normal(_ERRORS_DRAWN, np.float32))
    starts = np.linspace(*priors.start, _LEVELS, dtype=np.float32).repeat(_TRIES)

    def error(count: int) -> Floats:
        at = int(random.random() * (_ERRORS_DRAWN - count))
        return errors[at : at + count]

    paths, ends = [], []
    for piece in chunks(PAIRS, _PIECE):
        path = np.arange(piece.start * len(starts), piece.stop * len(starts))
        rate, share = (
            one[piece].astype(np.float32).repeat(len(starts)) for one in (r, 1 / capacity)
        )
        state = np.tile(starts, piece.stop - piece.start) * error(len(path)) ** np.float32(0.1)
        for year, taken in enumerate(catch[:-1].tolist(), 1):
            growth = rate * state * (1 - state) * np.minimum(4 * state, 1) * error(len(path))
            state += growth - taken * share * error(len(path))
            # At zero nothing grows, so a path that has collapsed stays so.
            state *= state > _COLLAPSED
            if year == priors.middle_at:
                state *= (state >= priors.middle[0]) & (state <= priors.middle[1])
            if year % _YEARS_BETWEEN_DROPS == 0 or year in (priors.middle_at, len(catch) - 1):
                alive = np.flatnonzero(state > 0)
                path, rate, share, state = (
                    one.take(alive, mode="wrap") for one in (path, rate, share, state)
                )
        paths.append(path)
        ends.append(state)
    pair, level = np.divmod(np.concatenate(paths) // _TRIES, _LEVELS)
    return Paths(r[pair], capacity[pair], pair, level, np.concatenate(ends).astype(float))


def viable(paths: Paths, end: tuple[float, float]) -> Floats:
    """The rows are r, K and the last state. One path is kept for each pair and starting level."""
    inside = np.flatnonzero((paths.end >= end[0]) & (paths.end <= end[1]))
    kept = inside[np.diff((paths.pair * _LEVELS + paths.level)[inside], prepend=-1) > 0]
    return np.array([paths.r[kept], paths.capacity[kept], paths.end[kept]])


def distinct_pairs(paths: Floats) -> Floats:
    return paths[:2, np.diff(paths[0], prepend=0) != 0]


def summarised(paths: Floats) -> Summary:
    """The best r lies three quarters of the way up the range of ln r that survives."""
    logs, every = np.log(distinct_pairs(paths)), np.log(paths[:2])

    def along(share: float) -> float:
        return float(logs[0].min() + share * np.ptp(logs[0]))

    products = logs.sum(axis=0)[logs[0] >= along(0.5)]
    mean, spread = float(products.mean()), float(products.std())
    centres = {"r": along(0.75), "K": mean - along(0.75), "MSY": mean - np.log(4)}
    reaches = {
        "r": along(0.9875) - along(0.75),
        "K": along(0.75) - along(0.5125) + spread,
        "MSY": 1.96 * spread,
    }
    inside = (np.abs(every[0] - centres["r"]) <= reaches["r"]) & (
        np.abs(every[1] - centres["K"]) <= reaches["K"]
    )
    limits = {
        name: (float(np.exp(centre - reaches[name])), float(np.exp(centre + reaches[name])))
        for name, centre in centres.items()
    }
    r, capacity, msy = np.exp(list(centres.values())).tolist()
    return Summary(r, capacity, msy, limits, paths[2, inside] if inside.any() else paths[2])
