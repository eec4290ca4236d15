"""Makes the result of a production fit."""

from collections.abc import Iterator

import numpy as np

from engine.chart import Axis, Bars, Chart, Line, Points, Rule
from engine.methods.production.findings import Findings
from engine.methods.production.likelihood import PROFILE_REACH
from engine.methods.production.limits import EXPONENT
from engine.methods.production.notes import no_advice_reason, notes_of
from engine.methods.surplus.charts import (
    PRODUCTION_GROUP,
    fit_charts,
    production_chart,
    stock_charts,
)
from engine.methods.surplus.curve import peak_of
from engine.methods.surplus.outputs import (
    Measure,
    estimate_of,
    measures,
    result_tables,
    status_summary,
)
from engine.methods.surplus.projection import projection_state
from engine.numerics.posterior_report import interval
from engine.result import INTERVAL_LABEL, Estimate, Result, ResultColumn, ResultTable

_PEAK = Measure("peak", "The curve's peak, Bmsy/K", "", lambda stocks: peak_of(stocks.curve.bend))
_HISTOGRAM_BINS = 30


def result_of(findings: Findings, finished: bool = True) -> Result:
    assessment, model = findings.assessment, findings.model
    wanted = [*measures(model.series), *([_PEAK] if EXPONENT in model.limits.free else [])]
    estimates = {measure.name: estimate_of(assessment, measure) for measure in wanted}
    msy = estimates["MSY"]
    reason = no_advice_reason(findings, msy) if finished else "The bootstrap has not finished."
    futures = assessment.draws or assessment.best
    process_sd = findings.replicates.process_sd if findings.replicates else None
    assert futures is not None
    return Result(
        summary=status_summary(assessment, estimates, reason if finished else ""),
        estimates=(*estimates.values(), *_fit_estimates(findings)),
        tables=(*result_tables(assessment), _optima_table(findings), _profile_table(findings)),
        notes=tuple(notes_of(findings, estimates)) if finished else (),
        charts=(
            *stock_charts(assessment),
            *fit_charts(assessment),
            production_chart(assessment),
            _profile_chart(findings),
            *_bootstrap_charts(findings, msy),
        ),
        stock=assessment.stock,
        no_advice=reason,
        state=projection_state(futures, model.dynamics, process_sd, findings.settings["seed"]),
    )


def _fit_estimates(findings: Findings) -> tuple[Estimate, ...]:
    model, count = findings.model, len(findings.model.series.observations)
    weighted = model.residuals(findings.best[None], findings.case)[0, :count]
    squares = (weighted / model.scale(findings.case.weights[0])) ** 2
    sigma = float(np.sqrt(np.average(squares, weights=findings.case.weights[0])))
    msy, unit = float(findings.at_optima.curve.msy[0]), model.series.unit
    return (
        Estimate(
            "MSY_profile",
            "MSY by the profile, for independent errors",
            msy,
            unit,
            *findings.profile.interval,
        ),
        Estimate("sigma", "Typical residual", sigma),
        *_error_estimates(findings),
        Estimate("loss", _loss_label(findings), float(findings.optima.loss[0])),
    )


def _error_estimates(findings: Findings) -> Iterator[Estimate]:
    if (replicates := findings.replicates) is None:
        return
    for name, label, draws in (
        ("sigma_process", "Process error, σ", replicates.process_sd),
        ("serial_correlation", "Correlation of successive index errors", replicates.correlation),
    ):
        low, median, high = interval(draws).tolist()
        yield Estimate(name, label, median, "", *((low, high) if low < high else ()))


def _loss_label(findings: Findings) -> str:
    return f"Sum of {'absolute' if findings.model.absolute else 'squared'} residuals"


def _optima_table(findings: Findings) -> ResultTable:
    optima, stocks, unit = findings.optima, findings.at_optima, findings.model.series.unit
    return ResultTable(
        "optima",
        "Optima",
        (
            ResultColumn.of("rank", "Rank", np.arange(len(stocks)) + 1),
            ResultColumn.of("MSY", "MSY", stocks.curve.msy, unit),
            ResultColumn.of("r", "r", stocks.curve.r),
            ResultColumn.of("K", "K", stocks.curve.capacity, unit),
            ResultColumn.of("B_over_Bmsy", "B/Bmsy", stocks.relative_biomass[-1]),
            ResultColumn.of("loss", _loss_label(findings), optima.loss),
            ResultColumn.of("deviance", "Deviance", optima.deviance),
            ResultColumn.of("starts", "Starts", optima.found_by),
        ),
        "Where the search ended from its many starts. An optimum with a deviance under "
        f"{findings.profile.limit:.1f} fits about as well as the best.",
    )


def _profile_table(findings: Findings) -> ResultTable:
    profile = findings.profile
    return ResultTable(
        "profile",
        "Likelihood profile of MSY",
        (
            ResultColumn.of("MSY", "MSY", profile.msy, findings.model.series.unit),
            ResultColumn.of("deviance", "Deviance", profile.deviance),
        ),
        "How much worse than the best the fit becomes when MSY is held at each value.",
    )


def _profile_chart(findings: Findings) -> Chart:
    profile, stocks = findings.profile, findings.at_optima
    ceiling = PROFILE_REACH * profile.limit
    near = np.flatnonzero(profile.deviance < ceiling)
    shown = slice(max(near[0] - 1, 0), near[-1] + 2)
    msy, good = profile.msy[shown], np.append(0, findings.rivals)
    return Chart(
        "profile",
        "Likelihood profile of MSY",
        Axis("MSY", findings.model.series.unit, "log" if msy[-1] > 10 * msy[0] else "linear"),
        Axis("Worsening of the fit (deviance)", low=0, high=ceiling),
        (
            Line(msy, profile.deviance[shown], "Profile"),
            Rule("y", profile.limit, f"End of the {INTERVAL_LABEL}"),
            Points(stocks.curve.msy[good], findings.optima.deviance[good], "Optimum"),
        ),
        "Every MSY at which the curve is under the dashed line suits the data. A flat curve means "
        "that they cannot fix MSY. It takes errors to be independent, so trust the bootstrap's "
        "interval where that is wider.",
        PRODUCTION_GROUP,
    )


def _bootstrap_charts(findings: Findings, msy: Estimate) -> tuple[Chart, ...]:
    if findings.assessment.draws is None or not msy.has_interval:
        return ()
    yields, reach = findings.assessment.draws.curve.msy, (msy.high - msy.low) / 2
    span = max(msy.low - reach, yields.min()), min(msy.high + reach, yields.max())
    counts, edges = np.histogram(yields, _HISTOGRAM_BINS, span)
    beyond = len(yields) - counts.sum()
    chart = Chart(
        "bootstrap",
        "MSY in the bootstrap",
        Axis("MSY", msy.unit),
        Axis("Replicates", low=0),
        (
            Bars((edges[1:] + edges[:-1]) / 2, counts, "Replicates", width=0.95),
            Rule("x", msy.value, "Best fit", "ink", "solid"),
            *(Rule("x", end, INTERVAL_LABEL) for end in (msy.low, msy.high)),
        ),
        "MSY from refits to resampled indices."
        + (f" Off the chart: {beyond:,} of {len(yields):,}." if beyond else ""),
        PRODUCTION_GROUP,
    )
    return (chart,)
