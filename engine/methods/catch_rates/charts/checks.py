"""The charts that test the model: its residuals, its penalty and its conditioning."""

from collections.abc import Iterator

import numpy as np
import scipy

from engine.core.arrays import Floats, Ints
from engine.core.chart import YEAR_AXIS, Axis, Band, Bars, Chart, Layer, Line, Points, Rule
from engine.methods.catch_rates.charts.terms import yearly_quantiles
from engine.methods.catch_rates.fit.findings import Findings
from engine.text.message import _, plural
from engine.text.wording import figure, sentences

_MOST_POINTS = 2000
_EXTREMES = 20
_RESIDUAL_AXIS = Axis(_("Standardised residual"))


def residual_charts(found: Findings) -> Iterator[Chart]:
    fit, residuals = found.model.amount, found.residuals
    order = np.argsort(residuals)[: np.count_nonzero(~np.isnan(residuals))]
    if not len(order):
        return
    ranks = _ranks_to_draw(len(order))
    drawn = order[ranks]
    rows, y = found.records.positive_table.rows[drawn], residuals[drawn]
    is_crowded = len(drawn) > 300
    some = _(
        "Of {total:,} records, {drawn:,} are drawn, with the most extreme.",
        total=len(order),
        drawn=len(drawn),
    )
    some = some if len(drawn) < len(order) else ""

    def cloud(x: Floats) -> Points:
        return Points(x, y, _("Records"), 0, faint=is_crowded, table="records", rows=rows)

    yield Chart(
        "residuals",
        _("Residuals against fitted rates"),
        Axis(_("Fitted catch rate"), found.rate_unit, "log"),
        _RESIDUAL_AXIS,
        (Rule("y", 0), cloud(np.exp(fit.predictor[drawn]))),
        sentences(_("Look for an even cloud, with no funnel or curve."), some),
        "residuals",
    )
    expected = scipy.special.ndtri((ranks + 0.5) / len(order))
    ends = expected[[0, -1]]
    yield Chart(
        "qq",
        _("Q-Q plot of residuals"),
        Axis(_("Expected from a normal distribution")),
        _RESIDUAL_AXIS,
        (Line(ends, ends, _("Normal"), "muted", "dashed"), cloud(expected)),
        _("Points far from the line mean that the intervals are less sure than they look."),
        "residuals",
    )
    low, middle, high = yearly_quantiles(fit.design.year, residuals)
    band = Band(found.years, low, high, _("90% of records"))
    yield Chart(
        "residuals_by_year",
        _("Residuals by year"),
        YEAR_AXIS,
        _RESIDUAL_AXIS,
        (band, Rule("y", 0), Line(found.years, middle, _("Median"), markers=True)),
        _("The model takes the spread to be the same in every year."),
        "residuals",
    )
    counts, edges = np.histogram(residuals[order], int(np.clip(np.sqrt(len(order)), 5, 40)))
    middles = (edges[1:] + edges[:-1]) / 2
    normal = len(order) * np.diff(scipy.special.ndtr(edges))
    yield Chart(
        "residual_spread",
        _("Spread of residuals"),
        _RESIDUAL_AXIS,
        Axis(_("Records"), low=0),
        (Bars(middles, counts, _("Records"), width=0.9), Line(middles, normal, _("Normal"), "ink")),
        _("The bars should follow the line."),
        "residuals",
    )


def _ranks_to_draw(count: int) -> Ints:
    """Evenly spaced ranks keep the shape of the cloud, and both ends are kept whole."""
    if count <= _MOST_POINTS:
        return np.arange(count)
    ends = np.arange(_EXTREMES)
    even = np.linspace(_EXTREMES, count - 1 - _EXTREMES, _MOST_POINTS - 2 * _EXTREMES)
    return np.unique(np.concatenate([ends, even.astype(int), count - 1 - ends]))


def design_charts(found: Findings) -> Iterator[Chart]:
    regularization = found.regularization
    if not (curve := regularization.curve):
        return
    penalty = regularization.penalties.amount
    layers: list[Layer] = [
        Line(curve.penalties, curve.errors, _("Leave-one-out error"), markers=True),
        Points(np.array([curve.best]), np.array([curve.least_error]), _("Least"), 1, "diamond"),
    ]
    if penalty:
        layers.append(Rule("x", penalty, _("Used")))
    used = (
        _("A penalty of {penalty} was used.", penalty=figure(penalty))
        if penalty
        else _("No penalty was used.")
    )
    yield Chart(
        "cross_validation",
        _("Choice of penalty"),
        Axis(_("Penalty"), scale="log"),
        Axis(_("Mean squared error")),
        (*layers,),
        sentences(
            _("How far off each record's log rate is when predicted from all the others."), used
        ),
        "design",
    )
    values = regularization.eigenvalues
    positive = values[values > 0]
    zeros = len(values) - len(positive)
    caption = _(
        "The largest is {condition_number} times the least.",
        condition_number=figure(regularization.condition_number),
    )
    if zeros:
        caption = plural(
            "The design is singular: {count:,} more eigenvalue is exactly zero.",
            "The design is singular: {count:,} more eigenvalues are exactly zero.",
            zeros,
        )
    ranks = _ranks_to_draw(len(positive))
    yield Chart(
        "eigenvalues",
        _("Eigenvalues of the design"),
        Axis(_("Number"), scale="whole"),
        Axis(_("Eigenvalue"), scale="log"),
        (Points(ranks + 1, positive[ranks], _("Eigenvalues"), 0),),
        sentences(
            _("A very small one is a mix of effects that the records barely determine."), caption
        ),
        "design",
    )
