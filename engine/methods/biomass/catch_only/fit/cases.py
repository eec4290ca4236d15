"""CMSY under the assumption in use, and under each of the three usual ones."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.methods.biomass.catch_only import model
from engine.methods.biomass.catch_only.data import END_STATES, Priors, priors_of, smoothed
from engine.methods.biomass.catch_only.model import ENOUGH_PAIRS, PAIRS, Paths, Summary
from engine.methods.biomass.catch_only.settings import END
from engine.numerics.draws import interval
from engine.tables.checks import CheckedTable
from engine.text.message import _

OWN = "own"
# Our choices: with fewer than one pair in 400, the catches and the priors conflict; and with fewer
# pairs than this there is nothing to summarise.
_MOST_BATCHES, _FEWEST_PAIRS = 10, 10


@dataclass(frozen=True)
class Case:
    """`pairs` has the r and K that are viable, of all that were `tried`."""

    name: str
    priors: Priors
    pairs: Floats
    tried: int
    summary: Summary | None

    @property
    def is_in_conflict(self) -> bool:
        return bool(self.pairs.shape[1] < ENOUGH_PAIRS)

    @property
    def relative_biomass(self) -> Floats:
        """The 5% point, the median and the 95% point of B/Bmsy."""
        assert self.summary is not None
        return 2 * interval(self.summary.states)

    @property
    def catch_at_fmsy(self) -> float:
        """Fmsy·B. Below half of Bmsy the stock grows more slowly, and Fmsy falls with it."""
        assert self.summary is not None
        size = float(self.relative_biomass[1])
        return self.summary.msy * size * min(2 * size, 1)


def cases_of(
    table: CheckedTable, settings: Settings, progress: Progress
) -> tuple[Case, list[Case]]:
    """The one in use, and all of them in order of the stock that they assume."""
    own, catch = priors_of(table, settings), smoothed(table["catch"])
    named = {name: priors_of(table, {**settings, END.name: name}) for name in END_STATES}
    named |= {} if own in named.values() else {OWN: own}
    # The end prior only sifts the paths, so assumptions with the same range of K share theirs.
    batches: dict[tuple[Priors, int], Paths] = {}
    cases = []
    for (name, priors), part in progress.shared_by(list(named.items())):
        found: list[Floats] = []
        count = 0
        while (
            count < ENOUGH_PAIRS
            and len(found) < _MOST_BATCHES
            and not _is_hopeless(count, len(found))
        ):
            part.report(len(found) / _MOST_BATCHES, _("Trying pairs of r and K"))
            if (key := (replace(priors, end=(0, 1)), len(found))) not in batches:
                random = np.random.default_rng([settings["seed"], len(found)])
                batches[key] = model.surviving_paths(catch, priors, random)
            found.append(model.viable(batches[key], priors.end))
            count += model.distinct_pairs(found[-1]).shape[1]
        paths = np.hstack(found)
        summary = model.summarised(paths) if count >= _FEWEST_PAIRS else None
        cases.append(Case(name, priors, model.distinct_pairs(paths), PAIRS * len(found), summary))
    cases.sort(key=lambda one: sum(one.priors.end))
    return next(one for one in cases if one.priors == own), cases


def _is_hopeless(count: int, batches: int) -> bool:
    """Whether the pairs come at under half the rate that would give enough of them."""
    return batches >= 3 and count < ENOUGH_PAIRS * batches / _MOST_BATCHES / 2
