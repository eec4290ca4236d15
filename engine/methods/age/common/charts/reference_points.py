"""The charts of yield and spawners per recruit, and of stock and recruits."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.chart import Axis, Chart, Layer, Line, Points, Rule
from engine.core.result import ResultTable
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import SPAWNER_SHARE
from engine.methods.age.common.model.population import Totals
from engine.methods.age.common.model.recruitment import Recruitment
from engine.text.message import _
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
        return (*layers, Rule("x", latest, _("F in {year}", year=data.years[-1])))

    axis = Axis(data.fbar_label, _("per year"), low=0)
    yield Chart(
        "yield_per_recruit",
        _("Yield per recruit"),
        axis,
        Axis(_("Yield"), data.weight_unit, low=0),
        curve("yield", {"f_0_1": _("F0.1"), "f_max": _("Fmax")}),
        _(
            "What one recruit yields over its life. Past F0.1, more fishing adds little; past "
            "Fmax, it lowers the yield."
        ),
        GROUP,
    )
    if data.has_maturity:
        yield Chart(
            "spawners_per_recruit",
            _("Spawners per recruit"),
            axis,
            Axis(_("Share of unfished"), "%", low=0),
            curve("spr", {"f_40": _("F40%")}),
            _(
                "What one recruit adds to spawning over its life, as a share of what it adds with "
                "no fishing. {spawner_share} is a common target.",
                spawner_share=percent(SPAWNER_SHARE),
            ),
            GROUP,
        )


def stock_recruit_chart(data: CohortData, history: Totals, fitted: Recruitment) -> Chart:
    recruits = history.recruits[fitted.years]
    names = tuple(_("Recruits of {year}", year=year) for year in data.years[fitted.years])
    corners = np.array([0, fitted.breakpoint, history.ssb.max()])
    return Chart(
        "stock_recruit",
        _("Stock and recruits"),
        data.spawner_axis,
        Axis(_("Recruits at age {ages}", ages=data.ages[0]), data.number_unit, low=0),
        (
            Line(corners, fitted.plateau * np.array([0.0, 1, 1]), _("Used in projections")),
            Points(fitted.spawners[:-1], recruits[:-1], _("Year classes"), names=names[:-1]),
            Points(
                fitted.spawners[-1:], recruits[-1:], _("The latest"), 1, "diamond", names=names[-1:]
            ),
        ),
        _(
            "Each year class is drawn against the stock that spawned it. Left of the line's "
            "breakpoint, recruitment is taken to fall in proportion to the stock."
        ),
        GROUP,
    )
