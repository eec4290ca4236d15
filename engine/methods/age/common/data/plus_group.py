"""Decides which ages are followed one by one, and pools the rest."""

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.settings import AUTO
from engine.methods.age.common.data.arrays import FEWEST_TRUE_AGES
from engine.methods.age.common.settings import PLUS_GROUP
from engine.text.message import _
from engine.text.wording import spans

_MOST_POOLED = 0.05


def kept_ages(
    choice: str | int, ages: Ints, catch: Floats, oldest_surveyed: int | None
) -> tuple[int, bool]:
    """How many ages are kept, and whether the last of them is a plus group."""
    if choice == AUTO:
        return _ages_worth_following(ages, catch, oldest_surveyed), True
    if isinstance(choice, str):
        return len(ages), choice == "last"
    if choice not in ages:
        raise PLUS_GROUP.refusal(
            _(
                "the catch has ages {ages}, so it cannot be pooled from age {choice}",
                ages=spans(ages),
                choice=choice,
            )
        )
    if choice - ages[0] < FEWEST_TRUE_AGES:
        raise PLUS_GROUP.refusal(
            _(
                "pooling from age {choice} leaves too few ages. At least {fewest_true_ages} are "
                "needed below the plus group",
                choice=choice,
                fewest_true_ages=FEWEST_TRUE_AGES,
            )
        )
    return int(choice - ages[0] + 1), True


def _ages_worth_following(ages: Ints, catch: Floats, oldest_surveyed: int | None) -> int:
    """All, unless the oldest true age goes uncaught in some years and so anchors nothing.

    Then the plus group takes in such ages, and all but one of those that no survey sees, as far as
    it can without holding more than a twentieth of the fish caught.
    """
    fished = np.nan_to_num(catch[np.nansum(catch, axis=1) > 0], nan=1e-300)
    is_sparse = (fished == 0).any(axis=0)
    if len(ages) <= FEWEST_TRUE_AGES + 1 or not is_sparse[-2]:
        return len(ages)
    first = int(np.flatnonzero(~is_sparse[:-1]).max(initial=0)) + 1
    if oldest_surveyed is not None:
        first = min(first, oldest_surveyed + 2 - int(ages[0]))
    share = (fished / fished.sum(axis=1, keepdims=True)).mean(axis=0)
    too_common = int((np.cumsum(share[::-1]) > _MOST_POOLED).sum())
    return min(max(first, too_common, FEWEST_TRUE_AGES) + 1, len(ages))


def pooled_catch(catch: Floats, kept_ages: int) -> Floats:
    """Adds up the ages from the last one kept. The sum is unknown only if they all are."""
    older = catch[:, kept_ages - 1 :]
    total = np.where(np.isnan(older).all(axis=1), np.nan, np.nansum(older, axis=1))
    return np.column_stack([catch[:, : kept_ages - 1], total])


def pooled_means(grid: Floats, catch: Floats, kept_ages: int) -> Floats:
    """Averages the ages from the last one kept, weighted by their catch in numbers."""
    older = grid[:, kept_ages - 1 :]
    weights = np.where(np.isnan(older), 0, np.nan_to_num(catch[:, kept_ages - 1 :]))
    weights[weights.sum(axis=1) == 0, 0] = 1
    means = np.nansum(older * (weights / weights.sum(axis=1, keepdims=True)), axis=1)
    return np.column_stack([grid[:, : kept_ages - 1], means])
