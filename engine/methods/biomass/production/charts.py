"""The charts of MSY's likelihood profile and of its bootstrap."""

import numpy as np

from engine.core.chart import Axis, Bars, Chart, Line, Points, Rule
from engine.core.result import INTERVAL_LABEL, Estimate
from engine.methods.biomass.common.charts import PRODUCTION_GROUP
from engine.methods.biomass.production.fit.findings import Findings
from engine.methods.biomass.production.fit.likelihood import PROFILE_REACH

_HISTOGRAM_BINS = 30


def profile_chart(findings: Findings) -> Chart:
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
        "Every MSY at which the curve is under the dashed line suits the data. A flat curve means that they cannot determine MSY. It takes errors to be independent, so trust the bootstrap's interval where that is wider.",
        PRODUCTION_GROUP,
    )


def bootstrap_charts(findings: Findings, msy: Estimate) -> tuple[Chart, ...]:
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
