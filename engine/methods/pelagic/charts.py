"""The stock's history, the paper's five figures with their residuals, and the sampler's charts."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Axis, Band, Bars, Chart, Layer, Line, Points, Rule
from engine.core.result import INTERVAL_LABEL
from engine.methods.common.posterior import prior_chart, trace_chart
from engine.methods.common.yearly import observed_points
from engine.methods.pelagic.data.arrays import SURVEY_TITLES
from engine.methods.pelagic.model.stocks import Stocks, quantities
from engine.methods.pelagic.settings import RECRUITMENT
from engine.numerics.draws import interval, interval_ends
from engine.numerics.sampler import Posterior
from engine.text.message import _
from engine.text.wording import sentences

_BEST = _("Best fit")
_TRACED = ("biomass_last", "a", "sigma_r", "k_spawner")
_WITH_PRIORS = {
    "survey-priors": ("k_spawner", "k_recruit", "k_proportion", "lambda_recruit"),
    "stock-priors": ("a", "K", "sigma_r", "steepness"),
}


def stock_charts(best: Stocks, draws: Stocks | None) -> Iterator[Chart]:
    data, shown = best.data, slice(best.data.first_survey, None)
    years = data.survey_years

    def layers(name: str, scale: float = 1) -> list[Layer]:
        spread = scale * getattr(draws, name)[:, shown] if draws else None
        return _fitted(years, scale * getattr(best, name)[0, shown], spread)

    reference = float(best.reference_biomass[0])
    limit = best.model.settings["risk_threshold"] * reference
    yield Chart(
        "biomass",
        _("Adult biomass"),
        YEAR_AXIS,
        Axis(_("Adult biomass"), data.biomass_unit, low=0),
        (
            *layers("biomass"),
            Rule("y", reference, _("Reference mean")),
            Rule("y", limit, _("Risk threshold"), "bad"),
        ),
        _("The weight of fish aged 1 and over at spawning, at the end of each fishing year."),
    )
    yield Chart(
        "harvest",
        _("Harvest rate"),
        YEAR_AXIS,
        Axis(_("Harvest rate"), "%", low=0),
        tuple(layers("harvest", 100)),
        _("The catch as a share, by weight, of the ages that are fished."),
    )
    yield Chart(
        "recruits",
        _("Recruitment"),
        YEAR_AXIS,
        Axis(_("Recruits"), data.number_unit, low=0),
        tuple(layers("recruits")),
        _(
            "The number of fish spawned as each fishing year opens, which are caught in it at age "
            "0."
        ),
    )
    caught = data.catch_rows >= 0
    yield Chart(
        "catch",
        _("Catch"),
        YEAR_AXIS,
        Axis(_("Catch"), data.biomass_unit, low=0),
        (
            Bars(
                data.years[caught],
                data.landings[caught],
                table="catch",
                rows=data.catch_rows[caught],
            ),
        ),
        _("The numbers caught times their mean weights."),
    )


def survey_charts(best: Stocks, draws: Stocks | None) -> Iterator[Chart]:
    data = best.data
    views = {
        "spawner": (Axis(_("Survey biomass"), data.biomass_unit, low=0), "adult-surveys"),
        "egg": (Axis(_("Survey biomass"), data.biomass_unit, low=0), "adult-surveys"),
        "recruit": (Axis(_("Survey recruits"), data.number_unit, low=0), "young-fish"),
        "proportion": (Axis(_("Share of adults aged 1"), low=0, high=1), "young-fish"),
    }
    for name, (axis, group) in views.items():
        if data.has(name):
            yield _survey_chart(best, draws, name, axis, group)
            yield _residual_chart(best, name, group)


def _survey_chart(best: Stocks, draws: Stocks | None, name: str, axis: Axis, group: str) -> Chart:
    series, years = best.data.surveys[name], best.data.years
    seen = np.flatnonzero(series.seen)
    span, has_cv = slice(seen[0], seen[-1] + 1), name != "proportion"
    log_se = series.cv[seen] if has_cv else np.array(np.nan)
    observed = observed_points(
        years[seen], series.value[seen], log_se, series.table, series.rows[seen]
    )
    expected = draws.expected(name)[:, span] if draws else None
    return Chart(
        f"{name}_fit",
        SURVEY_TITLES[name],
        YEAR_AXIS,
        axis,
        (*_fitted(years[span], best.expected(name)[0, span], expected), observed),
        sentences(
            _("The line is what the model expects the survey to show, allowing for its bias."),
            _("Bars are 90% intervals from the survey's CV.") if has_cv else "",
        ),
        group,
    )


def _residual_chart(best: Stocks, name: str, group: str) -> Chart:
    series = best.data.surveys[name]
    years, rows = best.data.years[series.seen], series.rows[series.seen]
    return Chart(
        f"{name}_residuals",
        _("{survey}: residuals", survey=SURVEY_TITLES[name]),
        YEAR_AXIS,
        Axis(_("Standardised residual")),
        (
            Bars(years, best.scores(name), table=series.table, rows=rows),
            Rule("y", -2, stroke="dotted"),
            Rule("y", 2, stroke="dotted"),
        ),
        _(
            "How far the survey is above the best fit, in units of its expected error. Most "
            "should lie within ±2, with no long runs of one sign."
        ),
        group,
    )


def recruitment_charts(best: Stocks, draws: Stocks | None) -> Iterator[Chart]:
    data, first = best.data, best.data.first_survey
    parents = best.biomass[0, first:-1]
    grid = np.linspace(1e-6, 1.05, 120) * parents.max()
    curve = _fitted(
        grid, best.median_recruits(grid)[0], draws.median_recruits(grid) if draws else None
    )
    names = tuple(_("Spawned in {year}", year=year) for year in data.years[first:-1])
    yield Chart(
        "stock_recruitment",
        _(
            "Stock and recruitment ({curve})",
            curve=RECRUITMENT.describe(best.model.settings["recruitment"]),
        ),
        Axis(_("Adult biomass"), data.biomass_unit, low=0),
        Axis(_("Recruits"), data.number_unit, low=0),
        (*curve, Points(parents, best.recruits[0, first + 1 :], _("Year classes"), names=names)),
        _("Each year class against the adults that spawned it. The curve is median recruitment."),
        "recruitment",
    )
    low, high = interval_ends(draws.deviations[:, 1:]) if draws else (None, None)
    yield Chart(
        "deviations",
        _("Recruitment deviations"),
        YEAR_AXIS,
        Axis(_("Log of recruits over the curve")),
        (
            Rule("y", 0),
            Points(data.years[1:], best.deviations[0, 1:], colour=0, low=low, high=high),
        ),
        _(
            "The residuals from the curve. Runs of strong or weak year classes are carried into "
            "the projections."
        ),
        "recruitment",
    )


def sampler_charts(best: Stocks, posterior: Posterior) -> Iterator[Chart]:
    known = {quantity.name: quantity for quantity in quantities(best.model)}
    for group, names in _WITH_PRIORS.items():
        yield from (prior_chart(posterior, known[name], group) for name in names if name in known)
    yield from (trace_chart(posterior, known[name]) for name in _TRACED)


def _fitted(x: Floats | Ints, best: Floats, draws: Floats | None) -> list[Layer]:
    if draws is None:
        return [Line(x, best, _BEST)]
    low, median, high = interval(draws)
    return [
        Band(x, low, high, INTERVAL_LABEL),
        Line(x, median, _("Median"), stroke="dashed", thin=True),
        Line(x, best, _BEST),
    ]
