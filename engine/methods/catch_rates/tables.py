"""The result's tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.result import INTERVAL_END_LABEL, ResultColumn, ResultTable
from engine.methods.catch_rates.data.totals import by_year
from engine.methods.catch_rates.fit.contributions import Source, overall_influence
from engine.methods.catch_rates.fit.findings import Checks, Findings
from engine.methods.catch_rates.fit.stability import Stability
from engine.methods.catch_rates.model.regression import BINOMIAL, NORMAL, Regression
from engine.text.message import _
from engine.text.wording import figure, listed

# A level at which something is always caught has infinite log odds, and an error far above this.
_ENDLESS_ERROR = 100.0
_column = ResultColumn.of


def all_tables(found: Findings, checks: Checks) -> tuple[ResultTable, ...]:
    return tuple(_tables(found, checks))


def describe_standards(found: Findings) -> str:
    covariates = found.model.sample.design.covariates
    parts = [f"{name} {level}" for name, level in found.standards.items()]
    parts += [f"{one.name} {figure(one.centre)} (its mean)" for one in covariates]
    return f"The reference levels are {listed(parts, 12)}." if parts else ""


def _tables(found: Findings, checks: Checks) -> Iterator[ResultTable]:
    amount, presence = found.model.amount, found.model.presence
    yield _years(found)
    yield _variance("anova", amount, checks.variance)
    yield _coefficients("coefficients", amount, found)
    if presence:
        yield _variance("presence_anova", presence, checks.presence_variance)
        yield _coefficients("presence_coefficients", presence, found)
    yield _steps(checks)
    if checks.influences:
        yield _influence(found.years, checks)
    if checks.stability:
        yield _stability(found, checks.stability)
    yield _eigenvalues(found.regularization.eigenvalues)
    if curve := found.regularization.curve:
        yield ResultTable(
            "cross_validation",
            "Choice of penalty",
            (
                _column("regularization", "Penalty", curve.penalties),
                _column("error", "Mean squared error", curve.errors),
            ),
            "How far off the log catch rate of each record is when predicted from all the others.",
        )


def _years(found: Findings) -> ResultTable:
    records, totals, years = found.records, found.totals, found.records.years

    def yearly(name: str, label: str, values: Floats, unit: str = "") -> ResultColumn:
        return _column(name, label, by_year(years, found.years, values), unit)

    low, high = found.interval(found.index)
    counts = np.nan_to_num(by_year(years, found.years, records.sample.design.year.counts * 1.0))
    covered = records.catch / (totals.at(years) * totals.scale)
    comparable = set(found.years[found.comparable].tolist())
    catch_label = "Total catch" if totals.is_given else "Catch in the records"
    columns = [
        ResultColumn.years(years),
        yearly("index", "Index", found.index.values),
        yearly("index_q05", "90% interval from", low),
        yearly("index_q95", INTERVAL_END_LABEL, high),
        yearly("index_se", "Index's log error", found.index.log_errors),
        yearly("nominal", "Nominal index", found.nominal),
        yearly("catch_rate", "Catch rate", found.rates.values, found.rate_unit),
        yearly("catch_rate_se", "Its standard error", found.rate_errors, found.rate_unit),
        _column("catch", catch_label, totals.at(years), totals.unit),
        _column(
            "covered", "Share in the records", covered if totals.is_given else covered * np.nan
        ),
        yearly("effort", "Standardised effort", found.effort, found.effort_unit),
        _column("records", "Records used", counts.astype(int)),
        _column(
            "linked",
            "Comparable",
            [_("yes") if y in comparable else _("no") for y in years.tolist()],
        ),
    ]
    caption = f"The index has a geometric mean of 1. Catch rates are predicted for each year, and the effort is the catch divided by that rate. {describe_standards(found)}"
    return ResultTable("years", "Index, catch rate and effort", tuple(columns), caption)


def _variance(name: str, fit: Regression, sources: Sequence[Source]) -> ResultTable:
    is_normal = fit.family is NORMAL
    names = [source.name for source in sources]
    words = ["All terms together", *names[1:-2], "Residual", "Total about the mean"]
    sums, dfs = np.array([one.deviance for one in sources]), np.array([one.df for one in sources])
    columns = [
        _column("term", "Source", names, display=words),
        _column("df", "Degrees of freedom", dfs),
        _column("sum_of_squares", "Sum of squares" if is_normal else "Deviance", sums),
        _column("mean_square", "Mean square" if is_normal else "Mean deviance", sums / dfs),
        _column("f", "F", np.array([source.f for source in sources])),
        _column("p", "p-value", np.array([source.p for source in sources])),
    ]
    title = "Analysis of variance" if is_normal else "Analysis of deviance"
    if fit.family is BINOMIAL:
        title = "Chance of a catch: analysis of deviance"
        del columns[3:5]
    caption = "What is lost when each term alone is dropped from the model, with no penalty. A term with no degrees of freedom is wholly confounded with others."
    return ResultTable(name, title, tuple(columns), caption)


def _coefficients(name: str, fit: Regression, found: Findings) -> ResultTable:
    effects, is_odds = found.effects(fit), fit.family is BINOMIAL
    values = np.concatenate([one.values for one in effects])
    errors = np.concatenate([one.errors for one in effects])
    caption = "Levels are against their factor's reference level, and years against the first. A reference level has no error; nor has a level that the records cannot compare with it."
    if is_odds:
        endless = errors > _ENDLESS_ERROR
        values, errors = np.where(endless, np.nan, values), np.where(endless, np.nan, errors)
        caption += " The coefficient is blank where the level or its reference has no zero catch."
    columns = (
        _column("term", "Term", [one.term for one in effects for _ in one.levels]),
        _column("level", "Level", [level for one in effects for level in one.levels]),
        _column("coefficient", "Log odds" if is_odds else "Coefficient", values),
        _column("se", "Standard error", errors),
        _column("multiplier", "Odds ratio" if is_odds else "Multiplier", np.exp(values)),
        _column("records", "Records", np.concatenate([one.counts for one in effects])),
    )
    title = "Chance of a catch: coefficients" if is_odds else "Coefficients"
    return ResultTable(name, title, columns, caption)


def _steps(checks: Checks) -> ResultTable:
    terms = [step.term for step in checks.steps]
    explained = np.array([step.explained for step in checks.steps])
    overall = [np.nan, *(100 * overall_influence(checks.influences[term]) for term in terms[1:])]
    columns = (
        _column("term", "Term added", terms),
        _column("r_squared", "Share explained so far", explained),
        _column("gain", "Gain", np.diff(explained, prepend=0)),
        _column("influence", "Typical influence", overall, "%"),
    )
    caption = "A term may explain much and have little influence, if its mix is alike in all years."
    return ResultTable("steps", "Terms added in turn", columns, caption)


def _influence(years: Ints, checks: Checks) -> ResultTable:
    columns = [_column(name, name, values) for name, values in checks.influences.items()]
    caption = "By how many times each term's mix in the year raised or lowered the raw catch rate."
    return ResultTable(
        "influence", "Influence by year", (ResultColumn.years(years), *columns), caption
    )


def _stability(found: Findings, stability: Stability) -> ResultTable:
    year = found.years[-1]
    columns = (
        ResultColumn.years(found.years[:-1]),
        _column("catch_rate", f"Catch rate without {year}", stability.rates, found.rate_unit),
        _column("catch_rate_change", "Catch rate's shift", 100 * stability.rate_changes, "%"),
        _column("index", f"Index without {year}", stability.index),
        _column("index_change", "Index's shift", 100 * stability.index_changes, "%"),
    )
    caption = f"The same model and penalty, fitted without {year}, against the full fit."
    return ResultTable("stability", "Stability check", columns, caption)


def _eigenvalues(values: Floats) -> ResultTable:
    columns = (
        _column("number", "Number", np.arange(1, len(values) + 1)),
        _column("eigenvalue", "Eigenvalue", values),
    )
    caption = "Of the design, with every column scaled to the same length. Each zero is a combination of effects that the records do not determine."
    return ResultTable("eigenvalues", "Eigenvalues", columns, caption)
