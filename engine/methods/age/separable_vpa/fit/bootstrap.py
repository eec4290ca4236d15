"""Intervals, from refits to made-up data: the fitted values times resampled residuals."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.methods.age.common.model.population import Population, survey_residuals, totals
from engine.methods.age.separable_vpa.fit.estimation import Estimation
from engine.methods.age.separable_vpa.fit.search import descend
from engine.methods.age.separable_vpa.model.equations import Model, Samples, Trials
from engine.text.message import _

_AT_ONCE = 25


def bootstrap(
    found: Estimation, count: int, seed: int, progress: Progress
) -> tuple[Trials, Population]:
    """The replicates that have a solution.

    Each estimates afresh what the fit did, and falls back on more shrinkage as the fit would.
    """
    model, random = found.model, np.random.default_rng(seed)
    samples = _samples(found, count, random)
    spares = [model.shrunk(shrinkage) for shrinkage in found.untried_shrinkages]
    parts = []
    for first in range(0, count, _AT_ONCE):
        progress.report(first / count, _("Working out the intervals"))
        rows = np.arange(first, min(first + _AT_ONCE, count))
        trials = _refits(found, model, samples[rows])
        for spare in spares:
            if len(failed := np.flatnonzero(~trials.solved)):
                trials = trials.replaced(failed, _refits(found, spare, samples[rows[failed]]))
        parts.append(trials)
    trials = Trials.joined(parts)
    solved = np.flatnonzero(trials.solved)
    populations = model.population(trials[solved], samples[solved])
    if len(solved):
        populations = _centred(found, populations)
    return trials[solved], populations


def _centred(found: Estimation, populations: Population) -> Population:
    """Noise in logs inflates a sum over ages. The fit has had that once; do not add it again."""
    data = found.model.data
    best, drawn = totals(data, found.fit.population), totals(data, populations)

    def factor(own: Floats, draws: Floats) -> Floats:
        return np.asarray(np.nan_to_num(own / np.median(draws, axis=0), nan=1)[:, None])

    numbers = populations.numbers * factor(best.ssb, drawn.ssb)
    fishing = populations.fishing * factor(best.fbar, drawn.fbar)
    return replace(populations, numbers=numbers, fishing=fishing)


def _refits(found: Estimation, model: Model, samples: Samples) -> Trials:
    start = found.best[[0] * len(samples.catch)]
    if found.is_searched:
        return descend(model, found.surface, start, samples)
    return model.trials(start.points, start.unknowns, samples)


def _samples(found: Estimation, count: int, random: np.random.Generator) -> Samples:
    data = found.model.data
    indices = [
        survey.index * np.exp(_survey_noise(residuals, count, random) - residuals)
        for survey, residuals in zip(data.surveys, survey_residuals(data, found.fit), strict=True)
        if any(survey is tuned for tuned in found.model.surveys)
    ]
    return Samples(_catches(found, count, random), tuple(indices))


def _catches(found: Estimation, count: int, random: np.random.Generator) -> Floats:
    """Each age draws from its own residuals, widened for the factors that were fitted to them.

    The catches that size the cohorts have no residual but are no more exact, so they get noise too.
    The model holds their g at 1, which nature does not, so they also get a g from another cohort.
    """
    data, layout = found.model.data, found.model.layout
    widening = np.sqrt(layout.fitted.sum() / (layout.fitted.sum() - layout.free_factors))
    catch = np.repeat(data.catch[None], count, axis=0)
    catch[..., : data.true_ages] *= np.exp(-np.nan_to_num(found.residuals))
    for age in range(len(data.ages)):
        alike = layout.age_group == layout.age_group[min(age, data.true_ages - 1)]
        pool = found.residuals[layout.fitted & alike]
        catch[..., age] *= np.exp(widening * random.choice(pool, catch.shape[:2]))
    anchors = layout.caught & ~layout.inner
    factors = _unshrunk_generation_factors(found)
    catch[..., : data.true_ages][:, anchors] *= random.choice(factors, (count, anchors.sum()))
    return catch


def _unshrunk_generation_factors(found: Estimation) -> Floats:
    """One for each cell that has a residual. Shrinkage hides part of how much cohorts differ."""
    layout = found.model.layout
    logs = np.log(layout.generation_factors(found.best.unknowns[0])[layout.fitted])
    groups = layout.cohort_group[layout.cohort[layout.fitted]]
    logs *= 1 + layout.shrinkage / np.bincount(groups)[groups]
    return np.asarray(np.exp(logs - logs.mean()))


def _survey_noise(residuals: Floats, count: int, random: np.random.Generator) -> Floats:
    """Whole years are drawn, since a survey tends to be high or low at all ages at once."""
    known = np.isfinite(residuals)
    if not known.any():
        return np.zeros((count, *residuals.shape))
    noise = residuals[random.choice(np.flatnonzero(known.any(axis=1)), (count, len(residuals)))]
    for part in np.flatnonzero(known.any(axis=0)):
        gaps = np.isnan(noise[..., part])
        noise[gaps, part] = random.choice(residuals[known[:, part], part], gaps.sum())
    return noise
