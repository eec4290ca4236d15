"""Fits curves of recruits on spawners to resampled pairs, to show what the record leaves open."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.operating import CURVES, LIKELIEST

_SIZES_TRIED = 600
# The smooth curves may bend far outside the record. The hockey stick's likelihood is flat there.
_REACH_OF_SMOOTH_CURVES = 100
_MOST_AUTOCORRELATION = 0.95


@dataclass(frozen=True)
class RecruitCurves:
    """ln R = ln a + g(S/b) + ε, by replicate. `kind` is a place in `CURVES`.

    g(x) is ln min(x, 1) for the hockey stick, ln(x/(1 + x)) for Beverton–Holt, and ln x − x for
    Ricker. `spread` is the standard deviation of ε.
    """

    kind: Ints
    log_a: Floats
    size: Floats
    spread: Floats
    autocorrelation: Floats

    def log_recruits(self, spawners: Floats) -> Floats:
        """The replicates are along the last axis."""
        return self.log_a + _shape(self.kind, spawners / self.size)


def resampled_curves(
    spawners: Floats, recruits: Floats, curve: str, count: int, random: np.random.Generator
) -> RecruitCurves:
    """Each is the best of a grid of b, since the hockey stick's likelihood has local optima."""
    names = list(CURVES)
    kinds = range(len(names)) if curve == LIKELIEST else [names.index(curve)]
    reaches = [_REACH_OF_SMOOTH_CURVES if kind else 1 for kind in kinds]
    sizes = np.concatenate(
        [np.geomspace(spawners.min() / one, spawners.max() * one, _SIZES_TRIED) for one in reaches]
    )
    tried, pairs = np.repeat(kinds, _SIZES_TRIED), len(spawners)
    left = np.log(recruits) - _shape(tried[:, None], spawners / sizes[:, None])
    weights = random.multinomial(pairs, np.full(pairs, 1 / pairs), count) / pairs
    means = weights @ left.T
    variances = weights @ (left**2).T - means**2
    # Where a resample cannot tell two sizes apart, the larger is the cautious one.
    best = len(sizes) - 1 - variances.round(10)[:, ::-1].argmin(axis=1)
    each = np.arange(count)
    earlier, later = (
        one - one.mean(axis=1, keepdims=True) for one in (left[best, :-1], left[best, 1:])
    )
    scale = np.sqrt((earlier**2).sum(axis=1) * (later**2).sum(axis=1)).clip(1e-12)
    return RecruitCurves(
        kind=tried[best],
        log_a=means[each, best],
        size=sizes[best],
        spread=np.sqrt(variances[each, best].clip(0)),
        autocorrelation=np.clip(
            (earlier * later).sum(axis=1) / scale, -_MOST_AUTOCORRELATION, _MOST_AUTOCORRELATION
        ),
    )


def _shape(kind: Ints, ratio: Floats) -> Floats:
    log_ratio = np.log(np.maximum(ratio, 1e-30))
    if not kind.any():
        return np.minimum(log_ratio, 0)
    return log_ratio - np.choose(kind, (np.maximum(log_ratio, 0), np.log1p(ratio), ratio))
