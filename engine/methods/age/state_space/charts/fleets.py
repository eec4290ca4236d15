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
        if fleet.kind != "catch":
            yield _trend(f"fit_{number}", fleet, years, fitted)
        if len(fleet.ages) > 1:
            yield _by_age(f"fit_by_age_{number}", fleet, years, fitted)
    for number, (fleet, residuals) in enumerate(zip(fleets, found.one_step_ahead, strict=True)):
        yield _residuals(f"residuals_{number}", fleet, years, residuals)


def _trend(name: str, fleet: Fleet, years: Ints, fitted: Floats) -> Chart:
    """Each age counts against its own mean, so that a gap at one age does not move the whole."""
    seen = np.isfinite(fleet.values).any(axis=1)
    logs = np.log([fleet.values[seen], (fitted + 0 * fleet.values)[seen]])
    observed, expected = np.exp(np.nanmean(logs - np.nanmean(logs[0], axis=0), axis=2))
    return Chart(
        name,
        _("Fit to {index}", index=fleet.label),
        YEAR_AXIS,
        Axis(_("Relative to the mean"), low=0),
        (
            Line(years[seen], expected, _("Fitted")),
            Points(years[seen], observed, _("Observed"), table=fleet.table, rows=fleet.rows[seen]),
        ),
        _("This is the geometric mean of the ages.") if len(fleet.ages) > 1 else "",
        _FIT,
    )


def _by_age(name: str, fleet: Fleet, years: Ints, fitted: Floats) -> Chart:
    ends = np.array([np.nanmin(fleet.values), np.nanmax(fleet.values)])
    layers: list[Layer] = [Line(ends, ends, colour="muted", stroke="dashed")]
    for place, age in enumerate(fleet.ages):
        seen = np.isfinite(fleet.values[:, place])
        layers.append(
            Points(
                fitted[seen, place],
                fleet.values[seen, place],
                _("Age {age}", age=age),
                place,
                names=tuple(map(str, years[seen])),
                table=fleet.table,
                rows=fleet.rows[seen],
            )
        )
    return Chart(
        name,
        _("{fleet}, by age", fleet=fleet.label),
        Axis(_("Fitted"), scale="log"),
        Axis(_("Observed"), scale="log"),
        tuple(layers),
        _("An age that scatters more than the others may need an error of its own."),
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
        _("Residuals of {name}", name=fleet.label)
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
