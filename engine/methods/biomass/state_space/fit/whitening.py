"""Coordinates in which the posterior is nearly a standard normal, for the sampler's sake.

The states' spread shrinks with σ where the data are weak, and with τ where they are strong, which
makes funnels that slow a sampler. Near a peak the model is almost linear, and there is a basis in
which both the process and the data treat each combination u of states separately:

    precision = 1/σ² + ρ·d,   mean = (μ/σ² + ρ·b)/precision

Here μ is what the process expects, given r and K; b/d is what the data say; and ρ is the data's
total weight over that at the peak. The sampler moves z = (u − mean)·√precision. The change is
exact, with its Jacobian, so a poor approximation costs time and not accuracy.
"""

import numpy as np

from engine.core.arrays import Floats
from engine.methods.biomass.state_space.fit.peaks import Peak, linearised
from engine.methods.biomass.state_space.model.equations import LOG_PROCESS, Model


class Whitened:
    def __init__(self, model: Model, peak: Peak) -> None:
        self._model, self._peak = model, peak.point
        residuals, jacobian = (part[0] for part in linearised(model, peak.point[None]))
        count, sd = model.states, np.exp(peak.point[LOG_PROCESS] / 2)
        to_states = np.linalg.inv(sd * jacobian[2:, :count])
        of_data = to_states @ jacobian[2:, count:]
        strength, rotation = np.linalg.eigh(of_data @ of_data.T)
        self._strength = np.maximum(strength, 0)
        self._basis = rotation.T @ to_states
        self._pull = -rotation.T @ of_data @ residuals[count:]
        self._expected = -sd * residuals[:count] @ rotation
        self._expected_jacobian = -sd * jacobian[:2, :count] @ rotation
        self._total_weight = model.misfit(peak.point[None]).weights.sum()

    def natural(self, points: Floats) -> Floats:
        return _Change(self, points).natural

    def whitened(self, natural: Floats) -> Floats:
        x, change = self._model.x, _Change(self, natural)
        combined = np.linalg.solve(self._basis.T, (natural[:, x] - self._peak[x]).T).T
        points = natural.copy()
        points[:, x] = (combined - change.mean) / np.sqrt(change.variance)
        return points

    def density(self, points: Floats) -> tuple[Floats, Floats]:
        model, change = self._model, _Change(self, points)
        total, gradient = model.density(change.natural, change.weights)
        of_combined = gradient[:, model.x] @ self._basis.T
        gradient[:, model.x] = of_combined * change.sd
        scaled = of_combined * change.variance
        # The derivative by the precision, with the mean's numerator held, is minus this.
        widening = scaled * (change.mean + 0.5 * change.offset) + 0.5 * change.variance
        gradient[:, :LOG_PROCESS] += scaled @ self._expected_jacobian.T * change.firmness
        by_firmness = np.einsum("ij->i", scaled * change.expected - widening)
        gradient[:, LOG_PROCESS] -= change.firmness[:, 0] * by_firmness
        by_weight = (scaled @ self._pull - widening @ self._strength) / self._total_weight
        of_weight = change.weights**2 @ model.tau_members * np.exp(points[:, model.taus])
        gradient[:, model.taus] -= by_weight[:, None] * of_weight
        return total + np.einsum("ij->i", np.log(change.sd)), gradient


class _Change:
    """The steps from whitened points to natural ones."""

    def __init__(self, frame: Whitened, points: Floats) -> None:
        model, peak = frame._model, frame._peak
        self.weights = model.weights(points)
        weight = np.einsum("ij->i", self.weights)[:, None] / frame._total_weight
        self.firmness = np.exp(-points[:, LOG_PROCESS, None])
        away = points[:, :LOG_PROCESS] - peak[:LOG_PROCESS]
        self.expected = frame._expected + away @ frame._expected_jacobian
        self.variance = 1 / (self.firmness + weight * frame._strength)
        self.sd = np.sqrt(self.variance)
        self.mean = (self.firmness * self.expected + weight * frame._pull) * self.variance
        self.offset = points[:, model.x] * self.sd
        self.natural = points.copy()
        self.natural[:, model.x] = peak[model.x] + (self.mean + self.offset) @ frame._basis
