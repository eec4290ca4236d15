"""XSA's own tables and charts: catchabilities, residuals, and who determines the survivors."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.chart import Axis, Chart, Heatmap, Line, Points, Rule
from engine.methods.cohort.residuals import AGE_AXIS
from engine.methods.xsa.solver import Solution
from engine.result import ResultColumn, ResultTable

_GROUP = "Survivors"


@dataclass(frozen=True)
class Sources:
    """By source and true age, for the cohorts of the last year.

    The sources are the surveys, then F shrinkage, then the mean of earlier years if it is used.
    `share` of the weight sums to 1 over them, and `log_survivors` is NaN where it is zero.
    """

    names: list[str]
    surveys: int
    counts: Ints
    share: Floats
    log_survivors: Floats
    combined: Floats
    internal_se: Floats
    external_se: Floats

    @property
    def shrinkage_share(self) -> Floats:
        return self.share[self.surveys :].sum(axis=0)


def sources_of(solution: Solution) -> Sources:
    """The internal error is what the weights imply; the external one is the estimates' scatter.

    For weights w = t/v, with t the taper and discount and v the variance, se² = Σw·t/(Σw)².
    """
    model, last = solution.model, solution.last_round
    tuning, tuned, count = model.tuning, last.calibration, model.cohorts.count
    names = [survey.name for survey in model.data.surveys]
    every = np.arange(count)
    source = np.concatenate([tuning.survey, np.repeat([len(names), len(names) + 1], count)])
    cohort = np.concatenate([tuning.cohort, every, every])
    weight = np.concatenate([tuned.weight, model.f_shrinkage.weight, last.population_weight])
    estimate = np.concatenate([tuned.estimate, last.by_f, last.by_population])
    summed_fishing = model.follow(solution.state).summed_fishing[tuning.cell]
    discount = np.concatenate([tuning.taper * np.exp(-summed_fishing), np.ones(2 * count)])
    latest = model.cohorts.cells[-1] // model.cohorts.ages

    def summed(values: Floats) -> Floats:
        sums = np.zeros((len(names) + 2, count))
        np.add.at(sums, (source, cohort), np.where(weight > 0, values, 0))
        return sums[:, latest]

    weights, counts = summed(weight), summed(np.ones(len(weight)))
    total = weights.sum(axis=0)
    scatter = summed(weight * (estimate - solution.state[cohort]) ** 2).sum(axis=0) / total
    kept = len(names) + 1 + bool(weights[-1].any())
    return Sources(
        names=[*names, "F shrinkage", "Mean of earlier years"][:kept],
        surveys=len(names),
        counts=counts[:kept].astype(int),
        share=(weights / total)[:kept],
        log_survivors=(summed(weight * estimate) / weights)[:kept],
        combined=solution.state[latest],
        internal_se=np.sqrt(summed(weight * discount).sum(axis=0)) / total,
        external_se=np.sqrt(scatter / np.where(counts.sum(0) > 1, counts.sum(0) - 1, np.nan)),
    )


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
        f"Survivors at the end of {data.years[-1]}",
        (
            ResultColumn.of("age", "Age", data.ages[: data.true_ages]),
            ResultColumn.of("survivors", "Survivors", np.exp(sources.combined), data.number_unit),
            ResultColumn.of("internal_se", "Internal error", sources.internal_se),
            ResultColumn.of("external_se", "External error", sources.external_se),
            ResultColumn.of("estimates", "Estimates", sources.counts.sum(axis=0)),
            ResultColumn.of("shrinkage", "Weight of shrinkage", 100 * sources.shrinkage_share, "%"),
        ),
        "Both errors are standard errors of the log. An external error well above the internal "
        "one means that the sources disagree.",
    )


def _weights_table(solution: Solution, sources: Sources) -> ResultTable:
    data = solution.model.data
    age, source = np.nonzero(sources.counts.T)
    survivors = np.exp(sources.log_survivors[source, age])
    return ResultTable(
        "survivor_sources",
        "Survivors by source",
        (
            ResultColumn.of("age", f"Age in {data.years[-1]}", data.ages[age]),
            ResultColumn.of("source", "Source", [sources.names[one] for one in source]),
            ResultColumn.of("survivors", "Survivors", survivors, data.number_unit),
            ResultColumn.of("estimates", "Estimates", sources.counts[source, age]),
            ResultColumn.of("weight", "Weight", 100 * sources.share[source, age], "%"),
        ),
        "What each source alone says of a cohort's survivors, and how much it counts for.",
    )


def _catchability_table(solution: Solution) -> ResultTable:
    data, tuning = solution.model.data, solution.model.tuning
    tuned = solution.last_round.calibration
    names = [data.surveys[one].name for one in tuning.series_survey]
    return ResultTable(
        "catchability",
        "Catchability",
        (
            ResultColumn.of("survey", "Survey", names),
            ResultColumn.of("age", "Age", data.ages[tuning.series_age]),
            ResultColumn.of("years", "Years", tuning.counts),
            ResultColumn.of("log_q", "Log catchability", tuned.log_q),
            ResultColumn.of("power", "Power", tuned.power),
            ResultColumn.of("se", "Standard error", tuned.se),
        ),
        "Index = catchability × numbers raised to the power. The error is that of the log numbers "
        "that one value predicts, before it is raised to the least survey error.",
    )


def _residuals_table(solution: Solution) -> ResultTable:
    data, tuning = solution.model.data, solution.model.tuning
    grid = np.full((len(data.surveys), len(data.years), data.true_ages), np.nan)
    grid[tuning.survey, tuning.year, tuning.age] = solution.last_round.calibration.residual
    survey, year = np.nonzero(np.isfinite(grid).any(axis=2))
    return ResultTable(
        "survey_residuals",
        "Catchability residuals",
        (
            ResultColumn.of("survey", "Survey", [data.surveys[one].name for one in survey]),
            ResultColumn.of("year", "Year", data.years[year]),
            *(
                ResultColumn.of(str(data.ages[at]), f"Age {data.ages[at]}", grid[survey, year, at])
                for at in np.unique(tuning.age)
            ),
        ),
        "The log of each index over its fitted value.",
    )


def charts(solution: Solution, sources: Sources) -> list[Chart]:
    data, tuning = solution.model.data, solution.model.tuning
    ages, tuned = data.ages[: data.true_ages], solution.last_round.calibration
    last_age = Axis(f"Age in {data.years[-1]}", scale="whole")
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
            "Weight of each source",
            last_age,
            Axis("", categories=tuple(sources.names[one] for one in used)),
            (Heatmap(ages, np.arange(len(used)), 100 * sources.share[used], "Weight (%)", 0, 100),),
            "What determines each cohort's survivors. Where shrinkage has much of the weight, the "
            "estimate rests on F having stayed as it was.",
            _GROUP,
        ),
        Chart(
            "survivor_sources",
            "Survivors by source",
            last_age,
            Axis("Times the estimate", scale="log"),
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
            "What each source alone would give. Sources far from the line disagree with the rest.",
            _GROUP,
        ),
        Chart(
            "catchability",
            "Catchability at age",
            AGE_AXIS,
            Axis("Log catchability"),
            by_survey(np.where(tuning.has_power, np.nan, tuned.log_q)),
            "It should have levelled off by the age from which it is held level. Ages with a power "
            "model are in the table.",
            _GROUP,
        ),
        Chart(
            "survey_errors",
            "Survey errors at age",
            AGE_AXIS,
            Axis("Standard error of the log", low=0),
            (*by_survey(tuned.se), Rule("y", solution.model.options.min_se)),
            "A survey counts for more where its error is low, down to the dashed line.",
            _GROUP,
        ),
    ]
