"""Fits the regression and the yearly capacity, and puts the result together."""

import math

from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.methods.regression.common.charts import catch_chart, fit_charts, production_chart
from engine.methods.regression.common.data import SERIES, read_series
from engine.methods.regression.common.fit import stock_history
from engine.methods.regression.common.model import bootstrap
from engine.methods.regression.common.notes import judged, without_advice
from engine.methods.regression.common.tables import (
    data_table,
    impossible_result,
    r_squared,
    statistics_table,
)
from engine.methods.regression.varying_capacity import charts
from engine.methods.regression.varying_capacity.model import (
    extrapolate,
    with_delta,
    yearly_capacity,
)
from engine.methods.regression.varying_capacity.notes import delta_notes, fit_notes
from engine.methods.regression.varying_capacity.settings import DELTA
from engine.methods.regression.varying_capacity.tables import (
    all_estimates,
    delta_table,
    iteration_table,
    summary,
    years_table,
)
from engine.text.message import _
from engine.text.wording import figure, in_full


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, _("Fitting the regression"))
    series, delta = read_series(inputs[SERIES.name]), settings["delta"]
    curve = bootstrap(series, series.rate, settings)
    if not curve.is_possible[0]:
        return impossible_result(series, curve, "K")
    if math.log(delta) >= curve.r[0]:
        raise DELTA.refusal(
            _(
                "{delta} makes the growth rate negative. For these data δ must be below {r}",
                delta=in_full(delta),
                r=figure(math.exp(curve.r[0])),
            )
        )

    progress.report(0.5, _("Working out the yearly capacity"))
    converted = with_delta(curve, delta).within_limits()
    capacity, fishing = yearly_capacity(series, curve, converted), curve.q[0] * series.effort
    trend = extrapolate(fishing, capacity) if (capacity > 0).all() else None
    estimates = {one.name: one for one in all_estimates(series, converted, capacity, trend)}
    estimates["r_squared"] = r_squared(series, curve)
    years, data = years_table(series, curve, capacity, fishing), data_table(series)
    by_delta, iteration = delta_table(series, curve, delta), iteration_table(series, delta)
    references = ("MSY", "MSY_mean", "K", "r")
    stock = stock_history(series, curve, converted, references)
    notes = [
        *delta_notes(curve, converted, delta),
        *fit_notes(series, capacity, fishing, estimates),
    ]
    result = Result(
        summary=summary(series, converted, estimates),
        estimates=tuple(estimates.values()),
        tables=(years, data, statistics_table([years, data]), by_delta, iteration),
        notes=tuple(notes),
        charts=(
            charts.capacity_chart(series, capacity, stock),
            catch_chart(series, estimates["MSY"], estimates["MSY_mean"]),
            charts.virgin_chart(series, capacity, fishing, trend),
            production_chart(series, converted.r[0], converted.capacity[0], {}, "capacity"),
            *charts.delta_charts(by_delta, iteration, delta),
            *fit_charts(series, curve),
        ),
        stock=stock,
    )
    if trend is None:
        result = without_advice(result, _("The carrying capacity is negative in some years."))
    return judged(result, series, curve, "" if delta == 1 else _("Those figures are for δ = 1."))
