"""All that a production fit has found, before it is put into words, tables and charts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.result import Note
from engine.core.settings import Settings
from engine.methods.biomass.common.fit import Assessment, Histories
from engine.methods.biomass.production.fit.likelihood import Optima, Profile
from engine.methods.biomass.production.model.equations import Cases, Model
from engine.numerics.least_squares import Solutions

# An optimum that changes MSY, Fmsy and the stock's status by less than this is no rival.
_RIVAL_DIFFERENCE = 0.1


@dataclass(frozen=True)
class Replicates:
    """By replicate: its refit, its history with process error, and the σ and ρ it drew."""

    refits: Solutions
    histories: Histories
    process_sd: Floats
    correlation: Floats


@dataclass(frozen=True)
class Findings:
    """In `settings`, the first year's B/K is no longer automatic. `notes` say how it was chosen."""

    model: Model
    settings: Settings
    case: Cases
    optima: Optima
    converged: bool
    profile: Profile
    notes: tuple[Note, ...] = ()
    replicates: Replicates | None = None

    @property
    def best(self) -> Floats:
        return self.optima.parameters[0]

    @cached_property
    def at_optima(self) -> Histories:
        copies = self.case.repeated(len(self.optima.loss))
        return self.model.histories(self.optima.parameters, copies)

    @cached_property
    def rivals(self) -> Ints:
        """The other optima that suit the data and tell a different story."""
        stocks = self.at_optima
        story = np.log([stocks.curve.msy, stocks.curve.fmsy, stocks.relative_biomass[-1]])
        differs = np.abs(story - story[:, :1]).max(axis=0) > _RIVAL_DIFFERENCE
        return np.flatnonzero(differs & (self.optima.deviance < self.profile.limit))

    @cached_property
    def assessment(self) -> Assessment:
        model, draws = self.model, self.replicates.histories if self.replicates else None
        best = model.histories(self.best[None], self.case)
        return Assessment(model.series, best, draws, model.fishing_kind)
