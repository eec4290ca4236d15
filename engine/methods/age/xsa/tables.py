"""XSA's own tables: survivors, catchabilities and residuals."""

import numpy as np

from engine.core.result import ResultColumn, ResultTable
from engine.methods.age.xsa.fit.iteration import Solution
from engine.methods.age.xsa.fit.sources import Sources
from engine.text.message import _


def tables(solution: Solution, sources: Sources) -> list[ResultTable]:
    return [
        _survivors_table(solution, sources),
        _weights_table(solution, sources),
        _catchability_table(solution),
        _residuals_table(solution),
    ]


def _survivors_table(solution: Solution, sources: Sources) -> ResultTable:
    data = solution.model.data
    return ResultTable(
        "survivors",
        _("Survivors at the end of {last_year}", last_year=data.years[-1]),
        (
            ResultColumn.of("age", _("Age"), data.ages[: data.true_ages]),
            ResultColumn.of(
                "survivors", _("Survivors"), np.exp(sources.combined), data.number_unit
            ),
            ResultColumn.of("internal_se", _("Internal error"), sources.internal_se),
            ResultColumn.of("external_se", _("External error"), sources.external_se),
            ResultColumn.of("estimates", _("Estimates"), sources.counts.sum(axis=0)),
            ResultColumn.of(
                "shrinkage", _("Weight of shrinkage"), 100 * sources.shrinkage_share, "%"
            ),
        ),
        _(
            "Both errors are standard errors of the log. An external error well above the "
            "internal one means that the sources disagree."
        ),
    )


def _weights_table(solution: Solution, sources: Sources) -> ResultTable:
    data = solution.model.data
    age, source = np.nonzero(sources.counts.T)
    survivors = np.exp(sources.log_survivors[source, age])
    return ResultTable(
        "survivor_sources",
        _("Survivors by source"),
        (
            ResultColumn.of(
                "age", _("Age in {last_year}", last_year=data.years[-1]), data.ages[age]
            ),
            ResultColumn.of("source", _("Source"), [sources.names[one] for one in source]),
            ResultColumn.of("survivors", _("Survivors"), survivors, data.number_unit),
            ResultColumn.of("estimates", _("Estimates"), sources.counts[source, age]),
            ResultColumn.of("weight", _("Weight"), 100 * sources.share[source, age], "%"),
        ),
        _("What each source alone says of a cohort's survivors, and how much it counts for."),
    )


def _catchability_table(solution: Solution) -> ResultTable:
    data, tuning = solution.model.data, solution.model.tuning
    tuned = solution.last_round.calibration
    names = [data.surveys[one].name for one in tuning.series_survey]
    return ResultTable(
        "catchability",
        _("Catchability"),
        (
            ResultColumn.of("survey", _("Survey"), names),
            ResultColumn.of("age", _("Age"), data.ages[tuning.series_age]),
            ResultColumn.of("years", _("Years"), tuning.counts),
            ResultColumn.of("log_q", _("Log catchability"), tuned.log_q),
            ResultColumn.of("power", _("Power"), tuned.power),
            ResultColumn.of("se", _("Standard error"), tuned.se),
        ),
        _(
            "Index = catchability × numbers raised to the power. The error is that of the log "
            "numbers that one value predicts, before it is raised to the least survey error."
        ),
    )


def _residuals_table(solution: Solution) -> ResultTable:
    data, tuning = solution.model.data, solution.model.tuning
    grid = np.full((len(data.surveys), len(data.years), data.true_ages), np.nan)
    grid[tuning.survey, tuning.year, tuning.age] = solution.last_round.calibration.residual
    survey, year = np.nonzero(np.isfinite(grid).any(axis=2))
    return ResultTable(
        "survey_residuals",
        _("Catchability residuals"),
        (
            ResultColumn.of("survey", _("Survey"), [data.surveys[one].name for one in survey]),
            ResultColumn.years(data.years[year]),
            *(
                ResultColumn.of(
                    str(data.ages[at]), _("Age {age}", age=data.ages[at]), grid[survey, year, at]
                )
                for at in np.unique(tuning.age)
            ),
        ),
        _("The log of each index over its fitted value."),
    )
