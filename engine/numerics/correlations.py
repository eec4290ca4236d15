"""Correlation matrices from unbounded parameters.

Each function gives the matrix C, and ∂C/∂θ with θ as the first axis.
"""

import numpy as np

from engine.core.arrays import Floats

Correlation = tuple[Floats, Floats]


def equal(size: int, parameter: float) -> Correlation:
    """Compound symmetry: ρ = tanh θ off the diagonal."""
    return _powers_of_rho(1 - np.eye(size), parameter)


def autoregressive(size: int, parameter: float) -> Correlation:
    """AR(1): ρ^|j − k|, with ρ = tanh θ."""
    places = np.arange(size)
    return _powers_of_rho(np.abs(places[:, None] - places), parameter)


def by_distance(log_gaps: Floats) -> Correlation:
    """AR(1) on an irregular grid: 0.5^distance, where neighbours are e^θ apart."""
    is_beyond = np.arange(len(log_gaps) + 1) > np.arange(len(log_gaps))[:, None]
    lengths = np.exp(log_gaps)[:, None, None] * (is_beyond[:, :, None] ^ is_beyond[:, None, :])
    matrix = 0.5 ** lengths.sum(axis=0)
    return matrix, np.log(0.5) * lengths * matrix


def unstructured(size: int, parameters: Floats) -> Correlation:
    """C = AA′. A has θ below a diagonal of ones, and each row is then scaled to length 1."""
    rows, columns = np.tril_indices(size, -1)
    factor = np.eye(size)
    factor[rows, columns] = parameters
    lengths = np.linalg.norm(factor, axis=1, keepdims=True)
    factor /= lengths
    matrix = factor @ factor.T
    slopes = np.zeros((len(parameters), size, size))
    slopes[np.arange(len(parameters)), rows] = (
        factor.T[columns] - factor[rows, columns, None] * matrix[rows]
    ) / lengths[rows]
    return matrix, slopes + slopes.swapaxes(1, 2)


def _powers_of_rho(exponents: Floats, parameter: float) -> Correlation:
    rho = np.tanh(parameter)
    slope = exponents * rho ** np.maximum(exponents - 1, 0) * (1 - rho**2)
    return rho**exponents, slope[None]
