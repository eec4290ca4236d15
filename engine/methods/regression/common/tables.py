"""The estimates and tables that both regressions give."""

from collections.abc import Iterable

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.result import Estimate, Note, Result, ResultColumn, ResultTable
from engine.methods.regression.common.charts import fit_charts
from engine.methods.regression.common.data import Series, catch_rates
from engine.methods.regression.common.model import CatchCurve, estimate
from engine.methods.regression.common.notes import TRY_PRODUCTION, stray_years, without_advice
from engine.text.message import _
from engine.text.wording import figure, joined, listed, sentences, titled


def growth_estimates(series: Series, r: Floats, q: Floats) -> tuple[Estimate, Estimate]:
    return (
        estimate("r", _("Growth rate, r"), r, _("per year"), headline=True),
        estimate("q", _("Catchability, q"), q, joined("/", ("1", series.effort_unit))),
    )


def r_squared(series: Series, curve: CatchCurve) -> Estimate:
    residuals = series.rate - curve.point().fitted(series)[0]
    explained = 1 - float(np.mean(residuals**2) / series.rate.var())
    return Estimate("r_squared", _("Share of the catch rate's variance explained"), explained)


def impossible_result(series: Series, curve: CatchCurve, capacity_name: str) -> Result:
    """For a regression whose signs no stock could have. It shows the fit and gives no advice."""
    r, q, capacity = curve.r[:1], curve.q[:1], curve.capacity[:1]
    found = {
        _("growth rate r"): r[0],
        _("catchability q"): q[0],
        _("carrying capacity"): capacity[0],
    }
    wrong = listed(titled(name, figure(value)) for name, value in found.items() if not value > 0)
    causes = []
    if curve.effort_slope[0] >= 0:
        causes.append(_("the catch rate does not fall as effort rises"))
    if curve.decline_slope[0] <= 0:
        causes.append(_("the catch rate is not higher in years when the stock is falling"))
    text = sentences(
        _(
            "No stock can have a negative {wrong}. In these data {causes}. No advice can rest on "
            "this fit.",
            wrong=wrong,
            causes=listed(causes) or _("the catch rate would be below zero with no fishing"),
        ),
        TRY_PRODUCTION,
    )
    result = Result(
        summary="",
        estimates=(
            *growth_estimates(series, r, q),
            estimate(
                capacity_name, _("The regression's carrying capacity"), capacity, series.catch_unit
            ),
            r_squared(series, curve),
        ),
        tables=(data_table(series),),
        notes=(
            Note("serious", "negative-estimate", text, Place(chart="catch_rate")),
            *stray_years(series),
        ),
        charts=fit_charts(series, curve),
    )
    return without_advice(result, _("The regression gives a negative {wrong}.", wrong=wrong))


def data_table(series: Series) -> ResultTable:
    table = series.table
    rate, opening = catch_rates(table)
    others = [name for name in table.other_names if not table.column(name).is_text.any()]
    columns = (
        ResultColumn.years(table.years),
        ResultColumn.of("catch", _("Catch"), table["catch"], series.catch_unit),
        ResultColumn.of("effort", _("Effort"), table["effort"], series.effort_unit),
        ResultColumn.of("U", _("Catch rate, U"), rate, series.rate_unit),
        ResultColumn.of("U_opening", _("At the year's start, U′"), opening, series.rate_unit),
        *(ResultColumn.of(f"other_{n}", n, table[n], table.unit(n)) for n in others),
    )
    return ResultTable("catch_rates", _("Catch, effort and catch rate"), columns)


def statistics_table(tables: Iterable[ResultTable]) -> ResultTable:
    """The mean, highest and lowest of each yearly column."""
    columns = [column for table in tables for column in table.columns[1:]]
    columns = [column for column in columns if not column.cells.is_blank.all()]
    names, labels = [c.cells.name for c in columns], [c.heading for c in columns]
    known = [c.cells.numbers[~c.cells.is_blank] for c in columns]
    summaries = {
        ("mean", _("Mean")): [values.mean() for values in known],
        ("max", _("Highest")): [values.max() for values in known],
        ("min", _("Lowest")): [values.min() for values in known],
    }
    return ResultTable(
        "statistics",
        _("Means and ranges"),
        (
            ResultColumn.of("name", _("Quantity"), names, display=labels),
            *(ResultColumn.of(*heading, np.array(one)) for heading, one in summaries.items()),
        ),
    )
