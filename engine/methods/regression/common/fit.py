"""The stock's history in the common form, and refits of it for the diagnostics."""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.method import Inputs, Refit, Solve
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.stock import IndexFit, Omission, Stock, Trajectory
from engine.methods.common.refits import refit_each
from engine.methods.regression.common.data import SERIES, Series, catch_rates
from engine.methods.regression.common.model import CatchCurve, interval
from engine.text.message import _

# A band that reaches more times the estimate than this would flatten the line on a chart.
_WIDEST_BAND = 25


def stock_history(
    series: Series, curve: CatchCurve, parameters: CatchCurve, references: tuple[str, ...]
) -> Stock:
    """B = U/q and F = qX, against Schaefer's Bmsy = K/2 and Fmsy = r/2.

    `curve` gives the fitted catch rates, and `parameters` gives r, q and K.
    """
    table, q = series.table, parameters.q
    rate, effort = catch_rates(table)[0], table["effort"]
    per_rate, per_effort = 2 / parameters.intercept, 2 * q / parameters.r
    status = np.column_stack([rate[-1] * per_rate[1:], effort[-1] * per_effort[1:]])

    def trajectory(kind: str, unit: str, data: Floats, scales: Floats) -> Trajectory:
        low, high = interval(scales)
        ends = (low * data, high * data) if high < _WIDEST_BAND * scales[0] else (None, None)
        return Trajectory.of(kind, unit, table.years, scales[0] * data, *ends)

    fitted = curve.point().fitted(series)[0]
    return Stock(
        last_year=int(table.years[-1]),
        biomass=trajectory("exploitable-biomass", series.catch_unit, rate, 1 / q),
        fishing=trajectory("fishing-mortality", _("per year"), effort, q),
        catch=Trajectory.of("catch", series.catch_unit, table.years, table["catch"]),
        relative_biomass=trajectory("b-bmsy", "", rate, per_rate),
        relative_fishing=trajectory("f-fmsy", "", effort, per_effort),
        status_draws=status if len(status) else None,
        indices=(IndexFit("catch-rate", _("Catch rate"), series.years, series.rate, fitted),),
        reference_points=references,
    )


def refit_with(solve: Solve) -> Refit:
    """The regression uses next year's catch rate, so a refit makes no forecast."""

    def refit(
        inputs: Inputs,
        settings: Settings,
        full: Result,
        omissions: Sequence[Omission],
        progress: Progress,
    ) -> list[Stock | str]:
        def peel(omission: Omission, part: Progress) -> Stock:
            table = inputs[SERIES.name]
            shorter = table.subset(table.years <= (omission.last_year or table.years[-1]))
            result = solve({SERIES.name: shorter}, {**settings, "bootstrap": 0}, part)
            if result.stock is None:
                raise NoSolution(result.no_advice)
            return result.stock

        return refit_each(omissions, progress, peel)

    return refit
