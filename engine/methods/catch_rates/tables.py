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
from engine.text.wording import figure, listed, sentences

# A level at which something is always caught has infinite log odds, and an error far above this.
_ENDLESS_ERROR = 100.0
_column = ResultColumn.of


def all_tables(found: Findings, checks: Checks) -> tuple[ResultTable, ...]:
    return tuple(_tables(found, checks))


def describe_standards(found: Findings) -> str:
    covariates = found.model.sample.design.covariates
    parts = [f"{name} {level}" for name, level in found.standards.items()]
    parts += [
        _("{name} {centre} (its mean)", name=one.name, centre=figure(one.centre))
        for one in covariates
    ]
    return _("The reference levels are {parts}.", parts=listed(parts, 12)) if parts else ""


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
            _("Choice of penalty"),
            (
                _column("regularization", _("Penalty"), curve.penalties),
                _column("error", _("Mean squared error"), curve.errors),
            ),
            _(
                "How far off the log catch rate of each record is when predicted from all the "
                "others."
            ),
        )


def _years(found: Findings) -> ResultTable:
    records, totals, years = found.records, found.totals, found.records.years

    def yearly(name: str, label: str, values: Floats, unit: str = "") -> ResultColumn:
        return _column(name, label, by_year(years, found.years, values), unit)

    low, high = found.interval(found.index)
    counts = np.nan_to_num(by_year(years, found.years, records.sample.design.year.counts * 1.0))
    covered = records.catch / (totals.at(years) * totals.scale)
    comparable = set(found.years[found.comparable].tolist())
    catch_label = _("Total catch") if totals.is_given else _("Catch in the records")
    columns = [
        ResultColumn.years(years),
        yearly("index", _("Index"), found.index.values),
        yearly("index_q05", _("90% interval from"), low),
        yearly("index_q95", INTERVAL_END_LABEL, high),
        yearly("index_se", _("Index's log error"), found.index.log_errors),
        yearly("nominal", _("Nominal index"), found.nominal),
        yearly("catch_rate", _("Catch rate"), found.rates.values, found.rate_unit),
        yearly("catch_rate_se", _("Its standard error"), found.rate_errors, found.rate_unit),
        _column("catch", catch_label, totals.at(years), totals.unit),
        _column(
            "covered", _("Share in the records"), covered if totals.is_given else covered * np.nan
        ),
        yearly("effort", _("Standardised effort"), found.effort, found.effort_unit),
        _column("records", _("Records used"), counts.astype(int)),
        _column(
            "linked",
            _("Comparable"),
            [_("yes") if y in comparable else _("no") for y in years.tolist()],
        ),
    ]
    caption = sentences(
        _(
            "The index has a geometric mean of 1. Catch rates are predicted for each year, and "
            "the effort is the catch divided by that rate."
        ),
        describe_standards(found),
    )
    return ResultTable("years", _("Index, catch rate and effort"), tuple(columns), caption)


def _variance(name: str, fit: Regression, sources: Sequence[Source]) -> ResultTable:
    is_normal = fit.family is NORMAL
    names = [source.name for source in sources]
    words = [_("All terms together"), *names[1:-2], _("Residual"), _("Total about the mean")]
    sums, dfs = np.array([one.deviance for one in sources]), np.array([one.df for one in sources])
    columns = [
        _column("term", _("Source"), names, display=words),
        _column("df", _("Degrees of freedom"), dfs),
        _column("sum_of_squares", _("Sum of squares") if is_normal else _("Deviance"), sums),
        _column("mean_square", _("Mean square") if is_normal else _("Mean deviance"), sums / dfs),
        _column("f", "F", np.array([source.f for source in sources])),
        _column("p", _("p-value"), np.array([source.p for source in sources])),
    ]
    title = _("Analysis of variance") if is_normal else _("Analysis of deviance")
    if fit.family is BINOMIAL:
        title = _("Chance of a catch: analysis of deviance")
        del columns[3:5]
    caption = _(
        "What is lost when each term alone is dropped from the model, with no penalty. A term "
        "with no degrees of freedom is wholly confounded with others."
    )
    return ResultTable(name, title, tuple(columns), caption)


def _coefficients(name: str, fit: Regression, found: Findings) -> ResultTable:
    effects, is_odds = found.effects(fit), fit.family is BINOMIAL
    values = np.concatenate([one.values for one in effects])
    errors = np.concatenate([one.errors for one in effects])
    caption = _(
        "Levels are against their factor's reference level, and years against the first. A "
        "reference level has no error; nor has a level that the records cannot compare with it."
    )
    if is_odds:
        endless = errors > _ENDLESS_ERROR
        values, errors = np.where(endless, np.nan, values), np.where(endless, np.nan, errors)
        caption = sentences(
            caption,
            _("The coefficient is blank where the level or its reference has no zero catch."),
        )
    columns = (
        _column("term", _("Term"), [one.term for one in effects for __ in one.levels]),
        _column("level", _("Level"), [level for one in effects for level in one.levels]),
        _column("coefficient", _("Log odds") if is_odds else _("Coefficient"), values),
        _column("se", _("Standard error"), errors),
        _column("multiplier", _("Odds ratio") if is_odds else _("Multiplier"), np.exp(values)),
        _column("records", _("Records"), np.concatenate([one.counts for one in effects])),
    )
    title = _("Chance of a catch: coefficients") if is_odds else _("Coefficients")
    return ResultTable(name, title, columns, caption)


def _steps(checks: Checks) -> ResultTable:
    terms = [step.term for step in checks.steps]
    explained = np.array([step.explained for step in checks.steps])
    overall = [np.nan, *(100 * overall_influence(checks.influences[term]) for term in terms[1:])]
    columns = (
        _column("term", _("Term added"), terms),
        _column("r_squared", _("Share explained so far"), explained),
        _column("gain", _("Gain"), np.diff(explained, prepend=0)),
        _column("influence", _("Typical influence"), overall, "%"),
    )
    caption = _(
        "A term may explain much and have little influence, if its mix is alike in all years."
    )
    return ResultTable("steps", _("Terms added in turn"), columns, caption)


def _influence(years: Ints, checks: Checks) -> ResultTable:
    columns = [_column(name, name, values) for name, values in checks.influences.items()]
    caption = _(
        "By how many times each term's mix in the year raised or lowered the raw catch rate."
    )
    return ResultTable(
        "influence", _("Influence by year"), (ResultColumn.years(years), *columns), caption
    )


def _stability(found: Findings, stability: Stability) -> ResultTable:
    year = found.years[-1]
    columns = (
        ResultColumn.years(found.years[:-1]),
        _column(
            "catch_rate",
            _("Catch rate without {year}", year=year),
            stability.rates,
            found.rate_unit,
        ),
        _column("catch_rate_change", _("Catch rate's shift"), 100 * stability.rate_changes, "%"),
        _column("index", _("Index without {year}", year=year), stability.index),
        _column("index_change", _("Index's shift"), 100 * stability.index_changes, "%"),
    )
    caption = _(
        "The same model and penalty, fitted without {year}, against the full fit.", year=year
    )
    return ResultTable("stability", _("Stability check"), columns, caption)


def _eigenvalues(values: Floats) -> ResultTable:
    columns = (
        _column("number", _("Number"), np.arange(1, len(values) + 1)),
        _column("eigenvalue", _("Eigenvalue"), values),
    )
    caption = _(
        "Of the design, with every column scaled to the same length. Each zero is a combination "
        "of effects that the records do not determine."
    )
    return ResultTable("eigenvalues", _("Eigenvalues"), columns, caption)
