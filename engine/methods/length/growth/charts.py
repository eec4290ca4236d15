"""The growth curves over the samples, the score's surface, the catch curve and the yield."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import Axis, Chart, Colour, Heatmap, Histograms, Layer, Line, Points, Rule
from engine.methods.common.yearly import band
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.model import LIMIT_SPR, TARGET_SPR, ogive
from engine.methods.length.growth.fit.fishing import Fishing, capture_lengths
from engine.methods.length.growth.fit.growth import Growth, tied_curves
from engine.methods.length.growth.fit.outcome import Outcome
from engine.methods.length.growth.model.elefan import ANCHOR, LINF, K, length_at, oldest_age
from engine.methods.length.growth.settings import CURVE_LENGTHS
from engine.methods.length.growth.tables import PER_YEAR, POINTS
from engine.numerics.draws import interval_ends
from engine.text.message import _
from engine.text.wording import amount, exact

_MOST_COHORTS_SHOWN, _POINTS_IN_A_CURVE = 30, 160
_F_AXIS = Axis(_("Fishing mortality, F"), PER_YEAR, low=0)


def growth_charts(samples: Samples, growth: Growth) -> Iterator[Chart]:
    if not np.isnan(growth.score):
        yield _curves_chart(samples, growth)
    if growth.surface is not None:
        yield _surface_chart(samples, growth)


def _curves_chart(samples: Samples, growth: Growth) -> Chart:
    gaps = np.diff(np.unique(samples.times))
    room = 0.9 * min(float(np.quantile(gaps, 0.25)) if len(gaps) else 1.0, 0.4)
    reach = room * samples.counts / samples.counts.max(axis=1, keepdims=True)
    layers: list[Layer] = []
    kinds: tuple[tuple[str, Colour], ...] = ((_("Fish in a peak"), 0), (_("Other fish"), "muted"))
    for (label, colour), is_shown in zip(
        kinds, (growth.values > 0, growth.values <= 0), strict=True
    ):
        cells = np.nonzero(is_shown & (samples.counts > 0))
        x, y = samples.times[cells[0]], samples.midpoints[cells[1]]
        layers.append(
            Histograms(x, y, samples.counts[cells], reach[cells], samples.width, label, colour)
        )
    first, last = samples.times.min() - 0.1, samples.times.max() + room + 0.05
    oldest = min(float(oldest_age(growth.curve[K])), _MOST_COHORTS_SHOWN)
    births = np.arange(np.floor(first) - oldest, last)[:, None] + growth.curve[ANCHOR]
    start, end = np.maximum(births, first), np.minimum(births + oldest, last)
    times = start + (end - start) * np.append(np.linspace(0, 1, _POINTS_IN_A_CURVE), np.nan)
    lengths, is_seen = length_at(growth.curve, times - births), (start < end)[:, 0]
    layers.append(
        Line(times[is_seen].ravel(), lengths[is_seen].ravel(), _("Growth of a cohort"), 1)
    )
    caption = _(
        "Each sample's lengths stand at its date. Good curves run through the peaks, and follow "
        "them upwards from one sample to the next."
    )
    high = float(samples.midpoints[samples.pooled > 0][-1] + 2 * samples.width)
    axes = Axis(_("Date"), kind="date"), Axis(_("Length"), samples.unit, low=0, high=high)
    return Chart(
        "curves", _("Growth curves over the samples"), *axes, tuple(layers), caption, "growth"
    )


def _surface_chart(samples: Samples, growth: Growth) -> Chart:
    surface, box = growth.surface, growth.searched
    assert surface is not None and box is not None
    grid, ties = box.curves(np.tile(surface.centres, (5, 1))), tied_curves(surface, box)
    layers: list[Layer] = [
        Heatmap(grid[LINF], grid[K], surface.scores, _("Score"), settings=("linf", "k"))
    ]
    if growth.replicates is not None:
        layers.append(
            Points(growth.replicates[LINF], growth.replicates[K], _("Bootstrap"), "ink", faint=True)
        )
    layers += [
        Points(ties[LINF], ties[K], _("Within 5% of the best"), "ink", "ring"),
        Points(growth.curve[[LINF]], growth.curve[[K]], _("The curve in use"), 1, "diamond"),
    ]
    caption = _(
        "The best score for each L∞ and K. A long ridge, or several peaks, means that the data do "
        "not fix the growth. Click a place to use its L∞ and K."
    )
    axes = Axis(_("Greatest length, L∞"), samples.unit), Axis(_("Growth rate, K"), PER_YEAR, "log")
    return Chart(
        "surface",
        _("The score of each growth curve"),
        *axes,
        tuple(layers),
        caption,
        "growth-search",
    )


def mortality_charts(samples: Samples, fishing: Fishing) -> Iterator[Chart]:
    curve, lengths = fishing.curve, samples.midpoints
    ages, logs, line = curve.ages[0], curve.logs[0], curve.line.at(curve.ages)[0]
    layers: list[Layer] = []
    for label, is_used in ((_("Used"), True), (_("Not used"), False)):
        own = np.flatnonzero((curve.chosen == is_used) & np.isfinite(logs))
        layers.append(
            Points(
                ages[own],
                logs[own],
                label,
                0 if is_used else "muted",
                "dot" if is_used else "ring",
                names=tuple(amount(one, samples.unit) for one in lengths[own]),
                setting=CURVE_LENGTHS.name,
                entries=tuple(
                    _after_click(lengths[curve.chosen], lengths[np.isfinite(logs)], one)
                    for one in lengths[own]
                ),
            )
        )
    layers.append(
        Line(ages, np.where(curve.chosen & np.isfinite(logs), line, np.nan), _("Slope, −Z"), 1)
    )
    caption = _(
        "The slope is the total mortality. Use the straight, falling part. Click a point to move "
        "the nearer end of the line there."
    )
    axes = Axis(_("Relative age"), _("years"), low=0), Axis(_("ln(fish ÷ time in the class)"))
    yield Chart("catch_curve", _("Catch curve"), *axes, tuple(layers), caption, "catch-curve")
    if np.isnan(fishing.selected[0, 0]):
        return
    below = np.arange(curve.chosen.argmax())
    smooth = np.linspace(0, fishing.linf[0], 100)
    layers = [
        Points(lengths[below], np.exp(logs - line)[below], _("Observed"), 0),
        Line(smooth, ogive(smooth, *capture_lengths(samples, fishing)[:, 0]), _("Caught"), 1),
    ]
    if fishing.maturity:
        layers.append(Line(smooth, ogive(smooth, *fishing.maturity), _("Mature"), 2, "dashed"))
    caption = _("The share of the fish of each length that the gear keeps.")
    axes = Axis(_("Length"), samples.unit, low=0), Axis(_("Share"), low=0, high=1.1)
    yield Chart("selection", _("Selectivity"), *axes, tuple(layers), caption, "selectivity")


def _after_click(chosen: Floats, shown: Floats, clicked: float) -> str:
    first, last = (chosen if len(chosen) else shown)[[0, -1]]
    ends = (clicked, last) if clicked <= (first + last) / 2 else (first, clicked)
    return ",".join(map(exact, ends))


def yield_charts(samples: Samples, fishing: Fishing, outcome: Outcome) -> Iterator[Chart]:
    now, f = fishing.f[:1], outcome.f
    tops = outcome.yields.max(axis=0)
    target = Rule("x", float(outcome.points[outcome.target][0]), POINTS[outcome.target], "good")
    marks = [target] if target.value <= f[-1] else []
    yield Chart(
        "yield",
        _("Yield per recruit"),
        _F_AXIS,
        Axis(_("Yield"), _("% of the most"), low=0),
        (
            *_against_f(
                fishing, f, 100 * outcome.yields / tops, 100 * outcome.present_yield / tops
            ),
            *marks,
        ),
        _(
            "The long-run yield with the present gear. The band and the dots carry the doubt in "
            "growth, Z and M."
        ),
        "per-recruit",
    )
    grids = {
        "yield_grid": (
            _("Yield, by F and length at first capture"),
            _("% of the most"),
            outcome.yield_grid / outcome.yield_grid.max(),
        )
    }
    if fishing.maturity:
        levels = (
            Rule("y", 100 * TARGET_SPR, _("Target"), "good"),
            Rule("y", 100 * LIMIT_SPR, _("Limit"), "bad"),
        )
        yield Chart(
            "spr",
            _("Spawners per recruit"),
            _F_AXIS,
            Axis(_("SPR"), "%", low=0),
            (*_against_f(fishing, f, 100 * outcome.spr, 100 * outcome.present_spr), *levels),
            _("The spawning that is left, as a share of that with no fishing."),
            "per-recruit",
        )
        grids["spr_grid"] = (
            _("SPR, by F and length at first capture"),
            _("SPR (%)"),
            outcome.spr_grid,
        )
    for name, (title, label, values) in grids.items():
        layers = (
            Heatmap(f, outcome.captures, 100 * values, label, 0, 100),
            Points(now, np.array([outcome.capture]), _("Now"), 1, "diamond"),
        )
        caption = _("Upwards, the gear lets more small fish go. This is the best estimate alone.")
        axes = Axis(_F_AXIS.title, PER_YEAR), Axis(_("Length at first capture"), samples.unit)
        yield Chart(name, title, *axes, layers, caption, "per-recruit")


def _against_f(fishing: Fishing, f: Floats, values: Floats, present: Floats) -> list[Layer]:
    layers: list[Layer] = [Line(f, values[:, 0], _("Estimate"))]
    if values.shape[1] > 1:
        inside = fishing.f <= f[-1]
        low, high = interval_ends(values[:, 1:].T, skip_gaps=True)
        layers += band(f, low, high)
        layers.append(Points(fishing.f[inside], present[inside], colour=1, faint=True))
    return [*layers, Points(fishing.f[:1], present[:1], _("Now"), "ink", "diamond")]
