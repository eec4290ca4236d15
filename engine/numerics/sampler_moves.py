"""Hamiltonian Monte Carlo moves for a batch of chains that take their steps together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from engine.core.arrays import Floats, Ints, Mask

# From points (any number, by parameter) to their log densities and the gradients of those.
# It is given only finite points. Where a point is impossible it may give NaN or an infinity.
Density = Callable[[Floats], tuple[Floats, Floats]]

_DIVERGENT_ENERGY = 1000.0
# Now and then a chain takes far smaller steps, which lead it in and out of narrow places.
_SHARE_OF_SMALL_STEPS = 0.1
_SMALLEST_STEP_SHARE = 0.05


@dataclass(frozen=True)
class Chains:
    """Where each chain stands."""

    position: Floats
    log_density: Floats
    gradient: Floats

    def __len__(self) -> int:
        return len(self.position)

    @property
    def is_valid(self) -> Mask:
        return np.isfinite(self.log_density + self.gradient.sum(axis=1))

    def take(self, index: Ints) -> "Chains":
        return Chains(self.position[index], self.log_density[index], self.gradient[index])

    def unless(self, moved: Mask, other: "Chains") -> "Chains":
        return Chains(
            np.where(moved[:, None], other.position, self.position),
            np.where(moved, other.log_density, self.log_density),
            np.where(moved[:, None], other.gradient, self.gradient),
        )


@dataclass(frozen=True)
class Tuning:
    """`root @ root.T` is the covariance that shapes the moves. A move takes 1 to `most_steps`."""

    root: Floats
    step: float
    most_steps: int


@dataclass(frozen=True)
class Proposal:
    chains: Chains
    energy_error: Floats

    @property
    def acceptance(self) -> Floats:
        return np.exp(-np.maximum(self.energy_error, 0))

    @property
    def diverged(self) -> Mask:
        return self.energy_error > _DIVERGENT_ENERGY


class Mover:
    """Moves chains, and counts the calls of the density. `on_call` runs before each call."""

    def __init__(
        self, density: Density, random: np.random.Generator, on_call: Callable[[], None]
    ) -> None:
        self.random = random
        self.calls = 0
        self._density = density
        self._on_call = on_call
        self._moves = 0

    def at(self, position: Floats) -> Chains:
        self._on_call()
        self.calls += 1
        return Chains(position, *self._density(position))

    def move(self, chains: Chains, tuning: Tuning) -> tuple[Chains, Proposal]:
        """One transition. Its length varies, so that no direction swings back to its start."""
        self._moves += 1
        # Multiples of the golden ratio spread over the lengths more evenly than chance would.
        steps = 1 + int(self._moves * 0.6180339887498949 % 1 * tuning.most_steps)
        proposal = next(islice(self.path(chains, tuning), steps - 1, None))
        accepted = self.random.random(len(chains)) < proposal.acceptance
        return chains.unless(accepted, proposal.chains), proposal

    def path(self, start: Chains, tuning: Tuning) -> Iterator[Proposal]:
        """The proposal after each leapfrog step, from one draw of the momenta."""
        step = tuning.step * self._step_shares(len(start))[:, None]
        momentum = self.random.standard_normal(start.position.shape)
        first_energy = 0.5 * np.einsum("ij,ij->i", momentum, momentum) - start.log_density
        half_step = step / 2
        kick = half_step * (start.gradient @ tuning.root)
        position, lost = start.position, np.zeros(len(start), bool)
        while True:
            momentum += kick
            position = position + (step * momentum) @ tuning.root.T
            lost |= ~np.isfinite(position.sum(axis=1))
            if lost.any():
                position[lost] = start.position[lost]
            chains = self.at(position)
            kick = half_step * (chains.gradient @ tuning.root)
            momentum += kick
            energy = 0.5 * np.einsum("ij,ij->i", momentum, momentum) - chains.log_density
            error = energy - first_energy
            lost |= ~(np.abs(error) < np.inf) | (error > _DIVERGENT_ENERGY)
            error[lost] = np.inf
            yield Proposal(chains, error)

    def _step_shares(self, count: int) -> Floats:
        kind, size = self.random.random((2, count))
        return np.where(kind < _SHARE_OF_SMALL_STEPS, _SMALLEST_STEP_SHARE**size, 0.8 + 0.4 * size)
