"""The automatic choice of the first year's B/K: unfished, unless the indices show otherwise."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import ESTIMATE, Settings
from engine.methods.biomass.production.fit.likelihood import deviance, deviance_limit
from engine.methods.biomass.production.fit.search import search
from engine.methods.biomass.production.model.equations import FEWEST_SPARE_VALUES, Cases, Model
from engine.methods.biomass.production.model.limits import DEPLETION
from engine.methods.biomass.production.model.shooting import MultipleShooting
from engine.numerics.least_squares import Solutions
from engine.text.message import _
from engine.text.wording import percent

ESTIMATED_START = "start-estimated"
_ROUGH_TOLERANCE, _ROUGH_STEPS = 1e-3, 15


def starting(settings: Settings, depletion: float | str) -> Settings:
    return {**settings, "initial_depletion": depletion}


def began_depleted(
    model: Model, case: Cases, settings: Settings, unfished: Solutions, progress: Progress
) -> bool:
    """Whether a start below K fits clearly better than the `unfished` fits do."""
    free = Model(model.series, starting(settings, ESTIMATE))
    if free.freedom < FEWEST_SPARE_VALUES:
        return False
    if isinstance(model, MultipleShooting):
        free = MultipleShooting(free.series, free.settings)
    ends = search(free, case, progress, tolerance=_ROUGH_TOLERANCE, most_steps=_ROUGH_STEPS)[0]
    is_below = free.limits.complete(ends.parameters)[0, DEPLETION] < 0
    return bool(is_below and deviance(free, unfished.loss[0], ends.loss[0]) > deviance_limit(free))


def start_note(model: Model, best: Floats) -> Note:
    year, place = model.series.years[0], Place(setting="initial_depletion")
    if DEPLETION in model.limits.free:
        first = np.exp(model.limits.complete(best[None])[0, DEPLETION])
        text = _(
            "The indices do not suit a stock that was unfished in {year}, so its size then is "
            "estimated, at {first} of the unfished size.",
            year=year,
            first=percent(first),
        )
        return Note("info", ESTIMATED_START, text, place)
    text = _(
        "The stock is taken to be unfished in {year}, though the catch was already large. If "
        "fishing began long before, the stock may be lower than shown: set the first year's B/K.",
        year=year,
    )
    return Note("warning", "start-assumed", text, place)
