"""Each fleet's fit, its weight, and its one-step-ahead residuals."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Axis, Bars, Bubbles, Chart, Layer, Line, Points
from engine.methods.age.common.charts.residuals import AGE_AXIS
from engine.methods.age.state_space.data.fleets import Fleet
from engine.methods.age.state_space.fit.findings import Findings
from engine.text.message import _

_FIT, _RESIDUALS = "fleets", "residuals"
_IN_ERRORS = _("Standard errors")


def fleet_charts(found: Findings) -> Iterator[Chart]:
    fleets, years = found.data.fleets, found.data.cohort.years
    yield Chart(
        "fleet_weights",
        _("Weight of each fleet"),
        Axis("", categories=tuple(one.label for one in fleets)),
        Axis(_("Weight"), "%", low=0),
        (Bars(np.arange(len(found.weights)), 100 * found.weights),),
        _("How much each one counts in the latest estimate of the stock."),
        _FIT,
    )
    for number, (fleet, fitted) in enumerate(zip(fleets, found.predicted, strict=True)):
        yield _fit(f"fit_{number}", fleet, years, fitted)
    for number, (fleet, residuals) in enumerate(zip(fleets, found.one_step_ahead, strict=True)):
        yield _residuals(f"residuals_{number}", fleet, years, residuals)


def _fit(name: str, fleet: Fleet, years: Ints, fitted: Floats) -> Chart:
    seen = np.flatnonzero(np.isfinite(fleet.values).any(axis=1))
    drawn = slice(seen[0], seen[-1] + 1)
    layers: list[Layer] = []
    for place, age in enumerate(fleet.ages):
        label = _("Age {label}", label=age) if fleet.is_by_age else _("Fitted")
        values, rows = fleet.values[seen, place], fleet.rows[seen]
        layers += [
            Line(years[drawn], fitted[drawn, place], label, place, thin=fleet.is_by_age),
            Points(years[seen], values, colour=place, table=fleet.table, rows=rows),
        ]
    return Chart(
        name,
        _("Fit to {fleet}", fleet=fleet.label) if fleet.kind != "catch" else _("Fit to the catch"),
        YEAR_AXIS,
        Axis(_("Numbers") if fleet.kind == "catch" else _("Index"), scale="log"),
        tuple(layers),
        _("The points are the data, and the lines are the fit."),
        _FIT,
    )


def _residuals(name: str, fleet: Fleet, years: Ints, residuals: Floats) -> Chart:
    year, age = np.nonzero(np.isfinite(residuals))
    values, rows = residuals[year, age], fleet.rows[year]
    layer: Layer = Bubbles(years[year], fleet.ages[age], values, _IN_ERRORS, fleet.table, rows)
    if not fleet.is_by_age:
        layer = Bars(years[year], values, table=fleet.table, rows=rows)
    return Chart(
        name,
        _("Residuals of {survey}", survey=fleet.label)
        if fleet.kind != "catch"
        else _("Residuals of the catch"),
        YEAR_AXIS,
        AGE_AXIS if fleet.is_by_age else Axis(_IN_ERRORS),
        (layer,),
        _(
            "Each value against what the data before it predict. If the model is right, the signs "
            "are mixed at random, and few values are beyond 2."
        ),
        _RESIDUALS,
    )
