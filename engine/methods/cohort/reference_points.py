"""The estimates, table, notes and charts of reference points."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.arrays import Floats
from engine.chart import Axis, Chart, Layer, Line, Points, Rule
from engine.errors import Place
from engine.methods.cohort.data import CohortData
from engine.methods.cohort.per_recruit import (
    HIGHEST_MEAN_F,
    RECENT_YEARS,
    SPAWNER_SHARE,
    Schedule,
    per_recruit,
    recent_years,
    reference_levels,
    schedule_of,
)
from engine.methods.cohort.population import Population, Totals, as_batch, totals
from engine.methods.cohort.recruitment import Recruitment
from engine.result import INTERVAL_QUANTILES, Estimate, Note, Result, ResultColumn, ResultTable
from engine.wording import percent

GROUP = "Reference points"
_FINE_STEPS, _COARSE_STEPS = 2000, 50
_LABELS = {
    "f_0_1": "F0.1, where yield per recruit levels off",
    "f_max": "Fmax, the most yield per recruit",
    "f_40": "F40%, leaving 40% of spawners per recruit",
}


def reference_points(
    data: CohortData,
    population: Population,
    replicates: Population | None,
    recruitment: Recruitment | None,
) -> Result:
    """The parts that a cohort result gains. All its estimates are reference points."""
    history = totals(data, population)
    draws = None if replicates is None else totals(data, replicates)
    lowest = _estimate(
        "lowest_ssb",
        f"Lowest {data.spawner_label.lower()} on record",
        history.ssb.min(),
        data.biomass_unit,
        None if draws is None else draws.ssb.min(axis=1),
    )
    stock_recruit = [_stock_recruit_chart(data, history, recruitment)] if recruitment else []
    fished = recent_years(data, population)
    if not (data.has_weights and len(fished)):
        text = (
            "Yield and spawners per recruit need weights at age, and fishing at the ages of mean F."
        )
        note = Note("info", "no-per-recruit", text, Place("catch_weight"))
        return Result("", (lowest,), notes=(note,), charts=tuple(stock_recruit))
    schedule = schedule_of(data, as_batch(population), fished)
    levels = {name: float(one[0]) for name, one in reference_levels(schedule, _FINE_STEPS).items()}
    if not data.has_maturity:
        del levels["f_40"]
    drawn = {}
    if replicates is not None:
        drawn = reference_levels(schedule_of(data, replicates, fished), _COARSE_STEPS)
    found = {name: level for name, level in levels.items() if np.isfinite(level)}
    estimates = [
        _estimate(name, _LABELS[name], level, "per year", drawn.get(name))
        for name, level in found.items()
    ]
    if "f_40" in found:
        ratios = None if draws is None else draws.fbar[:, -1] / drawn["f_40"]
        label = f"F in {data.years[-1]} over F40%"
        ratio = history.fbar[-1] / found["f_40"]
        estimates.append(_estimate("f_over_f_40", label, ratio, "", ratios, headline=True))
    table = _per_recruit_table(data, schedule, max(history.fbar[-1], *found.values(), 0.1))
    return Result(
        "",
        estimates=(*estimates, lowest),
        tables=(table,),
        notes=tuple(_notes(data, levels)),
        charts=(*_per_recruit_charts(data, table, found, history.fbar[-1]), *stock_recruit),
    )


def _estimate(
    name: str, label: str, value: float, unit: str, draws: Floats | None, headline: bool = False
) -> Estimate:
    ends = (
        (np.nan, np.nan)
        if draws is None
        else np.nanquantile(draws, INTERVAL_QUANTILES, method="nearest")
    )
    return Estimate(
        name, label, float(value), unit, float(ends[0]), float(ends[1]), headline=headline
    )


def _notes(data: CohortData, levels: Mapping[str, float]) -> Iterator[Note]:
    reach = f"at any mean F up to {HIGHEST_MEAN_F:.0f}"
    reasons = {
        "f_max": f"There is no Fmax: yield per recruit does not peak {reach}. That does not make "
        "hard fishing safe, since it takes no account of spawners.",
        "f_0_1": f"There is no F0.1: yield per recruit does not level off {reach}.",
        "f_40": f"There is no F40%: more than 40% of spawners per recruit are left {reach}, since "
        "the fish spawn before they are caught.",
    }
    for name, level in levels.items():
        if not np.isfinite(level):
            code = f"no-{name.replace('_', '-')}"
            yield Note("info", code, reasons[name], Place(chart="yield_per_recruit"))
    if not data.plus_group:
        text = (
            f"With no plus group, reference points and projections count no fish older than "
            f"{data.ages[-1]}. If many would live longer, the reference levels of F are too high."
        )
        yield Note("info", "no-older-fish", text, Place(setting="plus_group"))


def _per_recruit_table(data: CohortData, schedule: Schedule, widest: float) -> ResultTable:
    step = next((one for one in (0.01, 0.02, 0.05) if 50 * one >= 1.2 * widest), 0.1)
    levels = np.round(step * np.arange(51), 2)
    landed, spawners = (values[:, 0] for values in per_recruit(schedule, levels))
    columns = [
        ResultColumn.of("fbar", data.fbar_label, levels),
        ResultColumn.of("yield", "Yield per recruit", landed, data.weight_unit),
    ]
    if data.has_maturity:
        columns += [
            ResultColumn.of("spawners", "Spawners per recruit", spawners, data.weight_unit),
            ResultColumn.of("spr", "Share of unfished", 100 * spawners / spawners[0], "%"),
        ]
    caption = (
        f"With the weights, maturity, mortality and selection of the last {RECENT_YEARS} years."
    )
    return ResultTable("per_recruit", "Yield and spawners per recruit", tuple(columns), caption)


def _per_recruit_charts(
    data: CohortData, table: ResultTable, found: Mapping[str, float], latest: float
) -> Iterator[Chart]:
    levels = table["fbar"]

    def curve(column: str, marked: Mapping[str, str]) -> tuple[Layer, ...]:
        layers: list[Layer] = [Line(levels, table[column])]
        for colour, (name, label) in enumerate(marked.items(), 1):
            if name in found:
                at = np.array([found[name]])
                height = np.interp(at, levels, table[column])
                layers.append(Points(at, height, label, colour, "diamond"))
        return (*layers, Rule("x", latest, f"F in {data.years[-1]}"))

    axis = Axis(data.fbar_label, "per year", low=0)
    yield Chart(
        "yield_per_recruit",
        "Yield per recruit",
        axis,
        Axis("Yield", data.weight_unit, low=0),
        curve("yield", {"f_0_1": "F0.1", "f_max": "Fmax"}),
        "What one recruit yields over its life. Past F0.1, more fishing adds little; past Fmax, "
        "it lowers the yield.",
        GROUP,
    )
    if data.has_maturity:
        yield Chart(
            "spawners_per_recruit",
            "Spawners per recruit",
            axis,
            Axis("Share of unfished", "%", low=0),
            curve("spr", {"f_40": "F40%"}),
            "What one recruit adds to spawning over its life, against a stock that is not fished. "
            f"{percent(SPAWNER_SHARE)} is a common target.",
            GROUP,
        )


def _stock_recruit_chart(data: CohortData, history: Totals, fitted: Recruitment) -> Chart:
    recruits = history.recruits[fitted.years]
    names = tuple(f"Recruits of {year}" for year in data.years[fitted.years])
    corners = np.array([0, fitted.bend, history.ssb.max()])
    return Chart(
        "stock_recruit",
        "Stock and recruits",
        Axis(data.spawner_label, data.biomass_unit, low=0),
        Axis(f"Recruits at age {data.ages[0]}", data.number_unit, low=0),
        (
            Line(corners, fitted.plateau * np.array([0.0, 1, 1]), "Used in projections"),
            Points(fitted.spawners[:-1], recruits[:-1], "Year classes", names=names[:-1]),
            Points(
                fitted.spawners[-1:], recruits[-1:], "The latest", 1, "diamond", names=names[-1:]
            ),
        ),
        "Each year class against the stock that bore it. Left of the bend in the line, recruitment "
        "is taken to fall in step with the stock.",
        GROUP,
    )
