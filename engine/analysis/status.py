"""Where a stock stands against MSY, in figures, in words and on the Kobe plot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.core.chart import Axis, Chart, Layer, Line, Points, Region
from engine.core.stock import Stock
from engine.text.chances import status_chances
from engine.text.message import _

_MOST_DRAWS_SHOWN = 300
# Beyond this ratio, an even scale would squeeze the four zones into a corner.
_LARGEST_ON_AN_EVEN_SCALE = 5
_YEARS_BETWEEN_MARKS = 5
_ZONES = (
    Region(left=1, top=1, colour="good"),
    Region(right=1, bottom=1, colour="bad"),
    Region(right=1, top=1, colour="caution"),
    Region(left=1, bottom=1, colour="caution"),
)


@dataclass(frozen=True)
class Status:
    """The latest B/Bmsy and F/Fmsy, and the chances of B > Bmsy, F < Fmsy and both, if known."""

    biomass: float
    fishing: float
    chance_large: float = math.nan
    chance_gentle: float = math.nan
    chance_green: float = math.nan

    @staticmethod
    def of(stock: Stock) -> "Status | None":
        if stock.relative_biomass is None or stock.relative_fishing is None:
            return None
        draws, chances = stock.status_draws, []
        if draws is not None and len(draws) > 1:
            large, gentle = draws[:, 0] > 1, draws[:, 1] < 1
            chances = [float(one.mean()) for one in (large, gentle, large & gentle)]
        biomass, fishing = stock.relative_biomass.value[-1], stock.relative_fishing.value[-1]
        return Status(float(biomass), float(fishing), *chances)

    @property
    def verdict(self) -> str:
        return {
            (
                False,
                False,
            ): _("The stock is above the size that gives MSY, and it is not fished too hard."),
            (False, True): _(
                "The stock is above the size that gives MSY, but it is fished too hard."
            ),
            (
                True,
                False,
            ): _("The stock is below the size that gives MSY, but it is not fished too hard."),
            (True, True): _(
                "The stock is below the size that gives MSY, and it is fished too hard."
            ),
        }[self.zone]

    @property
    def hedged_verdict(self) -> str:
        """Says no more than the run's uncertainty allows."""
        if math.isnan(self.chance_large):
            return self.verdict
        return status_chances(1 - self.chance_large, 1 - self.chance_gentle)

    @property
    def zone(self) -> tuple[bool, bool]:
        """By the best estimate: whether the stock is overfished, and fished too hard."""
        return self.biomass < 1, self.fishing > 1


def kobe_chart(stocks: Mapping[str, Stock], colours: Mapping[str, int]) -> Chart:
    """The stocks must all have relative trajectories."""
    clouds: list[Layer] = []
    tracks: list[Layer] = []
    ends: list[Layer] = []
    reach = [np.array([[1.6, 1.6]])]
    for title, stock in stocks.items():
        biomass, fishing, colour = stock.relative_biomass, stock.relative_fishing, colours[title]
        assert biomass is not None and fishing is not None
        if stock.status_draws is not None:
            draws = stock.status_draws[:_MOST_DRAWS_SHOWN]
            clouds.append(Points(draws[:, 0], draws[:, 1], colour=colour, faint=True))
            reach.append(draws)
        track = np.array([[biomass.at(year), fishing.at(year)] for year in fishing.years])
        if biomass.years[-1] != fishing.years[-1]:
            track = np.vstack([track, [biomass.value[-1], fishing.value[-1]]])
        tracks.append(Line(track[:, 0], track[:, 1], colour=colour, thin=True))
        ends.append(
            Points(
                track[-1:, 0],
                track[-1:, 1],
                title,
                colour,
                "diamond",
                names=(str(stock.last_year),),
                labelled=True,
            )
        )
        if len(ends) == 1:
            marked = np.flatnonzero(fishing.years[:-1] % _YEARS_BETWEEN_MARKS == 0)
            marked = np.union1d([0], marked)
            names = tuple(map(str, fishing.years[marked]))
            tracks.append(
                Points(
                    track[marked, 0],
                    track[marked, 1],
                    colour=colour,
                    symbol="ring",
                    names=names,
                    labelled=True,
                )
            )
        reach.append(track)
    points = np.vstack(reach)
    right, top = 1.08 * np.where(np.isfinite(points), points, 0).max(axis=0)
    return Chart(
        "kobe",
        _("Kobe plot"),
        _axis(_("Biomass, B/Bmsy"), float(right)),
        _axis(_("Fishing, F/Fmsy"), float(top)),
        (*_ZONES, *clouds, *tracks, *ends),
        _(
            "Lower right is safe; upper left is overfished and still fished too hard. Each line "
            "is a run's history, and the first has its years marked. Its diamond is the latest "
            "year, and its dots show how uncertain that year is."
        ),
        "kobe",
        is_square=True,
    )


def _axis(title: str, high: float) -> Axis:
    is_even = high <= _LARGEST_ON_AN_EVEN_SCALE
    return Axis(title, low=0, high=high) if is_even else Axis(title, scale="log")
