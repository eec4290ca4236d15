"""Splits the residuals into observation error in the indices and process error in the stock.

Near the best fit, residuals = J·δθ + Z·η + e. J is the Jacobian by the parameters, and Z is
that by a process error η ~ N(0, σ²) in ln B at the end of each year. Each index's errors e
have the standard deviation τ, and the autocorrelation ρ. The restricted likelihood of σ, τ and ρ is
worked out on a grid, and each bootstrap replicate draws its own three from it.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.settings import ESTIMATE
from engine.methods.biomass.production.model.equations import Cases, Model
from engine.methods.biomass.production.model.shooting import MultipleShooting

_CORRELATIONS = np.array([0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9])
_PROCESS_SDS = np.append(0, np.geomspace(0.002, 0.4, 24))
_INDEX_SDS_OVER_RESIDUALS = np.geomspace(0.05, 4, 60)
# The priors of σ and ρ are half-normal, with these scales.
_USUAL_PROCESS_SD, _USUAL_CORRELATION = 0.1, 0.5
# Where the data leave a parameter free, the linear model would move its logarithm without limit.
_PARAMETER_SD = 1.5


@dataclass(frozen=True)
class Errors:
    """σ, τ and ρ, by replicate."""

    process_sd: Floats
    index_sd: Floats
    correlation: Floats


class Linearisation:
    """The weighted residuals of the best fit, and how parameters and shocks move them."""

    def __init__(self, model: Model, case: Cases, best: Floats) -> None:
        self.model, self.seen = model, model.series.observations
        count, scale = len(self.seen), model.scale(case.weights[0])[:, None]
        self.residuals = model.residuals(best[None], case)[0, :count]
        self.size = max(float(np.sqrt(np.mean(self.residuals**2))), 1e-9)
        at_low, at_high = model.limits.reached(best[None])
        is_held = (at_low | at_high)[0] | (model.limits.low == model.limits.high)
        moves = ~is_held[model.limits.free]
        self._effects = effects = MultipleShooting(model.series, model.settings).effects(
            best, moves
        )
        restraint = effects.parameters * self.size / _PARAMETER_SD
        if model.limits.holds_capacity(best):
            restraint = np.vstack([restraint, 1e3 * effects.capacity])
        # The rows are the observations and then the restraints.
        changes = np.vstack([effects.seen * scale, restraint])
        of_q = self.seen.members[:, np.isnan(model.known_log_q)] * scale
        of_q = np.pad(of_q, ((0, len(restraint)), (0, 0)))
        self._by_fitted = np.hstack([changes[:, : effects.directions], of_q])
        self._by_shock = changes[:, effects.directions :]

    def draw_errors(
        self, process_error: float | str, count: int, random: np.random.Generator
    ) -> Errors:
        is_free = process_error == ESTIMATE
        sigmas = _PROCESS_SDS if is_free else np.array([process_error], float)
        taus = self.size * _INDEX_SDS_OVER_RESIDUALS
        logs = np.array([self.log_likelihood(rho, sigmas, taus) for rho in _CORRELATIONS])
        logs -= 0.5 * (_CORRELATIONS[:, None, None] / _USUAL_CORRELATION) ** 2
        if is_free:
            prior = np.log(np.gradient(sigmas)) - 0.5 * (sigmas / _USUAL_PROCESS_SD) ** 2
            logs += prior[:, None]
        weights = np.exp(logs - logs.max()).ravel()
        cells = random.choice(len(weights), count, p=weights / weights.sum())
        rho, sigma, tau = np.unravel_index(cells, logs.shape)
        return Errors(sigmas[sigma], taus[tau], _CORRELATIONS[rho])

    def log_likelihood(self, correlation: float, sigmas: Floats, taus: Floats) -> Floats:
        """By σ and τ, with the parameters and each q integrated out.

        The autocorrelation is taken out of the residuals, and then all that J can explain. In the
        singular vectors of what is left of Z they are independent, with variances τ² + σ²·s².
        """
        carried_over = correlation ** np.maximum(np.diff(self.seen.time), 1) * (
            np.diff(self.seen.index) == 0
        )
        innovation_sd = np.sqrt(1 - np.append(0, carried_over) ** 2)[:, None]

        def uncorrelated(values: Floats) -> Floats:
            seen, restraints = np.split(values, [len(self.seen)])
            innovations = np.vstack([seen[:1], seen[1:] - carried_over[:, None] * seen[:-1]])
            return np.vstack([innovations / innovation_sd, restraints])

        basis, triangle = np.linalg.qr(uncorrelated(self._by_fitted))
        residuals = np.pad(self.residuals, (0, len(self._by_shock) - len(self.seen)))
        rest = uncorrelated(np.column_stack([residuals, self._by_shock]))
        rest -= basis @ (basis.T @ rest)
        directions, singular_values, _ = np.linalg.svd(rest[:, 1:], full_matrices=False)
        along = (rest[:, 0] @ directions) ** 2
        across = max(rest[:, 0] @ rest[:, 0] - along.sum(), 0)
        variance_ratio = 1 + (sigmas[:, None, None] * singular_values / taus[:, None]) ** 2
        squares = ((along / variance_ratio).sum(axis=2) + across) / taus**2
        freedom = self.model.freedom
        volume = np.log(innovation_sd).sum() + np.log(np.abs(np.diag(triangle))).sum()
        return (
            -0.5 * (squares + np.log(variance_ratio).sum(axis=2)) - freedom * np.log(taus) - volume
        )

    def unseen(self, shocks: Floats) -> tuple[Floats, Floats]:
        """How far the true parameters and x would lie from a refit's, after these process errors.

        Both have a column for each replicate.
        """
        effects = self._effects
        absorbed = np.linalg.pinv(self._by_fitted)[: effects.directions] @ self._by_shock @ shocks
        changes = np.vstack([-absorbed, shocks])
        return effects.parameters @ changes, effects.x @ changes
