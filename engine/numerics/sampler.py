"""Draws from a posterior by Hamiltonian Monte Carlo, with all chains in one numpy batch.

The caller gives a log density with its gradient, on unbounded parameters and with any Jacobians,
and a start for each chain. The sampler tunes itself and runs until the chains agree. Its course
depends on counts and never on the clock, so a seed repeats it exactly.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.numerics.convergence import Convergence, convergence
from engine.numerics.sampler_moves import Chains, Density, Mover, Tuning
from engine.numerics.sampler_tuning import WARM_UP_MOVES, WarmUp
from engine.text.message import _

__all__ = ["CHAINS", "Density", "Derive", "Goal", "Posterior", "sample", "scattered"]

CHAINS = 64
# From points (any number, by parameter) to named quantities, each with one value for each point.
Derive = Callable[[Floats], Mapping[str, Floats]]

_FIRST_CHECK = 200
# Beyond this many iterations every other one is dropped, which bounds the memory used.
_MOST_KEPT = 1000
_POINTS_AT_ONCE = 2048
_WARM_UP_SHARE = 0.25


@dataclass(frozen=True)
class Goal:
    """What each parameter and quantity must reach, within `most_calls` calls of the density."""

    rhat: float = 1.01
    ess: float = 1000
    most_calls: int = 60_000

    def shortfall(self, measured: Convergence) -> float:
        """About how many times longer the chains must be. Under 1, the goal is met."""
        ratio = max((measured.rhat - 1) / (self.rhat - 1), self.ess / measured.ess)
        return math.inf if math.isnan(ratio) else ratio


@dataclass(frozen=True)
class Posterior:
    """`points` is by iteration, chain and parameter, and `values` by iteration and chain.

    `measures` is by quantity, and `parameter_measures` by parameter. While sampling is under way
    they are empty, and only some of the chains are given. `restarted` counts the chains that were
    started again in the warm-up. None is dropped or restarted after it.
    """

    points: Floats
    values: Mapping[str, Floats]
    goal: Goal = field(default_factory=Goal)
    measures: Mapping[str, Convergence] = field(default_factory=dict)
    parameter_measures: tuple[Convergence, ...] = ()
    moves: int = 0
    divergences: int = 0
    restarted: int = 0
    calls: int = 0

    @property
    def finished(self) -> bool:
        return bool(self.parameter_measures)

    @property
    def converged(self) -> bool:
        return self.finished and self.goal.shortfall(self.worst) < 1

    @property
    def worst(self) -> Convergence:
        """The highest R-hat and the least effective sizes. Fixed quantities do not count."""
        varying = [one for one in self.measures.values() if not math.isnan(one.rhat)]
        table = np.array(
            [(one.rhat, one.bulk_ess, one.tail_ess) for one in (*self.parameter_measures, *varying)]
        )
        return Convergence(float(table[:, 0].max()), *table[:, 1:].min(axis=0).tolist())

    @property
    def stuck(self) -> int:
        """How many chains moved in fewer than one in twenty of their iterations."""
        moved = np.diff(self.points[:, :, 0], axis=0) != 0
        return int((moved.sum(axis=0) < 0.05 * len(moved)).sum())

    def draws(self, most: int) -> Floats:
        """Up to `most` points, by draw and parameter, taken evenly from all chains."""
        iterations, chains = self.points.shape[:2]
        count = min(most, iterations * chains)
        chain: Ints = np.arange(count) % chains
        rounds = math.ceil(count / chains)
        return self.points[np.arange(count) // chains * iterations // rounds, chain]


Show = Callable[[Callable[[], Posterior]], None]


def scattered(centre: Floats, covariance: Floats, seed: int, chains: int = CHAINS) -> Floats:
    """Starts for the chains, from a normal distribution around a mode."""
    noise = np.random.default_rng([seed, 1]).standard_normal((chains, len(centre)))
    return centre + noise @ np.linalg.cholesky(covariance).T


def sample(
    density: Density,
    starts: Floats,
    seed: int,
    progress: Progress,
    *,
    derive: Derive = lambda points: {},
    covariance: Floats | None = None,
    goal: Goal | None = None,
    show: Show | None = None,
) -> Posterior:
    """Runs a chain from each row of `starts`. Raises Cancelled, or NoSolution if none is possible.

    `derive` gives the quantities to report, which must converge as the parameters must.
    `covariance` is a first guess at the posterior's; without it the spread of the starts serves.
    `show` is offered the draws so far, for whoever watches the progress.
    """
    run = _Run(density, seed, progress, derive, goal or Goal())
    if covariance is None:
        covariance = np.diag(np.where(np.ptp(starts, axis=0) > 0, starts.var(axis=0), 1.0))
    with np.errstate(all="ignore"):
        chains, tuning = run.warm_up(starts, np.linalg.cholesky(covariance))
        return run.draw(chains, tuning, show)


class _Run:
    def __init__(
        self, density: Density, seed: int, progress: Progress, derive: Derive, goal: Goal
    ) -> None:
        self._mover = Mover(density, np.random.default_rng(seed), self._report)
        self._progress, self._derive, self._goal = progress, derive, goal
        self._warm_up: WarmUp | None = None
        self._kept: list[Floats] = []
        self._iterations = self._divergences = self._restarted = 0
        self._fraction = 0.0

    def warm_up(self, starts: Floats, root: Floats) -> tuple[Chains, Tuning]:
        chains = self._mover.at(np.array(starts, dtype=float))
        valid = chains.is_valid
        if not valid.any():
            raise NoSolution(
                _(
                    "The sampler found no starting point that the data and the priors both allow. "
                    "Check the units of the data, and that the priors suit this stock."
                )
            )
        source = np.arange(len(chains))
        source[~valid] = self._mover.random.choice(source[valid], (~valid).sum())
        self._warm_up = WarmUp(self._mover, chains.take(source), root)
        self._warm_up.run()
        self._restarted = int((self._warm_up.restarted | ~valid).sum())
        return self._warm_up.chains, self._warm_up.tuning

    def draw(self, chains: Chains, tuning: Tuning, show: Show | None) -> Posterior:
        next_check, thinning = _FIRST_CHECK, 1
        while True:
            chains, proposal = self._mover.move(chains, tuning)
            self._iterations += 1
            self._divergences += int(proposal.diverged.sum())
            self._advance(next_check)
            if self._iterations % thinning == 0:
                self._kept.append(chains.position)
            if len(self._kept) == _MOST_KEPT:
                self._kept, thinning = self._kept[1::2], 2 * thinning
            if show and len(self._kept) >= 10:
                show(self._so_far)
            at_limit = self._mover.calls >= self._goal.most_calls and len(self._kept) >= 10
            if at_limit or self._iterations >= next_check:
                outcome = self._judge(at_limit)
                if isinstance(outcome, Posterior):
                    return outcome
                next_check = math.ceil(self._iterations * min(max(1.15 * outcome, 1.25), 2.5))

    def _advance(self, next_check: int) -> None:
        """The end is not known, so each move covers a share of the way that is left."""
        self._fraction += (1 - self._fraction) / (next_check - self._iterations + next_check / 2)

    def _report(self) -> None:
        if self._iterations:
            fraction = _WARM_UP_SHARE + (1 - _WARM_UP_SHARE) * self._fraction
            self._progress.report(fraction, _("Sampling the posterior"))
        else:
            done = min(self._warm_up.moves / WARM_UP_MOVES, 1) if self._warm_up else 0
            self._progress.report(_WARM_UP_SHARE * done, _("Tuning the sampler"))

    def _so_far(self) -> Posterior:
        chains = max(_POINTS_AT_ONCE // len(self._kept), 4)
        points = np.array([position[:chains] for position in self._kept])
        return Posterior(points, self._values(points), self._goal)

    def _values(self, points: Floats) -> dict[str, Floats]:
        flat = points.reshape(-1, points.shape[2])
        parts = []
        for first in range(0, len(flat), _POINTS_AT_ONCE):
            self._report()
            parts.append(self._derive(flat[first : first + _POINTS_AT_ONCE]))
        return {
            name: np.concatenate([part[name] for part in parts]).reshape(points.shape[:2])
            for name in parts[0]
        }

    def _judge(self, at_limit: bool) -> Posterior | float:
        """The posterior if the run is over, or else how many times longer it seems to need."""
        points = np.array(self._kept)
        # The parameters whose chains differ most come first, since one failure settles the matter.
        disagreement = points.mean(axis=0).var(axis=0) / points[::5].var(axis=(0, 1))
        parameters, measures = {}, {}
        for index in np.argsort(-disagreement):
            self._report()
            parameters[index] = convergence(points[:, :, index])
            if (shortfall := self._goal.shortfall(parameters[index])) >= 1 and not at_limit:
                return shortfall
        values = self._values(points)
        for name, draws in values.items():
            self._report()
            measures[name] = convergence(draws)
        posterior = Posterior(
            points,
            values,
            self._goal,
            measures,
            tuple(parameters[index] for index in sorted(parameters)),
            moves=self._iterations * points.shape[1],
            divergences=self._divergences,
            restarted=self._restarted,
            calls=self._mover.calls,
        )
        return (
            posterior if posterior.converged or at_limit else self._goal.shortfall(posterior.worst)
        )
