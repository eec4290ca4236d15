"""The charts that both regressions draw."""

from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Layer, Line, Points, Rule
from engine.core.result import Estimate
from engine.core.stock import Stock
from engine.methods.common.yearly import band
from engine.methods.regression.common.data import SERIES, Series, catch_rates
from engine.methods.regression.common.model import CatchCurve
from engine.text.message import _
from engine.text.wording import sentences

_LOPSIDED = 4


def yearly_line(series: Series, values: Floats, label: str, colour: int = 0) -> Line:
    """Over the inner years, broken where one is absent."""
    years = np.arange(series.years[0], series.years[-1] + 1)
    spread, rows = np.full(len(years), np.nan), np.zeros(len(years), int)
    spread[series.years - years[0]], rows[series.years - years[0]] = values, series.rows
    return Line(years, spread, label, colour, markers=True, table=SERIES.name, rows=rows)


def biomass_chart(series: Series, stock: Stock) -> Chart:
    biomass, rows = stock.biomass, series.table.rows
    layers: list[Layer] = [
        Line(biomass.years, biomass.value, _("Biomass"), markers=True, table=SERIES.name, rows=rows)
    ]
    caption = _("The year's mean biomass: its catch rate divided by the catchability.")
    y = Axis(_("Biomass"), biomass.unit, low=0)
    if biomass.low is not None and biomass.high is not None:
        layers[:0] = band(biomass.years, biomass.low, biomass.high)
        if biomass.low[0] > 0 and biomass.high[0] > _LOPSIDED * biomass.value[0]:
            y = Axis(_("Biomass"), biomass.unit, "log")
    elif stock.status_draws is not None:
        caption = sentences(caption, _("Its interval is too wide to draw."))
    return Chart("biomass", _("Biomass"), YEAR_AXIS, y, tuple(layers), caption)


def catch_chart(series: Series, *yields: Estimate) -> Chart:
    table = series.table
    rules = [
        Rule("y", one.value, one.label, colour)
        for colour, one in enumerate(yields, start=1)
        if np.isfinite(one.value)
    ]
    return Chart(
        "catch",
        _("Catch against what the stock can yield"),
        YEAR_AXIS,
        Axis(_("Catch"), series.catch_unit, low=0),
        (Bars(table.years, table["catch"], _("Catch"), table=SERIES.name, rows=table.rows), *rules),
        _("Catches above a line cannot be sustained, if that estimate is right."),
    )


def fit_charts(series: Series, curve: CatchCurve) -> tuple[Chart, ...]:
    table, fitted = series.table, curve.point().fitted(series)[0]
    observed = catch_rates(table)[0]
    residuals = series.rate - fitted
    return (
        Chart(
            "catch_rate",
            _("Catch rate, observed and fitted"),
            YEAR_AXIS,
            Axis(_("Catch rate"), series.rate_unit),
            (
                replace(yearly_line(series, fitted, _("Fitted")), markers=False),
                Points(table.years, observed, _("Observed"), table=SERIES.name, rows=table.rows),
            ),
            _(
                "The first and the last year are used only to work out the years beside them, and "
                "are not fitted."
            ),
            "fit",
        ),
        Chart(
            "residuals",
            _("Residuals"),
            YEAR_AXIS,
            Axis(_("Residual"), series.rate_unit),
            (
                Bars(
                    series.years,
                    residuals,
                    _("Observed less fitted"),
                    table=SERIES.name,
                    rows=series.rows,
                ),
            ),
            _("Long runs on one side of zero mean that the model misses something."),
            "fit",
        ),
    )


def production_chart(
    series: Series, r: float, capacity: float, pressures: dict[str, float], group: str
) -> Chart:
    """dB/dt = rB(1 − B/K) − FB, for no fishing and for each F given that leaves any stock."""
    curves = []
    bearable = {label: fishing for label, fishing in pressures.items() if fishing < r}
    for colour, (label, fishing) in enumerate({_("No fishing"): 0.0, **bearable}.items()):
        biomass = np.linspace(0, capacity * (1 - fishing / r), 61)
        growth = r * biomass * (1 - biomass / capacity) - fishing * biomass
        curves.append(Line(biomass, growth, label, colour))
    return Chart(
        "production",
        _("Net production against biomass"),
        Axis(_("Biomass"), series.catch_unit, low=0),
        Axis(_("Net production"), _("{catch_unit} a year", catch_unit=series.catch_unit), low=0),
        (*curves, Rule("x", capacity / 2, _("Half of K"))),
        _(
            "Production is greatest at half of the carrying capacity, and fishing lowers the "
            "whole curve (Figure 1)."
        ),
        group,
    )
