"""What the tables say of the years after the catch, and of discards."""

from collections.abc import Iterable

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place
from engine.core.method import Inputs
from engine.core.result import Note
from engine.methods.age.common.data.grids import aligned_grid
from engine.methods.age.common.data.plus_group import pooled_means
from engine.text.message import _
from engine.text.wording import sentences

# The intermediate year, the advice year and the one after.
YEARS_AHEAD = 3
_YEARS_OF_DISCARDS = 3


def later_rows(
    inputs: Inputs, names: Iterable[str], ages: Ints, catch: Floats, kept: int
) -> dict[str, Floats]:
    """By table, year and age, for as many years as are complete."""
    later = {}
    for name in names:
        for count in range(1, YEARS_AHEAD + 1):
            years = inputs["catch"].years[-1] + 1 + np.arange(count)
            try:
                grid = aligned_grid(inputs[name], years, ages, kept)
            except InputError:
                break
            later[name] = pooled_means(grid, catch[[-1] * count], kept)
    return later


def recent_mean(name: str, rows: Floats, years: int) -> Floats:
    """By age, for the years that the table `name` lacks. A weight of 0 is no weight."""
    recent = rows[-years:]
    counts = (recent > 0).sum(axis=0).clip(1) if name.endswith("weight") else len(recent)
    # A value that never changes must not gain a rounding error.
    return np.where(np.ptp(recent, axis=0), recent.sum(axis=0) / counts, recent[-1])


def landed_part(
    inputs: Inputs, ages: Ints, catch: Floats, catch_weight: Floats
) -> tuple[Floats | None, list[Note]]:
    """By age: the share of the catch, in weight, that was lately landed."""
    if "landed_share" not in inputs:
        return None, []
    recent, kept = slice(-_YEARS_OF_DISCARDS, None), catch_weight.shape[1]

    def lately(name: str) -> Floats:
        years, uncaught = inputs["catch"].years[recent], ~(catch[recent] > 0)
        return pooled_means(
            aligned_grid(inputs[name], years, ages, kept, uncaught), catch[recent], kept
        )

    try:
        share = lately("landed_share")
        weight = lately("landings_weight") if "landings_weight" in inputs else catch_weight[recent]
        if not ((share >= 0) & (share <= 1 + 1e-6) & (weight >= 0)).all():
            raise InputError(
                _("A landed share must be from 0 to 1, and a weight must not be negative.")
            )
    except InputError as error:
        text = sentences(
            _("The advice will not be divided into landings and discards."), str(error)
        )
        return None, [Note("warning", "discards-unusable", text, Place("landed_share"))]
    whole = catch_weight[recent].sum(axis=0)
    return np.minimum((share * weight).sum(axis=0) / whole.clip(1e-300), 1), []
