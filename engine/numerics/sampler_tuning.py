"""The warm-up, which learns the shape, size and length of the moves from all chains at once."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.numerics.sampler_moves import Chains, Mover, Tuning

_WINDOWS = (10, 10, 12, 16, 24, 32)
_SETTLING_MOVES = 16
# While moves diverge, the warm-up aims at the next of these mean chances of acceptance.
_ACCEPTANCES = (0.8, 0.9, 0.95)
_TOLERATED_DIVERGENCE = 0.002
_FIRST_STEPS = 8
_MOST_STEPS = 160
_PILOT_CHAINS = 256
# A move costs about this many calls of the density beyond its steps.
_MOVE_OVERHEAD = 1.0
WARM_UP_MOVES = sum(_WINDOWS) + _SETTLING_MOVES


@dataclass(frozen=True)
class _Window:
    """By move and chain."""

    position: Floats
    gradient: Floats
    log_density: Floats
    acceptance: Floats
    diverged: Mask


class WarmUp:
    """`restarted` marks the chains that were stuck or stranded, and so were put beside another."""

    def __init__(self, mover: Mover, chains: Chains, root: Floats) -> None:
        self.chains = chains
        self.tuning = Tuning(root, 0.5 / len(root) ** 0.25, _FIRST_STEPS)
        self.restarted = np.zeros(len(chains), bool)
        self.moves = 0
        self._mover = mover

    def run(self) -> None:
        self._find_first_step()
        for number, length in enumerate(_WINDOWS):
            window = self._adapt_step(length, _ACCEPTANCES[0])
            sound = ~_is_stray(window) if number >= 3 else np.ones(len(self.chains), bool)
            self._restart(~sound)
            late = slice(length // 3, None)
            root = _root(window.position[late, sound], window.gradient[late, sound], self.tuning)
            self.tuning = replace(self.tuning, root=root)
            if number == 2:
                self._adapt_step(5, _ACCEPTANCES[0])
                self._choose_length(window.position[late, sound])
        self._choose_length(window.position[late, sound])
        for acceptance in _ACCEPTANCES:
            settling = self._adapt_step(_SETTLING_MOVES, acceptance)
            if settling.diverged[_SETTLING_MOVES // 4 :].mean() <= _TOLERATED_DIVERGENCE:
                break
        if acceptance != _ACCEPTANCES[0]:
            self._choose_length(window.position[late, sound])

    def _find_first_step(self) -> None:
        for _ in range(40):
            if next(self._mover.path(self.chains, self.tuning)).acceptance.mean() > 0.6:
                return
            self.tuning = replace(self.tuning, step=self.tuning.step / 2)

    def _adapt_step(self, moves: int, target: float) -> _Window:
        records, steps = [], []
        for move in range(moves):
            self.chains, proposal = self._mover.move(self.chains, self.tuning)
            acceptance = proposal.acceptance
            gain = 0.3 / (1 - target) / (1 + move) ** 0.6
            change = np.clip(gain * (acceptance.mean() - target), -0.7, 0.5)
            self.tuning = replace(self.tuning, step=self.tuning.step * math.exp(change))
            now = self.chains
            records.append(
                (now.position, now.gradient, now.log_density, acceptance, proposal.diverged)
            )
            steps.append(self.tuning.step)
            self.moves += 1
        self.tuning = replace(self.tuning, step=float(np.exp(np.log(steps[moves // 2 :]).mean())))
        return _Window(*(np.array(part) for part in zip(*records, strict=True)))

    def _restart(self, stray: Mask) -> None:
        if stray.any():
            source = np.arange(len(stray))
            source[stray] = self._mover.random.choice(source[~stray], stray.sum())
            self.chains = self.chains.take(source)
            self.restarted |= stray

    def _choose_length(self, recent: Floats) -> None:
        """Follows trial paths, to find the length that best serves the slowest parameter.

        A mean squared jump J, in a quantity of variance V, means a correlation ρ = 1 − J/2V between
        draws, and about (1 − ρ)/(1 + ρ) effective draws a move. The quantities are the parameters
        and their distances from the centre, which a swing to the far side leaves unchanged.
        """
        centre = np.median(recent, axis=(0, 1))

        def watched(position: Floats) -> Floats:
            return np.concatenate([position, np.abs(position - centre)], axis=-1)

        pilots = self.chains.take(
            np.arange(max(_PILOT_CHAINS, len(self.chains))) % len(self.chains)
        )
        start, variance = watched(pilots.position), watched(recent).var(axis=(0, 1))
        total_jump = np.zeros_like(variance)
        best, best_yield = 1, 0.0
        for steps, proposal in enumerate(self._mover.path(pilots, self.tuning), 1):
            jump = np.where(
                proposal.diverged[:, None], 0, watched(proposal.chains.position) - start
            )
            total_jump += proposal.acceptance @ jump**2 / len(pilots)
            correlation = max(1 - np.min(total_jump / steps / (2 * variance)), 0)
            draws_per_call = (
                (1 - correlation) / (1 + correlation) / (_MOVE_OVERHEAD + (steps + 1) / 2)
            )
            # Slow drifts escape a measure of single jumps, so a near tie goes to the longer path.
            if draws_per_call >= 0.9 * best_yield:
                best, best_yield = steps, max(draws_per_call, best_yield)
            if steps >= min(1.3 * best + 2, _MOST_STEPS):
                break
        self.tuning = replace(self.tuning, most_steps=max(best, 2))


def _is_stray(window: _Window) -> Mask:
    """Chains that cannot move, or that never come near the density at which the others move.

    Within one peak the log density has a spread of about √(parameters/2).
    """
    stuck = window.acceptance.mean(axis=0) < 0.02
    spread = math.sqrt(window.position.shape[2] / 2)
    stranded = window.log_density.max(axis=0) < np.median(window.log_density) - 10 - 4 * spread
    stray = stuck | stranded
    return stray if not stray.all() else ~stray


def _root(position: Floats, gradient: Floats, before: Tuning) -> Floats:
    """A root of the matrix S for which S·Cov(gradient)·S = Cov(position).

    For a normal target S is its covariance, even from draws that have not yet spread over it.
    The work is done in the coordinates of the last root, where both matrices are near the identity.
    """
    size = position.shape[-1]
    places = np.linalg.solve(before.root, position.reshape(-1, size).T)
    gradients = (gradient.reshape(-1, size) @ before.root).T
    # A few wild gradients, from chains in a narrow place, must not set the shape for all.
    steepness = np.linalg.norm(gradients, axis=0)
    gradients = gradients * np.minimum(1, 3 * np.median(steepness) / np.maximum(steepness, 1e-300))
    spread, curvature = _covariance(places), _covariance(gradients)
    if not (np.isfinite(spread + curvature).all() and spread.any() and curvature.any()):
        return before.root
    half, inverse_half = _power(curvature, 0.5), _power(curvature, -0.5)
    shape = inverse_half @ _power(half @ spread @ half, 0.5) @ inverse_half
    return before.root @ _power(shape, 0.5)


def _covariance(rows: Floats) -> Floats:
    """Drawn a little towards its diagonal, which keeps it invertible when draws are few."""
    covariance = np.atleast_2d(np.cov(rows))
    return covariance + np.diag(np.diag(covariance)) * 0.1 * len(rows) / rows.shape[1]


def _power(matrix: Floats, exponent: float) -> Floats:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 1e-14 * values.max()) ** exponent @ vectors.T
