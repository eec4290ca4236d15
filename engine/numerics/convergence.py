"""Whether Markov chains agree, and how many independent draws they are worth.

The measures are those of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021),
Rank-normalization, folding, and localization. Draws are of one quantity, by iteration and chain.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from engine.core.arrays import Floats

_FEWEST_ITERATIONS = 4
_TAILS = (0.05, 0.95)


@dataclass(frozen=True)
class Convergence:
    """All are NaN where they cannot be measured: too few draws, or draws that never vary."""

    rhat: float = math.nan
    bulk_ess: float = math.nan
    tail_ess: float = math.nan

    @property
    def ess(self) -> float:
        return min(self.bulk_ess, self.tail_ess)


def convergence(draws: Floats) -> Convergence:
    """The rank-normalised split R-hat, and the effective sizes of the bulk and the tails."""
    if len(draws) < _FEWEST_ITERATIONS or np.isnan(draws).any() or draws.min() == draws.max():
        return Convergence()
    halves = _split(draws)
    scores = _normal_scores(halves)
    with np.errstate(all="ignore"):
        folded = _normal_scores(np.abs(halves - np.median(halves)))
        return Convergence(
            rhat=float(np.fmax(_rhat(scores), _rhat(folded))),
            bulk_ess=_effective_size(scores),
            tail_ess=min(_effective_size(1.0 * (halves <= q)) for q in np.quantile(draws, _TAILS)),
        )


def _split(draws: Floats) -> Floats:
    """A row for each half of each chain, so that a drifting chain disagrees with itself."""
    half = len(draws) // 2
    return np.ascontiguousarray(np.concatenate([draws[:half].T, draws[-half:].T]))


def _normal_scores(values: Floats) -> Floats:
    flat = values.ravel()
    order = np.argsort(flat)
    ascending = flat[order]
    edges = np.flatnonzero(np.concatenate([[True], ascending[1:] != ascending[:-1], [True]]))
    # Rejected moves make ties, which share their mean rank: a whole number of halves.
    halves_above_first_rank = edges[:-1] + edges[1:] - 1
    scores = np.empty(flat.size)
    scores[order] = np.repeat(_score_table(flat.size)[halves_above_first_rank], np.diff(edges))
    return scores.reshape(values.shape)


@lru_cache(maxsize=1)
def _score_table(count: int) -> Floats:
    ranks = 1 + np.arange(2 * count - 1) / 2
    return scipy.special.ndtri((ranks - 3 / 8) / (count + 1 / 4))


def _variances(chains: Floats) -> tuple[np.floating, np.floating]:
    """Within the chains, and of all draws together."""
    length = chains.shape[1]
    within = chains.var(axis=1, ddof=1).mean()
    return within, within * (length - 1) / length + chains.mean(axis=1).var(ddof=1)


def _rhat(chains: Floats) -> float:
    within, pooled = _variances(chains)
    return float(np.sqrt(pooled / within))


def _effective_size(chains: Floats) -> float:
    """The number of draws over the autocorrelation time, by Geyer's initial monotone sequence."""
    within, pooled = _variances(chains)
    if pooled == 0:
        return float(chains.size)
    correlations = 1 - (within - _mean_autocovariance(chains)) / pooled
    correlations[0] = 1
    pair_count = max((len(correlations) - 1) // 2, 1)
    pairs = correlations[: 2 * pair_count].reshape(-1, 2).sum(axis=1)
    used = int(np.argmax(pairs <= 0)) if (pairs <= 0).any() else pair_count - 1
    time = -1 + 2 * np.minimum.accumulate(pairs[:used]).sum() + max(correlations[2 * used], 0)
    return float(chains.size / max(time, 1 / math.log10(chains.size)))


def _mean_autocovariance(chains: Floats) -> Floats:
    length = chains.shape[1]
    padded = 64 * math.ceil(2 * length / 64)
    spectrum = np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=0)
    return np.fft.irfft(power, padded)[:length] / length
