"""The sentence at the top of the result, and its single figures."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate
from engine.methods.catch_rates.fit.findings import Checks, Findings
from engine.methods.catch_rates.fit.stability import largest
from engine.methods.catch_rates.model.regression import GAMMA
from engine.text.message import _, plural
from engine.text.wording import between, listed, percent, sentences, spans

_USELESS = 10
_NARROW = 0.03


def summary(found: Findings) -> str:
    years, linked = found.years, found.linked
    if linked.sum() < 2:
        return _(
            "These records cannot compare any year with another, so they give no index with the "
            "factors that are ticked."
        )
    last, low, high = _last_against_mean(found)

    period = f"{years[0]}–{years[-1]}" if linked.all() else spans(years[linked], 6)
    text = _standing(years[linked][-1], last, period, _range(low, high))
    if not high <= _USELESS * last:
        text = _(
            "The index is too uncertain to say how {year} compares with {period}.",
            year=years[linked][-1],
            period=period,
        )
    if not linked.all():
        return sentences(
            _(
                "The records cannot compare {years} with the other years.",
                years=spans(years[~linked], 6),
            ),
            text,
        )
    records = len(found.records.table)
    terms = listed((term.name for term in found.model.sample.design.terms[1:]), 6)
    if not terms:
        return sentences(
            text,
            plural(
                "It comes from {count:,} record, and allows for nothing but the year.",
                "It comes from {count:,} records, and allows for nothing but the year.",
                records,
            ),
        )
    return sentences(
        text,
        plural(
            "It comes from {count:,} record, and allows for {terms}.",
            "It comes from {count:,} records, and allows for {terms}.",
            records,
            terms=terms,
        ),
    )


def estimates(found: Findings, checks: Checks) -> tuple[Estimate, ...]:
    model, regularization, stability = found.model, found.regularization, checks.stability
    amount, year = model.amount, found.years[found.linked][-1]
    last, low, high = _last_against_mean(found)
    is_gamma = amount.family is GAMMA
    explained = _("Share of deviance explained") if is_gamma else _("Variation explained, R²")
    spread = _("Dispersion") if is_gamma else _("Residual variance of the log rates")
    used, mean_cv = len(found.records.table), _mean(found.rate_errors / found.rates.values)
    figures = [
        Estimate(
            "index_last",
            _("{year} against the average", year=year),
            last,
            "",
            low,
            high,
            headline=True,
        ),
        Estimate("r_squared", explained, amount.explained, headline=True),
        Estimate("records_used", _("Records used"), used, whole=True, headline=True),
        Estimate("multiple_r", _("Multiple correlation, R"), float(np.sqrt(amount.explained))),
        Estimate("residual_variance", spread, amount.dispersion),
        Estimate("residual_df", _("Residual degrees of freedom"), amount.residual_df, whole=True),
        Estimate("mean_cv", _("Mean error of the catch rates"), 100 * mean_cv, "%"),
        Estimate("condition_number", _("Condition number"), regularization.condition_number),
        Estimate("regularization", _("Penalty used, γ"), amount.penalty),
    ]
    if curve := regularization.curve:
        figures.append(Estimate("regularization_best", _("Cross-validated penalty"), curve.best))
    if presence := model.presence:
        label = _("Chance of a catch: share of deviance explained")
        figures.append(Estimate("presence_explained", label, presence.explained))
        label = _("Chance of a catch: penalty used")
        figures.append(Estimate("presence_regularization", label, presence.penalty))
    if stability:
        year = found.years[-1]
        rates, index = 100 * largest(stability.rate_changes), 100 * largest(stability.index_changes)
        figures += [
            Estimate(
                "stability_index",
                _("Index's shift without {year}", year=year),
                index,
                "%",
                headline=True,
            ),
            Estimate(
                "stability", _("Catch rates' largest shift without {year}", year=year), rates, "%"
            ),
        ]
    return tuple(figures)


def _last_against_mean(found: Findings) -> tuple[float, float, float]:
    """The last linked year over the geometric mean of the linked years, and its interval."""
    linked = found.linked
    mean = np.exp(np.log(found.index.values[linked]).mean()) if linked.sum() > 1 else np.nan
    last, low, high = (
        float(values[linked][-1] / mean)
        for values in (found.index.values, *found.interval(found.index))
    )
    return last, low, high


def _standing(year: int, ratio: float, period: str, interval: str) -> str:
    share = percent(abs(ratio - 1))
    if abs(ratio - 1) < 0.005:
        return _(
            "The standardised catch rate in {year} was about level with its average for {period} "
            "(90% interval: {interval}).",
            year=year,
            period=period,
            interval=interval,
        )
    if ratio > 1:
        return _(
            "The standardised catch rate in {year} was {share} above its average for {period} "
            "(90% interval: {interval}).",
            year=year,
            share=share,
            period=period,
            interval=interval,
        )
    return _(
        "The standardised catch rate in {year} was {share} below its average for {period} (90% "
        "interval: {interval}).",
        year=year,
        share=share,
        period=period,
        interval=interval,
    )


def _against(ratio: float, decimals: int = 0) -> str:
    share = percent(abs(ratio - 1), decimals)
    return _("{share} above", share=share) if ratio > 1 else _("{share} below", share=share)


def _range(low: float, high: float) -> str:
    decimals = int(high - low < _NARROW)
    if low <= 1 <= high:
        return between(_against(low, decimals), _against(high, decimals))
    near, far = (low, high) if low > 1 else (high, low)
    return between(percent(abs(near - 1), decimals), _against(far, decimals))


def _mean(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else np.nan
