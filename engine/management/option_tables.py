"""The table of catch options, the Kobe II matrix and the curve of risk."""

import math

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Chart, Heatmap, Line, Rule
from engine.core.result import ResultColumn, ResultTable
from engine.core.stock import Projection
from engine.management.outlook import Forecaster, below_limit, collapse_year, in_safe_zone
from engine.text.message import _, numeral
from engine.text.wording import joined


def _level_column(forecaster: Forecaster, levels: Floats) -> ResultColumn:
    path = forecaster.controlled
    # An option must read as it was chosen, however small it is beside the others.
    shown = (numeral(f"{float(f'{level:.4g}'):,}".removesuffix(".0")) for level in levels)
    return ResultColumn.of(forecaster.control, path.label, levels, path.unit, shown)


def options_table(
    forecaster: Forecaster,
    levels: Floats,
    projection: Projection,
    risks: Floats,
    marked: dict[float, str],
) -> ResultTable:
    stock, years = forecaster.stock, projection.years
    assert stock.catch is not None
    biomass = np.median(projection.biomass, axis=1)
    collapses = [collapse_year(projection, number) for number in range(len(levels))]
    remarks = [
        joined(
            "; ",
            (
                marked.get(level, ""),
                "" if math.isnan(year) else _("Collapses by {year:.0f}", year=year),
            ),
        )
        for level, year in zip(levels.tolist(), collapses, strict=True)
    ]
    columns = [
        _level_column(forecaster, levels),
        ResultColumn.of("remark", _("Remark"), remarks, display=remarks),
    ]
    if forecaster.control == "fishing":
        first = np.median(projection.catch[:, :, 0], axis=1)
        columns.append(
            ResultColumn.aligned(
                "first_catch",
                _("Catch in {year}", year=years[0]),
                first,
                stock.catch.unit,
                4,
            )
        )
    elif stock.fishing is not None:
        first = np.median(projection.fishing[:, :, 0], axis=1)
        label = _("Fishing in {first_year}", first_year=years[0])
        columns.append(ResultColumn.aligned("first_fishing", label, first, stock.fishing.unit))
    for name, position in {"next": 0, "last": -1}.items():
        label = _("Biomass in {year}", year=years[position] + projection.biomass_lag)
        columns.append(
            ResultColumn.aligned(
                f"biomass_{name}", label, biomass[:, position], stock.biomass.unit, 4
            )
        )
    if projection.bmsy is not None:
        relative = np.median(projection.biomass[:, :, -1] / projection.bmsy, axis=1)
        label = _("B/Bmsy in {last_year}", last_year=years[-1] + projection.biomass_lag)
        columns.append(ResultColumn.aligned("B_over_Bmsy_last", label, relative))
    if not np.isnan(risks).all():
        if projection.bmsy is not None:
            outside = 1 - in_safe_zone(projection)[..., -1].mean(axis=1)
            columns.append(
                ResultColumn.chances(
                    "risk_kobe",
                    _("Outside the safe zone in {last_year}", last_year=years[-1]),
                    outside,
                )
            )
        columns += [
            ResultColumn.chances(
                "risk_limit", _("Ever below the limit"), below_limit(projection).mean(axis=1)
            ),
            ResultColumn.chances(
                "risk_collapse", _("Collapse"), projection.collapsed[..., -1].mean(axis=1)
            ),
        ]
    caption = _(
        "The table gives medians ({biomass}) and chances. The limit is {limit_label}. In a "
        "collapse the stock cannot supply the catch; that counts among the other risks too.",
        biomass=stock.biomass.label,
        limit_label=projection.limit_label,
    )
    return ResultTable("options", _("Catch options"), tuple(columns), caption)


def kobe_matrix(
    forecaster: Forecaster, levels: Floats, projection: Projection
) -> tuple[ResultTable, Chart]:
    chances, path = in_safe_zone(projection).mean(axis=1), forecaster.controlled
    first = _level_column(forecaster, levels)
    columns = (
        ResultColumn.chances(str(year), str(year), chances[:, position])
        for position, year in enumerate(projection.years)
    )
    caption = _("The chance of B above Bmsy after the year's fishing, and F below Fmsy during it.")
    chart = Chart(
        "kobe_matrix",
        _("Kobe II matrix"),
        YEAR_AXIS,
        Axis(path.label, path.unit, categories=first.display),
        (
            Heatmap(
                projection.years, np.arange(len(levels)), 100 * chances, _("Chance (%)"), 0, 100
            ),
        ),
        caption,
        "outlook",
    )
    return ResultTable("kobe_matrix", _("Kobe II matrix"), (first, *columns), caption), chart


def risk_chart(
    forecaster: Forecaster, levels: Floats, projection: Projection, risks: Floats, largest: float
) -> Chart:
    path = forecaster.controlled
    marks = [Rule("y", forecaster.accepted_percent, _("Accepted risk"), "bad")]
    if math.isfinite(largest):
        marks.append(Rule("x", largest, _("Largest within it"), "good"))
    return Chart(
        "risk",
        _("Risk for each option"),
        path.axis,
        Axis(_("Risk"), "%", low=0, high=100),
        (*marks, Line(levels, 100 * risks, _("Risk"), markers=True)),
        _("The chance of {danger}.", danger=forecaster.danger(projection)),
        "outlook",
    )
