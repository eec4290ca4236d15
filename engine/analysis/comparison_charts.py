"""Several runs on one chart, on a scale that they share."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from engine.analysis.status import Status, kobe_chart
from engine.core.arrays import Ints
from engine.core.chart import YEAR_AXIS, Axis, Band, Chart, Layer, Line, Rule
from engine.core.stock import Stock, Trajectory
from engine.text.message import _

_MOST_BANDS = 3


def common_years(paths: Mapping[str, Trajectory]) -> Ints:
    return reduce(np.intersect1d, (one.years[np.isfinite(one.value)] for one in paths.values()))


def paths_of(stocks: Mapping[str, Stock], name: str) -> dict[str, Trajectory]:
    return {
        t: getattr(stock, name) for t, stock in stocks.items() if getattr(stock, name) is not None
    }


def by_kind(paths: Mapping[str, Trajectory]) -> list[dict[str, Trajectory]]:
    """Only trajectories of one kind and one unit may share an absolute scale."""
    kinds: dict[tuple[str, str], dict[str, Trajectory]] = {}
    for title, path in paths.items():
        kinds.setdefault((path.kind, path.unit), {})[title] = path
    return list(kinds.values())


def comparison_charts(stocks: Mapping[str, Stock]) -> Iterator[Chart]:
    colours = {title: colour for colour, title in enumerate(stocks)}

    def chart(
        name: str, title: str, y: Axis, paths: Mapping[str, Trajectory], *more: Layer
    ) -> Chart:
        bands = [
            Band(path.years, path.low, path.high, colour=colours[run])
            for run, path in paths.items()
            if path.low is not None and path.high is not None and len(paths) <= _MOST_BANDS
        ]
        lines = [Line(path.years, path.value, run, colours[run]) for run, path in paths.items()]
        caption = _("Shading is the 90% interval.") if bands else ""
        return Chart(name, title, YEAR_AXIS, y, (*bands, *more, *lines), caption, "status")

    if with_msy := {title: stock for title, stock in stocks.items() if Status.of(stock)}:
        yield kobe_chart(with_msy, colours)
        for name, title, ratio in (
            ("relative_biomass", _("Biomass against the level that gives MSY"), _("B/Bmsy")),
            ("relative_fishing", _("Fishing against the rate that gives MSY"), _("F/Fmsy")),
        ):
            yield chart(name, title, Axis(ratio, low=0), paths_of(with_msy, name), Rule("y", 1))
    for name, title in (("biomass", _("Biomass")), ("fishing", _("Fishing pressure"))):
        paths = paths_of(stocks, name)
        if len(paths) > 1 and len(years := common_years(paths)):
            scaled = {run: _over_its_mean(path, years) for run, path in paths.items()}
            axis = Axis(
                _(
                    "Relative to its mean in {first_year}–{last_year}",
                    first_year=years[0],
                    last_year=years[-1],
                ),
                low=0,
            )
            made = chart(
                f"{name}_trend", _("{title}, on a common scale", title=title), axis, scaled
            )
            yield replace(made, group="trends")
        for number, alike in enumerate(by_kind(paths)):
            path = next(iter(alike.values()))
            made = chart(f"{name}_{number}", path.label, path.axis, alike)
            yield replace(made, group="in-their-own-units")


def _over_its_mean(path: Trajectory, years: Ints) -> Trajectory:
    mean = path.value[np.isin(path.years, years)].mean()
    return replace(path, unit="", value=path.value / mean, low=None, high=None)
