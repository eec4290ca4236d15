"""Turns the settings into what is to be tried, and refuses what cannot be."""

from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError, Place, Problem
from engine.core.settings import AUTO, ESTIMATE, Numbers, Settings
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.separable_vpa.fit.search import Grid
from engine.methods.age.separable_vpa.model.equations import Model
from engine.methods.age.separable_vpa.model.layout import FEWEST_PERIOD_CELLS, Layout
from engine.methods.age.separable_vpa.settings import (
    MORTALITY_RANGE,
    SELECTIVITY_CHANGE,
    TERMINAL_F_RANGE,
)
from engine.text.message import _, plural
from engine.text.wording import in_full, sentences, spans

_SHRINKAGES = (2.0, 8.0, 32.0)
_SHARES_SEARCHED = (0.01, 0.8)
_MORTALITY_FACTORS = (0.25, 2.5)
_OLDEST_SEARCHED = (0.33, 1.8)
_FEWEST_SPARE_CATCHES = 3
# An error in the oldest selectivity compounds from cohort to cohort, so a long period is unstable.
_MOST_RECENT_YEARS = 15
_FEWEST_RECENT_YEARS = 6


def checked_layout(data: CohortData, settings: Settings) -> Layout:
    layout = Layout.of(data.catch[:, : data.true_ages], settings["generations"])
    _check_catches(data, layout)
    year = settings[SELECTIVITY_CHANGE.name]
    if isinstance(year, str):
        return layout
    if year not in data.years[1:]:
        raise SELECTIVITY_CHANGE.refusal(
            _(
                "the catch covers {years}, so no change can be seen in {year}",
                years=spans(data.years),
                year=year,
            )
        )
    layout = replace(layout, change=int(year - data.years[0]))
    if len(layout.thin_ages):
        raise SELECTIVITY_CHANGE.refusal(
            _(
                "age {ages} has too few catches on one side of {year}. Each age needs "
                "{fewest_period_cells} on both, besides the last year's",
                ages=spans(data.ages[layout.thin_ages]),
                year=year,
                fewest_period_cells=FEWEST_PERIOD_CELLS,
            )
        )
    _check_catches(data, layout)
    return layout


def recent_period(model: Model, settings: Settings) -> int:
    """The row from which to try a second selectivity, or 0 if none is to be tried."""
    years = len(model.data.years)
    if settings[SELECTIVITY_CHANGE.name] != AUTO or not _tunes_f_alone(model, settings):
        return 0
    for length in range(min(_MOST_RECENT_YEARS, years // 2), _FEWEST_RECENT_YEARS - 1, -1):
        layout = replace(model.layout, change=years - length)
        if not len(layout.thin_ages) and _has_spare_catches(layout):
            return layout.change
    return 0


def shrinkages(model: Model, settings: Settings) -> tuple[float, ...]:
    """Tried in turn, until the equations can be solved. Without surveys the paper's 0 is first."""
    if not settings["generations"]:
        return (0.0,)
    if settings["generation_shrinkage"] != AUTO:
        return (settings["generation_shrinkage"],)
    return _SHRINKAGES if model.surveys else (0.0, *_SHRINKAGES)


def grid(model: Model, settings: Settings) -> Grid:
    data, points = model.data, settings["grid_points"]
    mortality, oldest = np.array([data.mortality.mean()]), settings["oldest_selectivity"]
    log_oldest = np.log([1.0 if oldest == AUTO else oldest])
    if settings["natural_mortality"] == ESTIMATE:
        automatic = max(mortality[0], 0.04) * np.array(_MORTALITY_FACTORS)
        mortality = _spaced(_ends(MORTALITY_RANGE, settings, automatic), points)
        if settings["terminal_f"] != ESTIMATE:
            return Grid(mortality, np.log([settings["terminal_f"]]), log_oldest)
    elif oldest == AUTO and model.layout.change and _tunes_f_alone(model, settings):
        log_oldest = _spaced(np.log(_OLDEST_SEARCHED), points // 2)
    else:
        points *= 2
    # The selectivities sum to 1, so f is the share caught, summed over the ages.
    ends = _ends(TERMINAL_F_RANGE, settings, data.true_ages * np.array(_SHARES_SEARCHED))
    return Grid(mortality, _spaced(np.log(ends), points), log_oldest)


def _tunes_f_alone(model: Model, settings: Settings) -> bool:
    """Old fish that die and old fish that escape look alike, so M must be given."""
    is_tuned = bool(model.surveys) and settings["terminal_f"] == ESTIMATE
    return is_tuned and settings["natural_mortality"] != ESTIMATE


def _spaced(ends: Floats, points: int) -> Floats:
    return np.linspace(float(ends[0]), float(ends[1]), points)


def _ends(setting: Numbers, settings: Settings, automatic: Floats) -> Floats:
    given = settings[setting.name]
    if given == AUTO:
        return automatic
    if given[0] >= given[1]:
        raise setting.refusal(_("the first value must be lower than the second"))
    return np.array(given)


def _has_spare_catches(layout: Layout) -> bool:
    residuals = int(layout.fitted.sum())
    return residuals > 0 and residuals - layout.free_factors >= _FEWEST_SPARE_CATCHES


def _check_catches(data: CohortData, layout: Layout) -> None:
    if not layout.caught[-1].any():
        text = _(
            "Catch at age: there is no catch in the last year, {last_year}. This method works "
            "back from that year's catch, so fill it in or leave the row out.",
            last_year=data.years[-1],
        )
        raise InputError(Problem(text, Place("catch", (int(data.catch_rows[-1]),))))
    if not _has_spare_catches(layout):
        advice = (
            _("Add years or ages, or turn the generation factors off.")
            if layout.generations
            else _("Add years or ages.")
        )
        text = sentences(
            plural(
                "Catch at age: {count:,} catch above zero is too few to estimate a factor for "
                "each year and age and the size of each year class.",
                "Catch at age: {count:,} catches above zero are too few to estimate a factor for "
                "each year and age and the size of each year class.",
                int(layout.caught.sum()),
            ),
            advice,
        )
        raise InputError(Problem(text, Place("catch")))


def why_unsolved(settings: Settings) -> str:
    remedies = []
    if settings["terminal_f"] == ESTIMATE:
        failure = _("The separable model has no solution for any terminal f that was tried.")
    else:
        failure = _(
            "The separable model has no solution with a terminal f of {terminal_f}.",
            terminal_f=in_full(settings["terminal_f"]),
        )
        remedies.append(_("Try a lower terminal f."))
    if settings["generations"] and settings["generation_shrinkage"] != AUTO:
        remedies.append(_("Try automatic shrinkage of the generation factors."))
    if settings["oldest_selectivity"] != AUTO:
        remedies.append(_("Try an oldest selectivity nearer to 1."))
    return sentences(
        failure,
        _(
            "To match the catches, the fishery would have to take more fish than there are in "
            "some year and age. Check the catches for a typing error."
        ),
        *remedies,
        _("Pooling the oldest ages into a plus group may help."),
    )
