"""Draws the search: the loss, each source's profile, and the stock sizes that fit about as well."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import (
    YEAR_AXIS,
    Axis,
    Band,
    Chart,
    Heatmap,
    Layer,
    Line,
    Points,
    Region,
    Rule,
)
from engine.methods.age.common.charts.stock import comparison_lines
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.separable_vpa.fit.search import Surface
from engine.methods.age.separable_vpa.model.equations import Model, Trials
from engine.text.message import _
from engine.text.wording import percent, sentences

GROUP = "search"
_CLOSE = _("Fits about as well")
_F_AXIS = Axis(_("Terminal f"), scale="log")
_M_AXIS = Axis(_("Natural mortality"), _("per year"))
_OLDEST_AXIS = Axis(_("Oldest selectivity"), scale="log")
_EXCESS = _("Loss above the least")
# The loss is drawn up to this many margins, so that the floor of the valley can be seen.
_MARGINS_SHOWN = 6
_LOG_SCALE_RANGE = 10


def search_charts(model: Model, surface: Surface, chosen: Trials, close: Trials) -> list[Chart]:
    is_plane = min(surface.grid.shape) > 1
    return [
        (_plane if is_plane else _profile)(model, surface, chosen),
        range_chart(model.data, chosen, close),
        _size_chart(model.data, surface, chosen),
        *([_sources_chart(model, surface, chosen)] if model.surveys else []),
    ]


def range_chart(data: CohortData, chosen: Trials, close: Trials) -> Chart:
    low, high = close.size.min(axis=0), close.size.max(axis=0)
    axis = data.spawner_axis
    if high[-1] > _LOG_SCALE_RANGE * low[-1] and low.min() > 0:
        axis = Axis(axis.title, axis.unit, "log")
    return Chart(
        "size_range",
        _("Stock sizes that fit about as well"),
        YEAR_AXIS,
        axis,
        (
            Band(data.years, low, high, _CLOSE, 1),
            Line(data.years, chosen.size[0], _("This fit"), table="catch", rows=data.catch_rows),
            *comparison_lines(data, "ssb"),
        ),
        _("The data give little reason to prefer one history in the band to another."),
        GROUP,
    )


def _plane(model: Model, surface: Surface, chosen: Trials) -> Chart:
    grid, excess = surface.grid, surface.gridded(_percent(surface.excess))
    # At least a third of the cells get a shade, so that a narrow valley keeps its sides.
    ceiling = float(np.clip(_ceiling(surface), np.nanquantile(excess, 1 / 3), np.nanmax(excess)))
    close = surface.trials[surface.close]
    if len(grid.log_oldest) > 1:
        axis, rows, coordinate = _OLDEST_AXIS, np.exp(grid.log_oldest), "oldest"
    else:
        axis, rows, coordinate = _M_AXIS, grid.mortality, "mortality"
    return Chart(
        "loss",
        _("Loss surface"),
        _F_AXIS,
        axis,
        (
            Heatmap(np.exp(grid.log_f), rows, excess, _("% above least"), 0, ceiling),
            Points(close.terminal_f, getattr(close, coordinate), _CLOSE, "muted", faint=True),
            Points(chosen.terminal_f, getattr(chosen, coordinate), _("This fit"), "bad", "diamond"),
        ),
        sentences(_margin_sentence(model), _("Empty cells have no solution.")),
        GROUP,
    )


def _profile(model: Model, surface: Surface, chosen: Trials) -> Chart:
    axis, values, value = _searched(surface, chosen)
    layers = (
        _close_region(surface),
        Line(values, _percent(surface.excess), _("Loss")),
        Rule("x", value, _("This fit"), "ink"),
    )
    caption = sentences(_margin_sentence(model), _("The line stops where there is no solution."))
    y_axis = _excess_axis(surface, surface.excess)
    return Chart("loss", _("Loss profile"), axis, y_axis, layers, caption, GROUP)


def _size_chart(data: CohortData, surface: Surface, chosen: Trials) -> Chart:
    trials = surface.trials
    last, excess = trials.size[:, -1], _percent(surface.excess)
    shown = excess <= _ceiling(surface)
    own = _percent(np.maximum(chosen.total - trials.total.min(), 0))
    return Chart(
        "loss_by_size",
        _("Loss by the stock's size in {last_year}", last_year=data.years[-1]),
        Axis(data.spawner_label, data.biomass_unit, "log"),
        Axis(_EXCESS, "%", low=0),
        (
            _close_region(surface),
            Points(last[shown], excess[shown], _("Tried"), 0, faint=bool(shown.sum() > 200)),
            Points(chosen.size[:, -1], own, _("This fit"), "bad", "diamond"),
        ),
        _(
            "Each dot is one solution. The wider the dots spread in the tinted strip, the less "
            "the data say about the stock's size."
        ),
        GROUP,
    )


def _sources_chart(model: Model, surface: Surface, chosen: Trials) -> Chart:
    axis, values, value = _searched(surface, chosen)
    profiles = list(_source_profiles(surface))
    layers: list[Layer] = [
        Line(values, _percent(excess), name, *(("ink", "dashed") if at == 0 else (at - 1,)))
        for at, (name, excess) in enumerate(zip(model.sources, profiles, strict=True))
    ]
    return Chart(
        "source_profiles",
        _("What each source says"),
        axis,
        _excess_axis(surface, np.array(profiles)),
        (*layers, Rule("x", value)),
        _(
            "Each source's own loss, with this fit at the upright line. Sources agree if their "
            "lowest points are close together. A flat line means that the source says nothing "
            "about it."
        ),
        GROUP,
    )


def _source_profiles(surface: Surface) -> Iterator[Floats]:
    """Along f, in each source's best row; or along M, if f is given."""
    for losses in surface.trials.losses.T:
        cells = surface.gridded(losses - np.nanmin(losses))
        yield np.fmin.reduce(cells, axis=0 if surface.grid.shape[1] > 1 else 1)


def _searched(surface: Surface, chosen: Trials) -> tuple[Axis, Floats, float]:
    if surface.grid.shape[1] > 1:
        return _F_AXIS, np.exp(surface.grid.log_f), float(chosen.terminal_f[0])
    return _M_AXIS, surface.grid.mortality, float(chosen.mortality[0])


def _close_region(surface: Surface) -> Region:
    return Region(bottom=0, top=100 * float(np.expm1(surface.margin)), label=_CLOSE, colour=1)


def _excess_axis(surface: Surface, excess: Floats) -> Axis:
    highest = max(np.nanmax(_percent(excess)), 100 * np.expm1(surface.margin))
    return Axis(_EXCESS, "%", low=0, high=float(min(1.1 * highest, _ceiling(surface))))


def _ceiling(surface: Surface) -> float:
    return 100 * _MARGINS_SHOWN * float(np.expm1(surface.margin))


def _percent(log_ratio: Floats) -> Floats:
    return 100 * np.expm1(log_ratio)


def _margin_sentence(model: Model) -> str:
    return _(
        "The loss measures the misfit. Fits within one standard error of the least, here {share}, "
        "are about as good.",
        share=percent(np.expm1(model.margin)),
    )
