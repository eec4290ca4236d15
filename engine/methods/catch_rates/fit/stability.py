"""How far the index moves without the last year (the paper's check), and without the penalty."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.methods.catch_rates.model.confounding import find_confounding
from engine.methods.catch_rates.model.equations import Model, Penalties, Standards, fit_model
from engine.text.message import _


@dataclass(frozen=True)
class Stability:
    """By year, without the last. NaN in years that the shorter fit cannot compare with the others.

    The index is scaled to match the full one, so its change is in the shape of the trend alone.
    """

    rates: Floats
    rate_changes: Floats
    index: Floats
    index_changes: Floats


def largest(changes: Floats) -> float:
    return float(np.fmax.reduce(np.abs(changes)))


def check_stability(
    model: Model,
    index: Floats,
    linked: Mask,
    standards: Standards,
    penalties: Penalties,
    progress: Progress,
) -> Stability | None:
    """None if the earlier years cannot be fitted and compared on their own."""
    year = model.sample.design.year
    sample = model.sample.take(year.codes < year.size - 1)
    design = sample.positive_design
    progress.report(0.3, _("Refitting without the last year"))
    comparable = linked[:-1] & find_confounding(design).linked_years
    if comparable.sum() < 2 or design.rank >= len(design):
        return None
    try:
        shorter = fit_model(sample, penalties, progress)
    except NoSolution:
        return None
    own = scaled_to(index[:-1], np.where(comparable, shorter.index(progress), np.nan))
    rates = np.full(len(own), np.nan)
    if all(standards[factor.name] in factor.levels for factor in design.factors[1:]):
        series = shorter.catch_rates(standards)[0]
        rates = np.where(np.isnan(series.log_errors), np.nan, series.values)
    full_rates = model.catch_rates(standards)[0].values[:-1]
    return Stability(rates, rates / full_rates - 1, own, own / index[:-1] - 1)


def without_penalty(model: Model, penalties: Penalties, progress: Progress) -> Model:
    """The model with as little of its penalty as still leaves it an answer."""
    for lighter in (Penalties(), Penalties(presence=penalties.presence)):
        if lighter == penalties:
            break
        with suppress(NoSolution):
            free = fit_model(model.sample, lighter, progress)
            if lighter.presence or not free.foretold.any():
                return free
    return model


def scaled_to(index: Floats, other: Floats) -> Floats:
    """The other series, with the index's geometric mean over the years that it has."""
    return other * np.exp(np.log(index / other).mean(where=~np.isnan(other)))
