"""The stock's history in the common form, and refits for the diagnostics."""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.stock import IndexFit, Omission, Stock, Trajectory
from engine.methods.common.refits import refit_each
from engine.methods.pelagic.data.arrays import SURVEY_TITLES, Data
from engine.methods.pelagic.data.loading import FEWEST_SURVEYS, load
from engine.methods.pelagic.fit.mode import find_mode
from engine.methods.pelagic.model.equations import Model
from engine.methods.pelagic.model.stocks import Stocks
from engine.numerics.draws import interval_ends
from engine.text.message import _

_INDICES = ("spawner", "egg", "recruit")
_LEAST_SURPLUS = 0.05


def stock_of(best: Stocks, draws: Stocks | None = None, predictor: Stocks | None = None) -> Stock:
    """Values are the mode's, and intervals the posterior's. `predictor` may run a year further."""
    data, shown = best.data, slice(best.data.first_survey, None)

    def trajectory(kind: str, unit: str, name: str) -> Trajectory:
        ends = interval_ends(getattr(draws, name)[:, shown] if draws else None)
        return Trajectory.of(kind, unit, data.survey_years, getattr(best, name)[0, shown], *ends)

    caught = data.catch_rows >= 0
    return Stock(
        last_year=int(data.years[-1]),
        biomass=trajectory("spawning-biomass", data.biomass_unit, "biomass"),
        fishing=trajectory("harvest-rate", "", "harvest"),
        catch=Trajectory.of("catch", data.biomass_unit, data.years[caught], data.landings[caught]),
        recruits=trajectory("recruits", data.number_unit, "recruits"),
        indices=tuple(_index(predictor or best, name) for name in _INDICES if data.has(name)),
        reference_points=("biomass_reference", "biomass_limit", "K", "b"),
    )


def _index(stocks: Stocks, name: str) -> IndexFit:
    data = stocks.data
    series = data.surveys[name]
    years = slice(int(np.argmax(series.seen)), None)
    predicted = stocks.expected(name)[0]
    return IndexFit(
        name, SURVEY_TITLES[name], data.years[years], series.value[years], predicted[years]
    )


def refit(
    inputs: Inputs,
    settings: Settings,
    full: Result,
    omissions: Sequence[Omission],
    progress: Progress,
) -> list[Stock | str]:
    data = load(inputs, settings)[0]
    return refit_each(omissions, progress, lambda one, part: _refit_one(data, settings, one, part))


def _refit_one(whole: Data, settings: Settings, omission: Omission, progress: Progress) -> Stock:
    data = whole.without(omission)
    if max(data.surveys[name].seen.sum() for name in _INDICES) < FEWEST_SURVEYS or (
        len(data.survey_years) < FEWEST_SURVEYS
    ):
        raise NoSolution(_("Too few surveys are left."))
    mode = find_mode(data, settings, progress)
    if not mode.converged:
        raise NoSolution(_("The search for the best fit did not converge."))
    best = Stocks(Model(data, settings), mode.point[None])
    if len(data.years) == len(whole.years):
        return stock_of(best)
    longer = whole.without(Omission(int(data.years[-1]) + 1, omission.source))
    return stock_of(best, predictor=_a_year_on(best, mode.point, Model(longer, settings)))


def _a_year_on(best: Stocks, point: Floats, longer: Model) -> Stocks:
    """Adds the year class that the curve expects, and takes the next year's catch."""
    carried_over = np.exp(best.serial_correlation[0] * best.deviations[0, -1])
    expected = best.median_recruits(best.biomass[0, -1:])[0] * carried_over
    recruits = np.concatenate([best.recruits[0], expected])
    surplus = np.maximum(recruits - longer.population.least, _LEAST_SURPLUS * recruits)
    surplus[: -longer.data.plus_group] = best.surplus[0, : 1 - longer.data.plus_group]
    return Stocks(longer, np.concatenate([np.log(surplus), point[best.model.classes :]])[None])
