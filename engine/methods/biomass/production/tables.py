"""The estimates and tables that are the production method's own."""

from collections.abc import Iterator

import numpy as np

from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.biomass.production.fit.findings import Findings
from engine.numerics.draws import interval
from engine.text.message import _


def fit_estimates(findings: Findings) -> tuple[Estimate, ...]:
    model, count = findings.model, len(findings.model.series.observations)
    weighted = model.residuals(findings.best[None], findings.case)[0, :count]
    squares = (weighted / model.scale(findings.case.weights[0])) ** 2
    sigma = float(np.sqrt(np.average(squares, weights=findings.case.weights[0])))
    msy, unit = float(findings.at_optima.curve.msy[0]), model.series.unit
    return (
        Estimate(
            "MSY_profile",
            _("MSY by the profile, for independent errors"),
            msy,
            unit,
            *findings.profile.interval,
        ),
        Estimate("sigma", _("Typical residual"), sigma),
        *_error_estimates(findings),
        Estimate("loss", _loss_label(findings), float(findings.optima.loss[0])),
    )


def _error_estimates(findings: Findings) -> Iterator[Estimate]:
    if (replicates := findings.replicates) is None:
        return
    for name, label, draws in (
        ("sigma_process", _("Process error, σ"), replicates.process_sd),
        ("serial_correlation", _("Correlation of successive index errors"), replicates.correlation),
    ):
        low, median, high = interval(draws).tolist()
        yield Estimate(name, label, median, "", *((low, high) if low < high else ()))


def _loss_label(findings: Findings) -> str:
    return (
        _("Sum of absolute residuals") if findings.model.absolute else _("Sum of squared residuals")
    )


def optima_table(findings: Findings) -> ResultTable:
    optima, stocks, unit = findings.optima, findings.at_optima, findings.model.series.unit
    return ResultTable(
        "optima",
        _("Optima"),
        (
            ResultColumn.of("rank", _("Rank"), np.arange(len(stocks)) + 1),
            ResultColumn.of("MSY", _("MSY"), stocks.curve.msy, unit),
            ResultColumn.of("r", "r", stocks.curve.r),
            ResultColumn.of("K", "K", stocks.curve.capacity, unit),
            ResultColumn.of("B_over_Bmsy", _("B/Bmsy"), stocks.relative_biomass[-1]),
            ResultColumn.of("loss", _loss_label(findings), optima.loss),
            ResultColumn.of("deviance", _("Deviance"), optima.deviance),
            ResultColumn.of("starts", _("Starts"), optima.found_by),
        ),
        _(
            "Where the search ended from its many starts. An optimum with a deviance under "
            "{limit:.1f} fits about as well as the best.",
            limit=findings.profile.limit,
        ),
    )


def profile_table(findings: Findings) -> ResultTable:
    profile = findings.profile
    return ResultTable(
        "profile",
        _("Likelihood profile of MSY"),
        (
            ResultColumn.of("MSY", _("MSY"), profile.msy, findings.model.series.unit),
            ResultColumn.of("deviance", _("Deviance"), profile.deviance),
        ),
        _("How much worse than the best the fit becomes when MSY is held at each value."),
    )
