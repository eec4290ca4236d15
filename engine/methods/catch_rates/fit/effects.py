"""The coefficients as people read them: each level against its factor's standard."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.catch_rates.model.confounding import Confounding
from engine.methods.catch_rates.model.equations import Standards
from engine.methods.catch_rates.model.regression import Regression
from engine.methods.catch_rates.model.terms import Factor
from engine.text.message import _


@dataclass(frozen=True)
class Effects:
    """One term's coefficients. The error is NaN for a standard, and where it is not determined."""

    term: str
    levels: tuple[str, ...]
    values: Floats
    errors: Floats
    counts: Ints


def effects_of(
    fit: Regression, first_year_row: Floats, standards: Standards, confounding: Confounding
) -> list[Effects]:
    """The intercept, then each term. Years are against the first, and slopes are per unit."""
    design, row = fit.design, first_year_row[:, None]
    everything = np.array([len(design)])
    error = np.where(design.determines(row), np.sqrt(fit.variances(row)), np.nan)
    found = [Effects(_("intercept"), ("",), fit.coefficients @ row, error, everything)]
    diagonal = fit.inverse.diagonal()
    for term in design.terms:
        part, groups = design.slices[term.name], confounding.groups[term.name]
        values, variances = fit.coefficients[part], diagonal[part]
        if isinstance(term, Factor):
            standard = term.levels.index(standards.get(term.name, term.levels[0]))
            shared = fit.inverse.solve(np.eye(1, design.size, part.start + standard)[0])[part]
            variances = variances + variances[standard] - 2 * shared
            known = (groups == groups[standard]) & (np.arange(term.size) != standard)
            levels, values, scale, counts = term.levels, values - values[standard], 1.0, term.counts
        else:
            known, scale, counts = groups == 0, term.scale, everything
            levels = (_("per {unit}", unit=term.unit) if term.unit else _("per unit"),)
        errors = np.where(known, np.sqrt(fit.dispersion * np.abs(variances)), np.nan)
        found.append(Effects(term.name, levels, values / scale, errors / scale, counts))
    return found
