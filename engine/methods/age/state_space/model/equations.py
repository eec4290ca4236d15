"""The state-space age model of Nielsen and Berg (2014).

A year's states are ln N at each age on 1 January, and then ln F for each group of ages. Every
equation is for a log, and has a normal error. Ages are counted by their places.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from engine.core.arrays import Floats
from engine.methods.age.common.model.population import Population
from engine.methods.age.state_space.data.fleets import Fleet, FleetData
from engine.methods.age.state_space.model.parameters import Parameters
from engine.methods.age.state_space.model.terms import Quantities, Quantity, Term
from engine.numerics.laplace import Chain

_STARTING_F = 0.3
_STARTING_LOG_RATIO = 1.5


class Model:
    def __init__(self, data: FleetData, parameters: Parameters) -> None:
        self.data, self.parameters, self._cohort = data, parameters, data.cohort
        self._ages = range(len(self._cohort.ages))
        self._f_place = np.where(parameters.f_state < 0, -1, len(self._ages) + parameters.f_state)
        self._fished = np.flatnonzero(self._f_place >= 0).tolist()

    @cached_property
    def chain(self) -> Chain:
        size = self.parameters.state_count
        rows = [
            *map(self._next_numbers, self._ages),
            *map(self._next_fishing, range(len(self._ages), size)),
            *(one for fleet in self.data.fleets for one in self._observed(fleet)),
        ]
        coefficients = partial(self.parameters.coefficients, years=len(self._cohort.years))
        blocks = tuple(block.rows for block in self.parameters.correlated)
        return Chain(
            np.log(self.data.values), self._quantities(rows).at, coefficients, size, blocks
        )

    @cached_property
    def reported(self) -> tuple[tuple[str, ...], Quantities]:
        """The yearly totals that get standard errors, with their names."""
        biomass = self._total_biomass(0.0)
        totals = {
            "recruits": Quantity([Term(0, 0)]),
            "biomass": biomass,
            "ssb": self._spawning_biomass() if self._cohort.has_maturity else biomass,
            "fbar": self._mean_f(),
            "catch": self._catch_in_weight(),
        }
        return tuple(totals), self._quantities(list(totals.values()))

    def population(self, states: Floats) -> Population:
        """The states may have leading axes."""
        fishing = np.exp(states[..., self._f_place]) * (self._f_place >= 0)
        return Population(np.exp(states[..., self._ages]), fishing, self._cohort.mortality)

    def starting_states(self) -> Floats:
        """F is 0.3, and ln N is ln catch + 1.5, with the gaps interpolated."""
        catch, time = self._cohort.catch, np.arange(len(self._cohort.years))
        caught = np.flatnonzero((catch > 0).any(axis=0))
        states = np.full((len(time), self.parameters.state_count), np.log(_STARTING_F))
        for age in self._ages:
            own = catch[:, caught[np.abs(caught - age).argmin()]]
            logs = np.interp(time, time[own > 0], np.log(own[own > 0]))
            states[:, age] = logs + _STARTING_LOG_RATIO
        return states

    def starting_parameters(self, states: Floats) -> Floats:
        """ln q is the mean log ratio of its observations to those states' predictions."""
        chain, values = self.chain, self.parameters.start.copy()
        ratios = (chain.targets(states) - chain.expand(states).value)[chain.present]
        places = np.broadcast_to(self.parameters.catchability, chain.present.shape)[chain.present]
        for place in np.unique(places[places >= 0]):
            values[place] = ratios[places == place].mean()
        return values

    def _quantities(self, rows: Sequence[Quantity]) -> Quantities:
        return Quantities(rows, self._f_place, self.parameters.state_count, self._cohort.mortality)

    def _next_numbers(self, age: int) -> Quantity:
        """Recruits follow a random walk: N₁,ₜ₊₁ = N₁,ₜ. Older fish are survivors:

        Nₐ,ₜ₊₁ = Nₐ₋₁,ₜ·e^(−Zₐ₋₁,ₜ), to which the plus group adds its own Nₐ,ₜ·e^(−Zₐ,ₜ).
        """
        if age == 0:
            return Quantity([Term(0, 0)])
        is_plus = self._cohort.plus_group and age == self._ages[-1]
        return Quantity([Term(one, one, delay=1.0) for one in range(age - 1, age + is_plus)])

    def _next_fishing(self, state: int) -> Quantity:
        """A random walk: Fₜ₊₁ = Fₜ."""
        return Quantity([Term(state, 0)])

    def _observed(self, fleet: Fleet) -> Iterator[Quantity]:
        ages = (fleet.ages - self._cohort.ages[0]).tolist()
        match fleet.kind:
            case "catch":
                yield from (Quantity([self._catch(age)]) for age in ages)
            case "numbers":
                for age in ages:
                    is_plus = fleet.is_plus and age == ages[-1]
                    yield self._survey(self._ages[age:] if is_plus else [age], fleet.timing)
            case "ssb":
                yield self._spawning_biomass()
            case "biomass":
                yield self._total_biomass(fleet.timing)
            case "fishable":
                yield self._fishable_biomass()
            case "catch-weight":
                yield self._catch_in_weight()

    def _catch(self, age: int, weight: Floats | float = 1.0) -> Term:
        """Baranov's equation: C = N·F·(1 − e^(−Z))/Z."""
        return Term(age, age, weight, times_f=True, is_year_mean=True)

    def _survey(self, ages: Sequence[int], timing: float) -> Quantity:
        """I/q = Σ N·e^(−τZ), at the middle τ of the survey's season."""
        return Quantity([Term(age, age, delay=timing) for age in ages])

    def _spawning_biomass(self) -> Quantity:
        """SSB = Σ N·w·maturity·e^(−pF·F − pM·M), with the shares p that come before spawning."""
        data = self._cohort
        beyond_f = np.exp((data.f_before_spawning - data.m_before_spawning) * data.mortality)
        weights, delays = data.stock_weight * data.maturity * beyond_f, data.f_before_spawning
        return Quantity([Term(age, age, weights[:, age], delays[:, age]) for age in self._ages])

    def _total_biomass(self, timing: float) -> Quantity:
        """B = Σ N·w·e^(−τZ)."""
        weights = self._cohort.stock_weight
        return Quantity([Term(age, age, weights[:, age], timing) for age in self._ages])

    def _fishable_biomass(self) -> Quantity:
        """B = Σ F·N·w·e^(−Z/2) / ΣF, with the weights of the catch."""
        weights = self._cohort.catch_weight
        return Quantity(
            [Term(age, age, weights[:, age], 0.5, times_f=True) for age in self._fished],
            [Term(self._f_place[age], age) for age in self._fished],
        )

    def _catch_in_weight(self) -> Quantity:
        """Y = Σ C·w."""
        weights = self._cohort.catch_weight
        return Quantity([self._catch(age, weights[:, age]) for age in self._fished])

    def _mean_f(self) -> Quantity:
        """F̄ = ΣF/n, over its n ages."""
        ages = self._ages[self._cohort.fbar_columns]
        fished = [age for age in ages if age in self._fished]
        return Quantity([Term(self._f_place[age], age, 1 / len(ages)) for age in fished])
