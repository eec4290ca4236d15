"""The charts of yield and spawners per recruit, and of stock and recruits."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.chart import Axis, Chart, Layer, Line, Points, Rule
from engine.core.result import ResultTable
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import SPAWNER_SHARE
from engine.methods.age.common.model.population import Totals
from engine.methods.age.common.model.recruitment import Recruitment
from engine.text.wording import percent

GROUP = "reference-points"


def per_recruit_charts(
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
        "What one recruit yields over its life. Past F0.1, more fishing adds little; past Fmax, it lowers the yield.",
        GROUP,
    )
    if data.has_maturity:
        yield Chart(
            "spawners_per_recruit",
            "Spawners per recruit",
            axis,
            Axis("Share of unfished", "%", low=0),
            curve("spr", {"f_40": "F40%"}),
            f"What one recruit adds to spawning over its life, as a share of what it adds with no fishing. {percent(SPAWNER_SHARE)} is a common target.",
            GROUP,
        )


def stock_recruit_chart(data: CohortData, history: Totals, fitted: Recruitment) -> Chart:
    recruits = history.recruits[fitted.years]
    names = tuple(f"Recruits of {year}" for year in data.years[fitted.years])
    corners = np.array([0, fitted.bend, history.ssb.max()])
    return Chart(
        "stock_recruit",
        "Stock and recruits",
        data.spawner_axis,
        Axis(f"Recruits at age {data.ages[0]}", data.number_unit, low=0),
        (
            Line(corners, fitted.plateau * np.array([0.0, 1, 1]), "Used in projections"),
            Points(fitted.spawners[:-1], recruits[:-1], "Year classes", names=names[:-1]),
            Points(
                fitted.spawners[-1:], recruits[-1:], "The latest", 1, "diamond", names=names[-1:]
            ),
        ),
        "Each year class is drawn against the stock that spawned it. Left of the line's breakpoint, recruitment is taken to fall in proportion to the stock.",
        GROUP,
    )
