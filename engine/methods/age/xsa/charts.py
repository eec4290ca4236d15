"""XSA's own charts: who determines the survivors, and each survey's catchability and error."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import Axis, Chart, Heatmap, Line, Points, Rule
from engine.methods.age.common.charts.residuals import AGE_AXIS
from engine.methods.age.xsa.fit.iteration import Solution
from engine.methods.age.xsa.fit.sources import Sources
from engine.text.message import _

_GROUP = "survivors"


def charts(solution: Solution, sources: Sources) -> list[Chart]:
    data, tuning = solution.model.data, solution.model.tuning
    ages, tuned = data.ages[: data.true_ages], solution.last_round.calibration
    last_age = Axis(_("Age in {last_year}", last_year=data.years[-1]), scale="whole")
    used = np.flatnonzero(sources.counts.any(axis=1))
    ratios = np.exp(sources.log_survivors - sources.combined)

    def by_survey(values: Floats) -> tuple[Line, ...]:
        return tuple(
            Line(ages[tuning.series_age[own]], values[own], survey.name, at, markers=True)
            for at, survey in enumerate(data.surveys)
            if (own := (tuning.series_survey == at) & np.isfinite(values)).any()
        )

    return [
        Chart(
            "survivor_weights",
            _("Weight of each source"),
            last_age,
            Axis("", categories=tuple(sources.names[one] for one in used)),
            (
                Heatmap(
                    ages, np.arange(len(used)), 100 * sources.share[used], _("Weight (%)"), 0, 100
                ),
            ),
            _(
                "What determines each cohort's survivors. Where shrinkage has much of the weight, "
                "the estimate rests on F having stayed as it was."
            ),
            _GROUP,
        ),
        Chart(
            "survivor_sources",
            _("Survivors by source"),
            last_age,
            Axis(_("Times the estimate"), scale="log"),
            (
                Rule("y", 1),
                *(
                    Points(
                        ages,
                        ratios[at],
                        sources.names[at],
                        int(at),
                        "dot" if at < sources.surveys else "cross",
                    )
                    for at in used
                ),
            ),
            _(
                "What each source alone would give. Sources far from the line disagree with the "
                "rest."
            ),
            _GROUP,
        ),
        Chart(
            "catchability",
            _("Catchability at age"),
            AGE_AXIS,
            Axis(_("Log catchability")),
            by_survey(np.where(tuning.has_power, np.nan, tuned.log_q)),
            _(
                "It should have levelled off by the age from which it is held level. Ages with a "
                "power model are in the table."
            ),
            _GROUP,
        ),
        Chart(
            "survey_errors",
            _("Survey errors at age"),
            AGE_AXIS,
            Axis(_("Standard error of the log"), low=0),
            (*by_survey(tuned.se), Rule("y", solution.model.options.min_se)),
            _("A survey counts for more where its error is low, down to the dashed line."),
            _GROUP,
        ),
    ]
