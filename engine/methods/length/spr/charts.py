"""SPR by year, its sensitivity, the fit to each year's lengths, and the indicators."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart, Colour, Layer, Line, Points, Rule
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.model import LIMIT_SPR, TARGET_SPR, ogive
from engine.methods.length.spr.fit.years import Fits
from engine.methods.length.spr.tables import biology_labels, lights_of
from engine.text.message import _
from engine.text.wording import fixed

_SPR_AXIS = Axis(_("SPR"), "%", low=0, high=104)
_LEVELS = (
    Rule("y", 100 * TARGET_SPR, _("Target"), "good"),
    Rule("y", 100 * LIMIT_SPR, _("Limit"), "bad"),
)
_GROUP = "spawning-potential"


def charts_of(samples: Samples, fits: Fits) -> Iterator[Chart]:
    is_dated = np.isfinite(samples.years).all()
    years = samples.years if is_dated else np.arange(float(fits.years))
    axis = YEAR_AXIS if is_dated else Axis(_("Sample"), categories=samples.names)
    low, high = 100 * fits.ends["SPR"][:, : fits.years]
    points = Points(
        years,
        100 * fits.spr[: fits.years],
        _("Estimate, with its 90% interval"),
        0,
        low=low,
        high=high,
    )
    caption = _(
        "Each year is fitted alone. The intervals are for this biology, and leave out its doubt."
    )
    layers: tuple[Layer, ...] = (
        Line(years, points.y, thin=True, role="estimate"),
        points,
        *_LEVELS,
    )
    yield Chart("spr", _("Spawning potential by year"), axis, _SPR_AXIS, layers, caption, _GROUP)
    labels = biology_labels(samples, fits)
    layers = (Bars(np.arange(len(labels)), 100 * fits.spr[fits.last :]), *_LEVELS)
    caption = _(
        "The last year is fitted again with each other value. The biology often matters more than "
        "the lengths."
    )
    yield Chart(
        "sensitivity",
        _("The last SPR under other biology"),
        Axis("", categories=tuple(labels)),
        _SPR_AXIS,
        layers,
        caption,
        _GROUP,
    )
    yield from _options(samples, fits)
    for at in reversed(range(fits.years)):
        layers = (
            Bars(fits.midpoints, 100 * fits.observed[at], _("Observed"), "muted", 0.95),
            Line(fits.midpoints, 100 * fits.predicted[at], _("Fitted")),
            Rule("x", fits.biologies[0].maturity[0], _("50% mature"), 2),
        )
        title = _("Lengths in {year}", year=samples.names[at]) if is_dated else _("Lengths")
        axes = Axis(_("Length"), samples.unit), Axis(_("Share of the fish"), "%", low=0)
        yield Chart(f"fit_{samples.names[at]}", title, *axes, layers, group="length-fits")
    yield _lights_chart(samples, fits, years, axis)


def _options(samples: Samples, fits: Fits) -> Iterator[Chart]:
    (at_50, spread, f_over_m), biology = fits.fisheries[fits.last], fits.biologies[0]
    now = 100 * fits.spr[[fits.last]]
    levels = np.linspace(0, max(1.5 * f_over_m, 2), 60)
    layers: tuple[Layer, ...] = (
        Line(levels, 100 * fits.spr_with(f_share=levels / f_over_m)),
        Points(np.array([f_over_m]), now, _("Now"), 1, "diamond"),
        *_LEVELS,
    )
    yield Chart(
        "by_fishing",
        _("SPR with more or less fishing"),
        Axis(_("Fishing, F/M"), low=0),
        _SPR_AXIS,
        layers,
        group="options",
    )
    lengths = np.linspace(0, biology.linf, 80)
    layers = (
        Line(lengths, 100 * fits.spr_with(longer=lengths - at_50)),
        Points(np.array([at_50]), now, _("Now"), 1, "diamond"),
        *_LEVELS,
    )
    yield Chart(
        "by_size",
        _("SPR with another minimum size"),
        Axis(_("Length at 50% caught"), samples.unit, low=0),
        _SPR_AXIS,
        layers,
        group="options",
    )
    layers = (
        Line(lengths, ogive(lengths, at_50, at_50 + spread), _("Caught"), 1),
        Line(lengths, ogive(lengths, *biology.maturity), _("Mature"), 2, "dashed"),
    )
    caption = _(
        "Where the first curve is to the left of the second, fish are caught before they can spawn."
    )
    yield Chart(
        "selection",
        _("Selectivity and maturity"),
        Axis(_("Length"), samples.unit, low=0),
        Axis(_("Share"), low=0),
        layers,
        caption,
        "options",
    )


def _lights_chart(samples: Samples, fits: Fits, years: Floats, axis: Axis) -> Chart:
    lights = lights_of(samples, fits)[::-1]
    values, healthy = (
        np.array([getattr(one, part) for one in lights]) for part in ("values", "are_healthy")
    )
    kinds: tuple[tuple[bool, str, Colour], ...] = (
        (True, _("Healthy"), "good"),
        (False, _("Not healthy"), "bad"),
    )
    layers = []
    for is_good, label, colour in kinds:
        rows, columns = np.nonzero(healthy == is_good)
        names = tuple(fixed(one, 2) for one in values[rows, columns])
        layers.append(
            Points(
                years[columns],
                rows,
                label,
                colour,
                "dot" if is_good else "cross",
                names=names,
                labelled=True,
            )
        )
    rows_axis = Axis("", categories=tuple(one.label for one in lights))
    caption = _("The table of traffic lights gives each indicator's aim.")
    return Chart(
        "lights", _("The length indicators"), axis, rows_axis, tuple(layers), caption, "indicators"
    )
