"""A run's simulated reference points, whether its data support them, and its status by them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.operating import Level, LongRun, OperatingModel, References
from engine.core.result import Estimate, Note
from engine.core.stock import Stock, Trajectory
from engine.management.msy.simulation import ACCEPTED_RISK, Risks, Yields, yields_of
from engine.numerics.draws import NORMAL_95, log_normal_ends, log_spread
from engine.text.message import _
from engine.text.wording import amount, figure, percent, sentences

# Our choices. Fewer year classes show too little of their own spread; and a stock twice as large as
# any on record may grow, mature and die otherwise.
FEWEST_YEAR_CLASSES = 10
FAR_BEYOND_THE_RECORD = 2
_MOST_WITH_NO_PLATEAU = 0.25
_YIELD_CHART = Place(chart="msy_yield")


@dataclass(frozen=True)
class SimulatedMsy:
    model: LongRun[Any]
    stock: Stock
    yields: Yields
    own: References

    @property
    def has_peak(self) -> bool:
        return 0 < self.yields.f_msy < math.inf

    def target(self, risks: Risks) -> Level | None:
        """The lower of Fmsy and Fp05. The model's own target stands in for either that is lacking.

        It is also the least for a stock that was never small. The simulation would hold such a
        stock above its record, only because nothing is known below that.
        """
        proxy = self.own.f_target
        simulated = Level.fixed(self.yields.f_msy, _("Fmsy, by simulation"))
        safe = Level.fixed(
            risks.f_p05,
            _(
                "Fp05, the F that has a {risk} chance of leaving the stock below its limit",
                risk=percent(ACCEPTED_RISK),
            ),
        )
        levels = (
            simulated if self.has_peak else proxy,
            proxy if risks.f_p05 == 0 else safe if risks.f_p05 < math.inf else None,
        )
        found = min(filter(None, levels), key=lambda one: one.value, default=None)
        if self.own.was_never_small and found and proxy and found.value < proxy.value:
            return proxy
        return found

    def estimates(self) -> Iterator[Estimate]:
        if not self.has_peak:
            return
        found, stock = self.yields, self.stock
        assert stock.fishing is not None and stock.catch is not None
        rate = stock.fishing.unit
        yield Estimate("f_msy", _("Fmsy, by simulation"), found.f_msy, rate)
        yield Estimate("f_msy_low", _("Lowest F that gives 95% of MSY"), found.f_low, rate)
        yield Estimate("f_msy_high", _("Highest F that gives 95% of MSY"), found.f_high, rate)
        yield Estimate("msy", _("MSY, by simulation"), found.msy, stock.catch.unit)
        yield Estimate("b_msy", _("Bmsy, the usual stock at Fmsy"), found.b_msy, stock.biomass.unit)
        relative = self.relative_stock()
        for name, path in (
            ("b_over_b_msy", relative.relative_biomass),
            ("f_over_f_msy", relative.relative_fishing),
        ):
            assert path is not None
            label = _("{label} in {last_year}", label=path.label, last_year=path.years[-1])
            low, high = (
                math.nan if end is None else float(end[-1]) for end in (path.low, path.high)
            )
            yield Estimate(name, label, float(path.value[-1]), "", low, high)

    def relative_stock(self) -> Stock:
        """With B/Bmsy and F/Fmsy. Their doubt is the fit's, and that of Bmsy and Fmsy."""
        stock, found = self.stock, self.yields
        assert stock.fishing is not None and stock.catch is not None
        fishing = stock.fishing.up_to(stock.catch.years[-1])
        parts = (
            _Ratio("b-bmsy", stock.biomass, found.b_msy, found.b_msy_draws),
            _Ratio("f-fmsy", fishing, found.f_msy, found.f_msy_draws),
        )
        # The catch is known, so a larger stock means a lower F.
        normal = np.random.default_rng(self.model.seed).standard_normal(len(found.f_msy_draws))
        draws = np.column_stack([parts[0].latest(normal), parts[1].latest(-normal)])
        return replace(
            stock,
            relative_biomass=parts[0].trajectory(),
            relative_fishing=parts[1].trajectory(),
            status_draws=None if stock.biomass.low is None else draws,
        )

    def notes(self) -> Iterator[Note]:
        if not self.has_peak:
            text = _(
                "There is no Fmsy: in the simulation, the yield does not peak at any F up to "
                "{highest}. So the stock has no B/Bmsy and no F/Fmsy.",
                highest=figure(self.yields.levels[-1], 1),
            )
            yield Note("warning", "fmsy-no-peak", text, _YIELD_CHART)
            return
        largest, unit = float(self.stock.biomass.value.max()), self.stock.biomass.unit
        if self.yields.b_msy > FAR_BEYOND_THE_RECORD * largest:
            text = _(
                "The recruitment data cannot support MSY. The best yield needs a stock of about "
                "{size}, which is {ratio} times the largest on record. Nobody has seen how such a "
                "stock breeds and grows, so MSY and B/Bmsy may be far off.",
                size=amount(self.yields.b_msy, unit, 2),
                ratio=figure(self.yields.b_msy / largest, 2),
            )
            yield Note("warning", "fmsy-beyond-record", text, _YIELD_CHART)
        elif self.own.was_never_small:
            text = _(
                "The stock has never been small, so the recruitment data cannot show how hard it "
                "could be fished. The simulation takes recruitment to fall just below the lowest "
                "stock on record, "
                "so Fmsy may be too low and Bmsy too high. The estimated target is at least F40%."
            )
            yield Note("warning", "fmsy-never-small", text, _YIELD_CHART)
        elif (share := self.model.share_with_no_plateau) > _MOST_WITH_NO_PLATEAU:
            text = _(
                "The recruitment data support MSY only weakly. In {share} of the simulations, "
                "recruitment has not yet levelled off at the largest stock on record. So MSY and "
                "Bmsy may be larger than shown.",
                share=percent(share),
            )
            yield Note("warning", "fmsy-no-plateau", text, _YIELD_CHART)


@dataclass(frozen=True)
class _Ratio:
    kind: str
    path: Trajectory
    reference: float
    draws: Floats

    @property
    def _own_spread(self) -> Floats:
        low, high = self.path.low, self.path.high
        if low is None or high is None:
            return np.zeros(len(self.path.years))
        return np.log(high.clip(1e-300) / low.clip(1e-300)) / (2 * NORMAL_95)

    def trajectory(self) -> Trajectory:
        value = self.path.value / self.reference
        ends = log_normal_ends(value, np.hypot(self._own_spread, log_spread(self.draws)))
        return Trajectory.of(
            self.kind, "", self.path.years, value, *(() if self.path.low is None else ends)
        )

    def latest(self, normal: Floats) -> Floats:
        reference = self.reference * self.draws / np.median(self.draws)
        return np.asarray(self.path.value[-1] * np.exp(self._own_spread[-1] * normal) / reference)


def simulated_msy(model: OperatingModel[Any], stock: Stock) -> SimulatedMsy | None:
    long_run = model.long_run()
    if long_run is None or len(long_run.spawners) < FEWEST_YEAR_CLASSES:
        return None
    return SimulatedMsy(long_run, stock, yields_of(long_run), model.references())


def absence_notes(model: OperatingModel[Any]) -> Iterator[Note]:
    """Why an age model has no simulated MSY."""
    if (long_run := model.long_run()) is None:
        cause = _("It needs weights and maturity at age.")
    else:
        cause = _(
            "It needs at least {fewest} year classes, and there are {count}.",
            fewest=FEWEST_YEAR_CLASSES,
            count=len(long_run.spawners),
        )
    yield Note("warning", "fmsy-not-simulated", sentences(_("Fmsy cannot be simulated."), cause))


def risk_notes(risks: Risks) -> Iterator[Note]:
    if risks.f_p05 == 0:
        text = _(
            "There is no Fp05: even with no fishing, the simulated stock is below its limit in "
            "{share} of the years. The limit may be too high for this stock.",
            share=percent(risks.risk[0]),
        )
        yield Note("warning", "limit-out-of-reach", text, Place(setting="b_limit"))
