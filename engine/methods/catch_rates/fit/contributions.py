"""What each term adds to the model, and how it moves the index (Bentley and others 2012)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.methods.catch_rates.model.equations import Model, Penalties, fit_model
from engine.methods.catch_rates.model.regression import BINOMIAL, Regression, regress
from engine.text.message import _


@dataclass(frozen=True)
class Source:
    """One row of an analysis of variance."""

    name: str
    df: int
    deviance: float
    f: float = np.nan
    p: float = np.nan


@dataclass(frozen=True)
class Step:
    """The model with the terms up to this one. `explained` is of the positive rates."""

    term: str
    index: Floats
    explained: float


def analysis_of_variance(fit: Regression, progress: Progress) -> list[Source]:
    """What is lost when each term alone is dropped, with no penalty, so that the tests hold.

    The rows are the whole regression, each term, the residual and the total.
    """
    design, family, response = fit.design, fit.family, fit.response
    full = regress(design, family, response, 0.0, progress) if fit.penalty else fit
    residual_df = len(design) - design.rank

    def source(name: str, df: int, deviance: float) -> Source:
        if not df:
            return Source(name, 0, 0.0)
        deviance = max(deviance, 0.0)
        if family is BINOMIAL:
            return Source(name, df, deviance, p=scipy.special.chdtrc(df, deviance))
        f = np.divide(deviance / df, full.dispersion)
        return Source(name, df, deviance, f, scipy.special.fdtrc(df, residual_df, f))

    rows = [source("regression", design.rank - 1, full.null_deviance - full.deviance)]
    for i, term in enumerate(design.terms):
        progress.report(i / len(design.terms), _("Testing {term}", term=term.name))
        reduced = regress(design.without(term), family, response, 0.0, progress)
        lost = reduced.deviance - full.deviance
        rows.append(source(term.name, design.rank - reduced.design.rank, lost))
    return [
        *rows,
        Source("residual", residual_df, full.deviance),
        Source("total", len(design) - 1, full.null_deviance),
    ]


def steps(model: Model, index: Floats, penalties: Penalties, progress: Progress) -> list[Step]:
    terms, found = model.sample.design.terms, []
    for count, term in enumerate(terms[:-1], 1):
        progress.report(count / len(terms), _("Adding {term}", term=term.name))
        part = fit_model(model.sample.first_terms(count), penalties, progress)
        found.append(Step(term.name, part.index(progress), part.amount.explained))
    return [*found, Step(terms[-1].name, index, model.amount.explained)]


def influences(fit: Regression) -> dict[str, Floats]:
    """exp(a term's mean effect in each year − its mean effect over all records)."""
    found = {}
    for term in fit.design.terms[1:]:
        effects = term.spread(fit.effects(term.name))
        found[term.name] = np.exp(fit.design.year.means(effects) - effects.mean())
    return found


def overall_influence(influence: Floats) -> float:
    """The typical share by which a term raises or lowers a year's raw rate."""
    return float(np.expm1(np.abs(np.log(influence)).mean()))
