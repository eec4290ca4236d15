"""The charts of MSY's likelihood profile and of its bootstrap."""

import numpy as np

from engine.core.chart import Axis, Bars, Chart, Line, Points, Rule
from engine.core.result import INTERVAL_LABEL, Estimate
from engine.methods.biomass.common.charts import PRODUCTION_GROUP
from engine.methods.biomass.production.fit.findings import Findings
from engine.methods.biomass.production.fit.likelihood import PROFILE_REACH
from engine.text.message import _
from engine.text.wording import sentences

_HISTOGRAM_BINS = 30


def profile_chart(findings: Findings) -> Chart:
    profile, stocks = findings.profile, findings.at_optima
    ceiling = PROFILE_REACH * profile.limit
    near = np.flatnonzero(profile.deviance < ceiling)
    shown = slice(max(near[0] - 1, 0), near[-1] + 2)
    msy, good = profile.msy[shown], np.append(0, findings.rivals)
    return Chart(
        "profile",
        _("Likelihood profile of MSY"),
        Axis(_("MSY"), findings.model.series.unit, "log" if msy[-1] > 10 * msy[0] else "linear"),
        Axis(_("Worsening of the fit (deviance)"), low=0, high=ceiling),
        (
            Line(msy, profile.deviance[shown], _("Profile")),
            Rule(
                "y", profile.limit, _("End of the {interval_label}", interval_label=INTERVAL_LABEL)
            ),
            Points(stocks.curve.msy[good], findings.optima.deviance[good], _("Optimum")),
        ),
        _(
            "Every MSY at which the curve is under the dashed line suits the data. A flat curve "
            "means that they cannot determine MSY. It takes errors to be independent, so trust "
            "the bootstrap's interval where that is wider."
        ),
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
        _("MSY in the bootstrap"),
        Axis(_("MSY"), msy.unit),
        Axis(_("Replicates"), low=0),
        (
            Bars((edges[1:] + edges[:-1]) / 2, counts, _("Replicates"), width=0.95),
            Rule("x", msy.value, _("Best fit"), "ink", "solid"),
            *(Rule("x", end, INTERVAL_LABEL) for end in (msy.low, msy.high)),
        ),
        sentences(
            _("MSY from refits to resampled indices."),
            _("Off the chart: {beyond:,} of {count:,}.", beyond=beyond, count=len(yields))
            if beyond
            else "",
        ),
        PRODUCTION_GROUP,
    )
    return (chart,)
