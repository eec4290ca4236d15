"""The paper's six figures, and the stock and the fit."""

from collections.abc import Mapping

import numpy as np

from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Line, Points, Region, Rule
from engine.core.result import Estimate, ResultTable
from engine.core.stock import Stock
from engine.methods.regression.common.charts import (
    biomass_chart,
    catch_chart,
    fit_charts,
    production_chart,
    yearly_line,
)
from engine.methods.regression.common.data import FEWEST_INNER_YEARS, SERIES, Series
from engine.methods.regression.common.model import CatchCurve
from engine.text.message import _

_FIRST_YEAR_AXIS = Axis(_("First year kept"), scale="whole")


def two_step_charts(
    series: Series,
    curve: CatchCurve,
    stock: Stock,
    years: ResultTable,
    estimates: Mapping[str, Estimate],
) -> tuple[Chart, ...]:
    r, first_year = estimates["r"].value, estimates["first_stable_year"].value
    pressures = {
        _("At the equilibrium F"): r / 3,
        _("At the F of {last_year}", last_year=series.years[-1]): years["F"][-1],
    }
    return (
        Chart(
            "relative_biomass",
            _("Biomass as a share of the regression's capacity"),
            YEAR_AXIS,
            Axis(_("Relative biomass, a"), low=min(0.0, float(years["a"].min()))),
            (
                Region(left=first_year - 0.5, label=_("Stable years")),
                Rule("y", 0.5, _("Most productive")),
                yearly_line(series, years["a"], _("Relative biomass")),
            ),
            _(
                "This is before the second step. Below one half, the "
                "stock is smaller than the size that produces most (Figure 2)."
            ),
        ),
        catch_chart(series, estimates["Y_e"], estimates["MSY_regression"]),
        *_balance_charts(series, years),
        production_chart(series, r, estimates["K"].value, pressures, "production"),
        biomass_chart(series, stock),
        *_stable_years_charts(series, years, first_year),
        *fit_charts(series, curve),
    )


def _balance_charts(series: Series, years: ResultTable) -> tuple[Chart, ...]:
    fishing, production = years["F"], years["m"]
    ends = np.array([0, max(fishing.max(), production.max())])
    names = tuple(map(str, series.years))
    return (
        Chart(
            "rates",
            _("Net production and fishing"),
            YEAR_AXIS,
            Axis(_("Rate"), _("per year")),
            (
                yearly_line(series, production, _("Net production, m")),
                yearly_line(series, fishing, _("Fishing mortality, F"), colour=1),
            ),
            _("The stock grows in years when production is above fishing (Figure 4)."),
            "production",
        ),
        Chart(
            "balance",
            _("Production less fishing"),
            YEAR_AXIS,
            Axis(_("Balance, d"), _("per year")),
            (Bars(series.years, years["d"], "m − F", table=SERIES.name, rows=series.rows),),
            _("Below zero, the stock shrank under fishing (Figure 5)."),
            "production",
        ),
        Chart(
            "fishing_against_production",
            _("Fishing against net production"),
            Axis(_("Net production, m"), _("per year")),
            Axis(_("Fishing mortality, F"), _("per year")),
            (
                Line(ends, ends, _("In balance"), "muted", "dashed"),
                Points(
                    production,
                    fishing,
                    _("Years"),
                    0,
                    names=names,
                    table=SERIES.name,
                    rows=series.rows,
                ),
            ),
            _("Both come from the effort, so much of their agreement is built in (Figure 6)."),
            "production",
        ),
    )


def _stable_years_charts(series: Series, years: ResultTable, first: float) -> tuple[Chart, ...]:
    marks = (
        Region(left=float(series.years[-FEWEST_INNER_YEARS]) + 0.5, label=_("Too few years")),
        Rule("x", first, _("Least C.V."), 1),
    )
    return (
        Chart(
            "running_mean",
            _("Mean a as early years are dropped"),
            _FIRST_YEAR_AXIS,
            Axis(_("Mean of a")),
            (*marks, yearly_line(series, years["mean_a"], _("Mean"))),
            _("K is the regression's capacity divided by the mean at the marked year (Figure 3)."),
            "stable-years",
        ),
        Chart(
            "running_cv",
            _("Its C.V. as early years are dropped"),
            _FIRST_YEAR_AXIS,
            Axis(_("Standard error over the mean")),
            (*marks, yearly_line(series, years["cv"], "C.V.")),
            _("The stable years start where this is least (Figure 3)."),
            "stable-years",
        ),
    )
