"""What a fitted state-space model says of its states and its residuals. See laplace.py."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from engine.core.arrays import Floats, Mask
from engine.numerics.laplace import Joint, Laplace

# A variance of the first states that stands for their flat prior.
_DIFFUSE = 1e6
# A prediction with a larger variance rests on that prior, and not on earlier data.
_UNPREDICTED = 1e2
# A flat direction gets a standard error of 30, and not an infinite one.
_LEAST_CURVATURE = 1e-3


@dataclass(frozen=True)
class Uncertainty:
    """`root` is a matrix A with AA′ = V, the covariance of the parameters."""

    fit: Laplace
    root: Floats

    @staticmethod
    def of(fit: Laplace, hessian: Floats, free: Mask) -> Uncertainty:
        """V is the inverse Hessian of nll among the `free` parameters. The rest count as known."""
        curvatures, directions = np.linalg.eigh(hessian)
        root = np.zeros((len(free), len(curvatures)))
        root[free] = directions / np.sqrt(np.maximum(curvatures, _LEAST_CURVATURE))
        return Uncertainty(fit, root)

    @property
    def parameter_errors(self) -> Floats:
        return np.linalg.norm(self.root, axis=1)

    def standard_errors(self, gradients: Floats) -> Floats:
        """By time and quantity, from its gradient a in xₜ, by the delta method.

        se² = a′Sₜ,ₜa + e′Ve, with e = (∂x̂ₜ/∂θ)′a.
        """
        by_states = ((gradients @ self.fit.covariance.diagonal) * gradients).sum(axis=2)
        by_parameters = gradients @ self.fit.state_slopes @ self.root
        return np.sqrt(by_states + (by_parameters**2).sum(axis=2))

    def draws(self, count: int, random: np.random.Generator) -> Floats:
        """By draw, time and state: x̂ + L′⁻¹ε + (∂x̂/∂θ)Aη, which has the states' joint covariance.

        They come in opposite pairs, so that their median is x̂.
        """
        fit, half = self.fit, (count + 1) // 2
        states = fit.mode.states
        errors = fit.cholesky.correlate(random.standard_normal((*states.shape, half)))
        errors += fit.state_slopes @ (
            self.root @ random.standard_normal((self.root.shape[1], half))
        )
        errors = np.moveaxis(errors, 2, 0)
        return states + np.stack([errors, -errors], axis=1).reshape(-1, *states.shape)[:count]


def one_step_ahead_residuals(mode: Joint) -> Floats:
    """Each observation less its prediction from all before it, over that prediction's error.

    They are independent and standard normal if the model is right (Thygesen and others, 2017).
    They come from a Kalman filter on the model linearised at x̂. An observation that nothing before
    it predicts has none.
    """
    size, covariance = mode.chain.state_count, mode.coefficients.covariance
    mean, variance = np.zeros(size), _DIFFUSE * np.eye(size)
    found = np.full(mode.residuals.shape, np.nan)
    for time, (residuals, jacobian) in enumerate(zip(mode.residuals, mode.jacobian, strict=True)):
        rows = size + np.flatnonzero(mode.chain.present[time, size:])
        if len(rows):
            seen = -jacobian[rows]
            root = np.linalg.cholesky(seen @ variance @ seen.T + covariance[np.ix_(rows, rows)])
            sides = np.column_stack([residuals[rows] - seen @ mean, seen @ variance])
            whitened = scipy.linalg.solve_triangular(root, sides, lower=True, check_finite=False)
            innovations, gain = whitened[:, 0], whitened[:, 1:]
            found[time, rows] = np.where(np.diag(root) ** 2 < _UNPREDICTED, innovations, np.nan)
            mean, variance = mean + gain.T @ innovations, variance - gain.T @ gain
        transition = -jacobian[:size]
        mean = transition @ mean - residuals[:size]
        variance = transition @ variance @ transition.T + covariance[:size, :size]
    return found[:, size:]


def process_residuals(fit: Laplace, random: np.random.Generator) -> Floats:
    """The steps of one draw of the states, made independent and standard normal, by step and state.

    The steps of x̂ itself would be too smooth to test anything.
    """
    mode, size = fit.mode, fit.chain.state_count
    errors = fit.cholesky.correlate(random.standard_normal(mode.states.shape))
    steps = (mode.residuals + mode.to_rows(errors))[:-1, :size]
    root = np.linalg.cholesky(mode.coefficients.covariance[:size, :size])
    return scipy.linalg.solve_triangular(root, steps.T, lower=True).T


def weights_in(fit: Laplace, gradient: Floats) -> Floats:
    """By row, its share of the variance of a quantity that has this gradient a in all the states.

    With u = RSa, that variance is about u′Wu. In a weighted mean, these shares are the weights.
    """
    moves = fit.mode.to_rows(fit.cholesky.solve(gradient))
    shares = (moves * fit.mode.weights.times(moves)).sum(axis=0)
    return shares / shares.sum()
