"""The Laplace approximation to a state-space model's likelihood, with its exact gradient.

At each time t there are d states x. The first d rows predict the next states, and the other rows
predict the observations:

    r = (xₜ₊₁, yₜ) − offset − scale·f(xₜ),    r ~ Normal(0, Σ)

The offsets, the scales and Σ depend on the parameters θ. The first states have a flat prior.
With W = Σ⁻¹, λ = Wr and R = ∂r/∂x, for all n states together:

    J = ½ r′Wr + ½ ln|2πΣ|,    H = ∇²J = R′WR + Σᵢ λᵢ∇²rᵢ,    S = H⁻¹
    nll(θ) = J(x̂) + ½ ln|H| − (n/2) ln 2π,    where x̂ minimises J

Arrays are by time and then by row or state. LinAlgError means that θ has no such approximation.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.numerics.precision import Gaps, Precision
from engine.numerics.tridiagonal import Blocks, Cholesky

_LOG_TWO_PI = np.log(2 * np.pi)
_TOLERANCE = 1e-8
_LONGEST_STEP = 2.0
_MOST_STEPS, _MOST_HALVINGS = 150, 25
# Near the mode J changes by less than its rounding error, which must not stop a step.
_ROUNDING = 1e-11


class Expansion(Protocol):
    """f at some states, with its derivatives. See `LogSums`."""

    value: Floats

    @property
    def jacobian(self) -> Floats: ...
    def hessian(self, weights: Floats) -> Floats: ...
    def hessian_products(self, directions: Floats) -> Floats: ...
    def traces(self, covariance: Floats, weights: Floats) -> tuple[Floats, Floats]: ...


@dataclass(frozen=True)
class Coefficients:
    """All that depends on θ. Only the offset varies with time.

    The derivatives of the offset and of ln scale have θ as their last axis, and that of Σ as its
    first. The states' rows have the scale 1, and no covariance with the observations' rows.
    """

    offset: Floats
    scale: Floats
    covariance: Floats
    offset_slopes: Floats
    log_scale_slopes: Floats
    covariance_slopes: Floats


@dataclass(frozen=True)
class Chain:
    """A model with its data. `observed` is NaN in the gaps.

    Rows are independent, except within each of those that are `correlated`.
    """

    observed: Floats
    expand: Callable[[Floats], Expansion]
    coefficients: Callable[[Floats], Coefficients]
    state_count: int
    correlated: tuple[slice, ...] = ()

    @cached_property
    def present(self) -> Mask:
        """The rows that have a residual. The last states have no successors."""
        has_next = np.ones((len(self.observed), self.state_count), bool)
        has_next[-1] = False
        return np.hstack([has_next, np.isfinite(self.observed)])

    def targets(self, states: Floats) -> Floats:
        """(xₜ₊₁, yₜ), with 0 in the gaps."""
        return np.hstack([_later(states), self._filled])

    @cached_property
    def gaps(self) -> Gaps:
        return Gaps(self.present, self.correlated)

    @cached_property
    def _filled(self) -> Floats:
        return np.nan_to_num(self.observed)


class Joint:
    """J at one θ and one x, with its derivatives in x."""

    def __init__(
        self, chain: Chain, coefficients: Coefficients, weights: Precision, states: Floats
    ) -> None:
        self.chain, self.coefficients = chain, coefficients
        self.weights, self.states = weights, states
        self.expansion = chain.expand(states)
        self.predicted = coefficients.offset + coefficients.scale * self.expansion.value
        self.residuals = np.where(chain.present, chain.targets(states) - self.predicted, 0)
        self.multipliers = weights.times(self.residuals)
        self.misfit = float((self.residuals * self.multipliers).sum() / 2)

    @cached_property
    def jacobian(self) -> Floats:
        """∂r/∂xₜ. The rest of R is ∂r/∂xₜ₊₁, which is the identity in the first d rows."""
        return -self.coefficients.scale[:, None] * self.expansion.jacobian

    @cached_property
    def weighted_jacobian(self) -> Floats:
        return self.weights.times(self.jacobian)

    @cached_property
    def process_weights(self) -> Floats:
        return self.weights.leading(self.chain.state_count)

    def to_rows(self, by_state: Floats) -> Floats:
        """R·by_state. Here and below, a vector may have one more axis."""
        by_row = _product(self.jacobian, by_state)
        by_row[:-1, : self.chain.state_count] += by_state[1:]
        return by_row

    def to_states(self, by_row: Floats) -> Floats:
        """R′·by_row."""
        by_state = _product(self.jacobian.swapaxes(1, 2), by_row)
        by_state[1:] += by_row[:-1, : self.chain.state_count]
        return by_state

    def hessian(self, exact: bool = True) -> Blocks:
        """H or, if not `exact`, the Gauss–Newton matrix R′WR."""
        size, weighted = self.chain.state_count, self.weighted_jacobian
        diagonal = self.jacobian.swapaxes(1, 2) @ weighted
        diagonal[1:] += self.process_weights[:-1]
        if exact:
            diagonal -= self.expansion.hessian(self.coefficients.scale * self.multipliers)
        return Blocks(diagonal, weighted[:, :size])

    def moved(self, step: Floats) -> Joint:
        return Joint(self.chain, self.coefficients, self.weights, self.states + step)


class Laplace:
    """The approximation at θ. The search for x̂ begins at `start`."""

    def __init__(self, chain: Chain, parameters: Floats, start: Floats) -> None:
        self.chain, self.parameters = chain, parameters
        coefficients = chain.coefficients(parameters)
        weights = Precision(coefficients.covariance, chain.gaps)
        self.mode, self.cholesky = _mode(Joint(chain, coefficients, weights, start))
        volume = self.cholesky.half_log_determinant - start.size * _LOG_TWO_PI / 2
        self.value = self.mode.misfit + weights.constant + volume

    def at(self, parameters: Floats) -> Laplace:
        """At another θ, from where ∂x̂/∂θ says that the states will be."""
        shift = self.state_slopes @ (parameters - self.parameters)
        return Laplace(self.chain, parameters, self.mode.states + _capped(shift))

    @cached_property
    def covariance(self) -> Blocks:
        """S, the covariance of the states if θ is known."""
        return self.cholesky.inverse_blocks()

    @cached_property
    def gradient(self) -> Floats:
        """∂nll/∂θ. Let bᵢ = tr(S∇²rᵢ), and Yᵢ be row i of WRS. Then ½ ln|H| has the gradient in x

        v = Σᵢ ∇²rᵢYᵢ + ½R′Wb + ½ Σᵢ λᵢ∇bᵢ.    With s = ½b − RH⁻¹v and z = Ws,

        ∂nll/∂offset = −(λ + z)
        ∂nll/∂ln scale = −(λ + z)·scale·f + diag(WRSR′) + λs
        ∂nll/∂Σ = ½W − ½WRSR′W − λ(½λ + z)′
        """
        mode, own = self.mode, self.mode.coefficients
        multipliers, size = mode.multipliers, self.chain.state_count
        diagonal, below = self.covariance.diagonal, self.covariance.below
        # WRS, in the columns of xₜ and in those of xₜ₊₁.
        now, later = (mode.weighted_jacobian @ one for one in (diagonal, below.swapaxes(1, 2)))
        now[:, :size] += mode.process_weights @ below
        later[:, :size] += mode.process_weights @ _later(diagonal)

        traces, trace_gradient = mode.expansion.traces(diagonal, -own.scale * multipliers)
        traces = np.where(self.chain.present, -own.scale * traces, 0)
        volume_gradient = (
            mode.expansion.hessian_products(-own.scale[:, None] * now)
            + (mode.to_states(mode.weights.times(traces)) + trace_gradient) / 2
        )
        shift = traces / 2 - mode.to_rows(self.cholesky.solve(volume_gradient))
        correction = mode.weights.times(shift)

        by_prediction = np.einsum("tm,tmp->p", -(multipliers + correction), self._prediction_slopes)
        by_scale = np.einsum("tmd,tmd->m", now, mode.jacobian) + (multipliers * shift).sum(axis=0)
        explained = np.tensordot(now, mode.weighted_jacobian, ((0, 2), (0, 2)))
        explained[:, :size] += (later @ mode.process_weights).sum(axis=0)
        by_covariance = (mode.weights.summed() - explained) / 2
        by_covariance -= multipliers.T @ (multipliers / 2 + correction)
        return (
            by_prediction
            + by_scale @ own.log_scale_slopes
            + np.tensordot(own.covariance_slopes, by_covariance)
        )

    @cached_property
    def state_slopes(self) -> Floats:
        """∂x̂/∂θ = H⁻¹R′(WU − λ·∂ln scale/∂θ), by time, state and parameter."""
        mode = self.mode
        by_scale = mode.multipliers[..., None] * mode.coefficients.log_scale_slopes
        return self.cholesky.solve(
            mode.to_states(mode.weights.times(self._working_variates) - by_scale)
        )

    @property
    def information(self) -> Floats:
        """The average information U′W(U − R·∂x̂/∂θ), which is near the Hessian of nll.

        The rows and columns of Σ's parameters are each scaled by √½. It may be indefinite.
        """
        mode, variates = self.mode, self._working_variates
        unexplained = mode.weights.times(variates - mode.to_rows(self.state_slopes))
        matrix = np.tensordot(variates, unexplained, ((0, 1), (0, 1)))
        factors = np.where(mode.coefficients.covariance_slopes.any(axis=(1, 2)), np.sqrt(0.5), 1)
        return (matrix + matrix.T) / 2 * np.outer(factors, factors)

    @cached_property
    def _prediction_slopes(self) -> Floats:
        own = self.mode.coefficients
        if not own.log_scale_slopes.any():
            return own.offset_slopes
        scaled = own.scale * self.mode.expansion.value
        return own.offset_slopes + scaled[..., None] * own.log_scale_slopes

    @cached_property
    def _working_variates(self) -> Floats:
        """U = ∂prediction/∂θ + (∂Σ/∂θ)λ."""
        by_covariance = self.mode.coefficients.covariance_slopes @ self.mode.multipliers.T
        return self._prediction_slopes + by_covariance.T


def _mode(joint: Joint) -> tuple[Joint, Cholesky]:
    """Newton's steps, each halved until J falls. Far from x̂, R′WR may have to stand in for H."""
    for __ in range(_MOST_STEPS):
        try:
            cholesky, is_exact = Cholesky(joint.hessian()), True
        except np.linalg.LinAlgError:
            cholesky, is_exact = Cholesky(joint.hessian(exact=False)), False
        step = _capped(-cholesky.solve(joint.to_states(joint.multipliers)))
        if np.abs(step).max() < _TOLERANCE:
            if is_exact:
                return joint, cholesky
            break
        joint = _descended(joint, step)
    raise np.linalg.LinAlgError


def _descended(joint: Joint, step: Floats) -> Joint:
    for halvings in range(_MOST_HALVINGS):
        trial = joint.moved(step / 2**halvings)
        if trial.misfit <= joint.misfit + _ROUNDING * (1 + joint.misfit):
            return trial
    raise np.linalg.LinAlgError


def _capped(step: Floats) -> Floats:
    return step / max(np.abs(step).max() / _LONGEST_STEP, 1)


def _later(by_time: Floats) -> Floats:
    return np.concatenate([by_time[1:], np.zeros_like(by_time[:1])])


def _product(matrices: Floats, vectors: Floats) -> Floats:
    return matrices @ vectors if vectors.ndim == 3 else (matrices @ vectors[..., None])[..., 0]
