"""The summary, estimates and tables that every age method gives."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.core.stock import Trajectory
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import RECENT_YEARS, Schedule, per_recruit
from engine.methods.common.yearly import trajectory_columns
from engine.text.message import _
from engine.text.wording import amount, figure, percent, sentences, titled

CHARTED = ("ssb", "fbar", "recruits")


def age_table(
    name: str, title: str, data: CohortData, values: Floats, unit: str = "", caption: str = ""
) -> ResultTable:
    """`values` is by year and age, and may stop short of the plus group."""
    by_age = zip(data.ages, data.age_labels, values.T, strict=False)
    return ResultTable(
        name,
        titled(title, unit),
        (
            ResultColumn.years(data.years),
            *(
                ResultColumn.of(str(age), _("Age {age}", age=label), cells)
                for age, label, cells in by_age
            ),
        ),
        caption,
    )


def summary(data: CohortData, yearly: Mapping[str, Trajectory], f_40: float | None) -> str:
    ssb, fbar = yearly["ssb"], yearly["fbar"].up_to(data.last_catch_year)
    fishing = fbar.label
    if data.years_ahead:
        fishing = _("{label} in {last_year}", label=fishing, last_year=data.last_catch_year)
    size = _(
        "{quantity} in {last_year}: {size}, which is {share} of the average since {first_year}.",
        quantity=ssb.label,
        last_year=data.years[-1],
        size=amount(ssb.value[-1], ssb.unit),
        share=percent(ssb.value[-1] / ssb.value.mean()),
        first_year=data.years[0],
    )
    latest = figure(fbar.value[-1], 2)
    if f_40 is None:
        return sentences(
            size,
            _(
                "{quantity}: {latest}, against an average of {mean}.",
                quantity=fishing,
                latest=latest,
                mean=figure(fbar.value.mean(), 2),
            ),
        )
    return sentences(
        size,
        _(
            "{fbar}: {latest}, against the {f_40} that would keep 40% of the unfished spawning "
            "biomass per recruit.",
            fbar=fishing,
            latest=latest,
            f_40=figure(f_40, 2),
        ),
    )


def latest_estimates(data: CohortData, yearly: Mapping[str, Trajectory]) -> Iterator[Estimate]:
    for name in (*CHARTED, "biomass"):
        if name == "ssb" and not data.has_maturity:
            continue
        # With no catch yet, a year's F is little more than that of the year before.
        one = yearly[name].up_to(data.last_catch_year) if name == "fbar" else yearly[name]
        low, high = (np.nan if end is None else end[-1] for end in (one.low, one.high))
        is_headline = name != "biomass" or not data.has_maturity
        label = _("{label} in {last_year}", label=one.label, last_year=one.years[-1])
        yield Estimate(name, label, one.value[-1], one.unit, low, high, headline=is_headline)


def summary_table(
    data: CohortData, yearly: Mapping[str, Trajectory], catch: Floats, caption: str
) -> ResultTable:
    columns = [ResultColumn.years(data.years)]
    for name, one in yearly.items():
        if name == "ssb" and not data.has_maturity:
            continue
        # Beside SSB and its interval, total biomass goes without one, to keep the table narrow.
        is_bare = name == "biomass" and data.has_maturity
        columns += trajectory_columns(name, one.label, one)[: 1 if is_bare else None]
    columns.append(ResultColumn.of("catch", _("Catch"), catch, data.biomass_unit))
    return ResultTable("summary", _("The stock by year"), tuple(columns), caption)


def per_recruit_table(data: CohortData, schedule: Schedule, widest: float) -> ResultTable:
    step = next((one for one in (0.01, 0.02, 0.05) if 50 * one >= 1.2 * widest), 0.1)
    levels = np.round(step * np.arange(51), 2)
    landed, spawners = (values[:, 0] for values in per_recruit(schedule, levels))
    columns = [
        ResultColumn.of("fbar", data.fbar_label, levels),
        ResultColumn.of("yield", _("Yield per recruit"), landed, data.weight_unit),
    ]
    if data.has_maturity:
        columns += [
            ResultColumn.of("spawners", _("Spawners per recruit"), spawners, data.weight_unit),
            ResultColumn.of("spr", _("Share of unfished"), 100 * spawners / spawners[0], "%"),
        ]
    caption = _(
        "With the weights, maturity, mortality and selection of the last {recent_years} years.",
        recent_years=RECENT_YEARS,
    )
    return ResultTable("per_recruit", _("Yield and spawners per recruit"), tuple(columns), caption)
