"""A fitted stock, as both methods have it: many possible histories, and perhaps a best one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats
from engine.core.stock import IndexFit, Stock, Trajectory
from engine.methods.biomass.common.data.series import Series
from engine.methods.biomass.common.model.curve import Curve
from engine.numerics.draws import interval
from engine.text.message import _, verbatim

REFERENCE_POINTS = (
    "MSY",
    verbatim("Bmsy"),
    verbatim("Fmsy"),
    "K",
    "r",
    "B_over_Bmsy",
    "F_over_Fmsy",
)
_MOST_STATUS_DRAWS = 1000


@dataclass(frozen=True)
class Histories:
    """Replicates or posterior draws, along the last axis of every array.

    `biomass` is at the start of each year and of the year after the last. `expected` is the
    model's value by index and year. It and `catchability` may be for the first draws only.
    """

    curve: Curve
    biomass: Floats
    fishing: Floats
    catchability: Floats
    expected: Floats

    def __len__(self) -> int:
        return len(self.curve.r)

    @property
    def relative_biomass(self) -> Floats:
        return self.biomass / self.curve.bmsy

    @property
    def relative_fishing(self) -> Floats:
        return self.fishing / self.curve.fmsy


@dataclass(frozen=True)
class Spread:
    """An estimate and the ends of its 90% interval, which are NaN if there is none."""

    value: Floats
    low: Floats
    high: Floats

    @property
    def has_interval(self) -> bool:
        return not np.isnan(self.low).all()


@dataclass(frozen=True)
class Assessment:
    """The estimates are those of `best` or, if there is none, the medians of `draws`."""

    series: Series
    best: Histories | None
    draws: Histories | None
    fishing_kind: str

    def spread(self, quantity: Callable[[Histories], Floats]) -> Spread:
        if self.draws is None:
            assert self.best is not None
            value = quantity(self.best)[..., 0]
            return Spread(value, value * np.nan, value * np.nan)
        low, value, high = interval(quantity(self.draws), axis=-1)
        return Spread(value if self.best is None else quantity(self.best)[..., 0], low, high)

    @cached_property
    def expected(self) -> Spread:
        return self.spread(lambda stock: stock.expected)

    @cached_property
    def residuals(self) -> Floats:
        """ln(observed/expected), by index and year."""
        return np.log([index.values for index in self.series.indices] / self.expected.value)

    @cached_property
    def stock(self) -> Stock:
        series, unit, status = self.series, self.series.unit, None
        if self.draws is not None:
            latest = [self.draws.relative_biomass[-1], self.draws.relative_fishing[-1]]
            status = np.column_stack(latest)[:_MOST_STATUS_DRAWS]
        return Stock(
            last_year=int(series.years[-1]),
            biomass=self._trajectory("exploitable-biomass", unit, lambda one: one.biomass),
            fishing=self._trajectory(self.fishing_kind, _("per year"), lambda one: one.fishing),
            catch=Trajectory.of("catch", unit, series.years, series.catch),
            relative_biomass=self._trajectory("b-bmsy", "", lambda one: one.relative_biomass),
            relative_fishing=self._trajectory("f-fmsy", "", lambda one: one.relative_fishing),
            status_draws=status,
            indices=tuple(
                IndexFit(index.name, index.label, series.years, index.values, expected)
                for index, expected in zip(series.indices, self.expected.value, strict=True)
            ),
            reference_points=REFERENCE_POINTS,
        )

    def _trajectory(
        self, kind: str, unit: str, quantity: Callable[[Histories], Floats]
    ) -> Trajectory:
        spread = self.spread(quantity)
        years = self.series.years[0] + np.arange(len(spread.value))
        ends = (spread.low, spread.high) if spread.has_interval else (None, None)
        return Trajectory.of(kind, unit, years, spread.value, *ends)


def index_forecasts(whole: Series, fitted: Series, expected: Floats) -> tuple[IndexFit, ...]:
    """For a refit to part of `whole`, whose `expected` (index, year) may run a year further."""
    observed = {index.name: index.values for index in whole.indices}
    count = min(len(fitted) + 1, len(whole))
    return tuple(
        IndexFit(
            index.name,
            index.label,
            whole.years[:count],
            observed[index.name][:count],
            values[:count],
        )
        for index, values in zip(fitted.indices, expected, strict=True)
    )
