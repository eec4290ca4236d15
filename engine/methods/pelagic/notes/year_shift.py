"""Whether the recruit survey is dated a year out.

Offices date a year class by its spawning or by its survey, so tables can overlap and still not line
up. The survey's extra variance would quietly absorb the error, so other datings are tried.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.progress import Progress
from engine.core.result import Note
from engine.methods.pelagic.fit.mode import SMOOTH, clear_of_bounds, climb
from engine.methods.pelagic.model.equations import Model
from engine.text.message import _
from engine.text.wording import sentences

_FEWEST_SURVEYS = 6
# Our choice: a gain in log density that is a likelihood ratio of 55.
_CLEAR_GAIN = 4.0


def shift_notes(model: Model, mode: Floats, progress: Progress) -> Iterator[Note]:
    series = model.data.surveys["recruit"]
    # Every dating is judged on the same values: those that stay within the model's years.
    value = np.concatenate([[np.nan], series.value[1:-1], [np.nan]])
    if np.isfinite(value).sum() < _FEWEST_SURVEYS:
        return
    heights, start = {}, clear_of_bounds(model, mode)
    for lag in (0, -1, 1):
        moved = replace(series, value=np.roll(value, lag), cv=np.roll(series.cv, lag))
        data = replace(model.data, surveys=model.data.surveys | {"recruit": moved})
        density = Model(data, model.settings, SMOOTH).paper_density
        heights[lag] = climb(density, start, progress).height
    lag = max(heights, key=heights.__getitem__)
    if heights[lag] > heights[0] + _CLEAR_GAIN:
        finding = (
            _("The recruit survey agrees far better with the adults when it is dated a year later.")
            if lag > 0
            else _(
                "The recruit survey agrees far better with the adults when it is dated a year "
                "earlier."
            )
        )
        text = sentences(
            finding,
            _(
                "So the tables' years may not match. Check them: the recruits of a year must be "
                "the fish that are aged 1 in that same year's spawner survey."
            ),
        )
        yield Note("warning", "years-shifted", text, Place(series.table, column="year"))
