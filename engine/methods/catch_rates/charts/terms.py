"""A chart for each term: its effects, and which of its levels were fished in which years."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.chart import (
    YEAR_AXIS,
    Axis,
    Band,
    Bubbles,
    Chart,
    Heatmap,
    Layer,
    Line,
    Points,
    Rule,
)
from engine.core.chart_groups import grouped
from engine.core.result import INTERVAL_LABEL
from engine.methods.catch_rates.fit.effects import Effects
from engine.methods.catch_rates.fit.findings import Findings
from engine.methods.catch_rates.model.regression import GAMMA
from engine.methods.catch_rates.model.terms import Covariate, Factor, cross
from engine.numerics.draws import interval
from engine.text.message import _
from engine.text.wording import sentences

_MOST_LEVELS_NAMED = 24
_MOST_LEVELS_DRAWN = 500
_MOST_BUBBLES_ACROSS = 16
_BINS = 12


def effect_charts(found: Findings) -> Iterator[Chart]:
    terms, effects = found.model.amount.design.terms[1:], found.effects(found.model.amount)[2:]
    charts = [
        _factor_effects(found, term, own)
        if isinstance(term, Factor)
        else _covariate_effect(found, term, own)
        for term, own in zip(terms, effects, strict=True)
    ]
    yield from grouped(charts, "effects")


def coverage_charts(found: Findings) -> Iterator[Chart]:
    charts = [
        _factor_coverage(found, term)
        if isinstance(term, Factor)
        else _covariate_coverage(found, term)
        for term in found.model.sample.design.terms[1:]
    ]
    yield from grouped(charts, "coverage")


def commonest(factor: Factor, most: int = _MOST_LEVELS_DRAWN) -> Ints:
    return np.sort(np.argsort(-factor.counts, kind="stable")[:most])


def cut_short(factor: Factor, most: int = _MOST_LEVELS_DRAWN) -> str:
    return (
        _("The {most} commonest of {factor_size:,} are shown.", most=most, factor_size=factor.size)
        if factor.size > most
        else ""
    )


def _factor_effects(found: Findings, factor: Factor, effects: Effects) -> Chart:
    shown, axis = commonest(factor), Axis(factor.name, categories=factor.levels)
    if factor.size > _MOST_LEVELS_NAMED:
        shown = shown[np.argsort(effects.values[shown])]
        axis = Axis(_("Rank of {factor}, weakest first", factor=factor.name), scale="whole")
    places = np.arange(len(shown)) + (factor.size > _MOST_LEVELS_NAMED)
    standard = factor.levels.index(found.standards[factor.name])
    groups = found.confounding.groups[factor.name]
    apart = groups[shown] != groups[standard]
    sizes = np.exp(effects.values[shown])
    reach = np.exp(found.model.interval_width * effects.errors[shown])
    names = np.array(factor.levels, dtype=object)[shown]

    layers: list[Layer] = [Rule("y", 1)]
    kept = ~apart
    low, high = (sizes / reach)[kept], (sizes * reach)[kept]
    label = _("Effect, with {interval_label}", interval_label=INTERVAL_LABEL)
    layers.append(
        Points(places[kept], sizes[kept], label, 0, low=low, high=high, names=(*names[kept],))
    )
    if apart.any():
        label = _("Not comparable")
        layers.append(
            Points(places[apart], sizes[apart], label, "bad", "ring", names=(*names[apart],))
        )
    caption = _(
        "The catch rate as a multiple of that of {factor} {levels}.",
        factor=factor.name,
        levels=factor.levels[standard],
    )
    caption = sentences(caption, cut_short(factor))
    y = Axis(_("Multiplier"), scale="log")
    return Chart(
        f"effect_{factor.name}",
        _("Effect of {term}", term=factor.name),
        axis,
        y,
        (*layers,),
        caption,
    )


def _covariate_effect(found: Findings, term: Covariate, effects: Effects) -> Chart:
    """The points are the line plus the mean residual in bins, so they show any curve."""
    offsets = term.values * term.scale
    grid = np.linspace(offsets.min(), offsets.max(), 41)
    slope, reach = effects.values[0], found.model.interval_width * effects.errors[0] * np.abs(grid)
    fit = found.model.amount
    edges = np.quantile(offsets, np.linspace(0, 1, _BINS + 1)[1:-1])
    bins = np.searchsorted(edges, offsets)

    def binned(values: Floats) -> Floats:
        return np.bincount(bins, values) / np.bincount(bins)

    middles = binned(offsets)
    misses = fit.family.derivatives(fit.response, fit.predictor)[0]
    observed = slope * middles + fit.family.link(binned(misses) + (fit.family is GAMMA))
    x = grid + term.centre
    layers = (
        Band(x, np.exp(slope * grid - reach), np.exp(slope * grid + reach), INTERVAL_LABEL),
        Line(x, np.exp(slope * grid), _("Fitted")),
        Points(middles + term.centre, np.exp(observed), _("Records, in groups")),
    )
    return Chart(
        f"effect_{term.name}",
        _("Effect of {term}", term=term.name),
        Axis(term.name, term.unit),
        Axis(_("Multiplier"), scale="log"),
        layers,
        _("If the points curve away from the line, use bands of this column as a factor instead."),
    )


def _factor_coverage(found: Findings, factor: Factor) -> Chart:
    years, shown = found.years, commonest(factor)
    counts = cross(factor, found.model.sample.design.year)[shown]
    span, axis = np.arange(years[0], years[-1] + 1), Axis(factor.name, categories=factor.levels)
    if is_ranked := factor.size > _MOST_LEVELS_NAMED:
        counts = counts[np.argsort(counts @ years / counts.sum(axis=1), kind="stable")]
        axis = Axis(_("Rank of {factor}, earliest first", factor=factor.name), scale="whole")
    layer: Layer
    if max(factor.size, len(span)) <= _MOST_BUBBLES_ACROSS:
        levels, columns = np.nonzero(counts)
        layer = Bubbles(years[columns], levels, counts[levels, columns].astype(int), _("Records"))
    else:
        cells = np.full((len(shown), len(span)), np.nan)
        cells[:, years - years[0]] = np.where(counts > 0, counts, np.nan)
        layer = Heatmap(span, np.arange(len(shown)) + is_ranked, cells, _("Records"), low=0)
    caption = sentences(
        _("Years are compared through the levels that they share."), cut_short(factor)
    )
    title = _("Records by {factor} and year", factor=factor.name)
    return Chart(f"coverage_{factor.name}", title, YEAR_AXIS, axis, (layer,), caption)


def _covariate_coverage(found: Findings, term: Covariate) -> Chart:
    year = found.model.sample.design.year
    low, middle, high = term.centre + term.scale * yearly_quantiles(year, term.values)
    return Chart(
        f"coverage_{term.name}",
        _("Range of {term} by year", term=term.name),
        YEAR_AXIS,
        Axis(term.name, term.unit),
        (Band(found.years, low, high, _("90% of records")), Line(found.years, middle, _("Median"))),
        _("A drift here changes the raw catch rate, and the index takes it out."),
    )


def yearly_quantiles(year: Factor, values: Floats) -> Floats:
    """The 5%, 50% and 95% points of each year's known values, as three rows."""
    order = np.argsort(year.codes.astype(np.int16), kind="stable")
    parts = [part[~np.isnan(part)] for part in np.split(values[order], np.cumsum(year.counts)[:-1])]
    return np.array([interval(one) if len(one) else [np.nan] * 3 for one in parts]).T
