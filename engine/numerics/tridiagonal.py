"""Symmetric block-tridiagonal matrices, such as the Hessian of a chain of states."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy

from engine.core.arrays import Floats, Ints


@dataclass(frozen=True)
class Blocks:
    """By time t, the block (t, t) and the block (t + 1, t). The last of `below` is zero."""

    diagonal: Floats
    below: Floats


class Cholesky:
    """H = LL′, held as a band. Vectors are by time and state, and may have further axes.

    Raises LinAlgError unless H is positive definite.
    """

    def __init__(self, matrix: Blocks) -> None:
        self._times, self._size = times, size = matrix.diagonal.shape[:2]
        columns = np.concatenate([matrix.diagonal, matrix.below, 0 * matrix.below], axis=1)
        band = columns[:, *_band_places(size)].reshape(times * size, 2 * size).T
        self._band, failure = scipy.linalg.lapack.dpbtrf(band, lower=1)
        if failure or not np.isfinite(self._band[0]).all():
            raise np.linalg.LinAlgError

    @property
    def half_log_determinant(self) -> float:
        """½ ln|H| = Σ ln Lᵢᵢ."""
        return float(np.log(self._band[0]).sum())

    def solve(self, sides: Floats) -> Floats:
        """H⁻¹·sides."""
        flat = sides.reshape(self._times * self._size, -1)
        return scipy.linalg.lapack.dpbtrs(self._band, flat, lower=1)[0].reshape(sides.shape)

    def correlate(self, noise: Floats) -> Floats:
        """L′⁻¹·noise, which has the covariance H⁻¹ if the noise is standard normal."""
        flat = noise.reshape(self._times * self._size, -1)
        solved = scipy.linalg.lapack.dtbtrs(self._band, flat, uplo="L", trans="T")[0]
        return solved.reshape(noise.shape)

    def inverse_blocks(self) -> Blocks:
        """The block-tridiagonal part of S = H⁻¹, by Takahashi's recursion.

        With L's blocks Lₜ and Cₜ (below it), and Gₜ = CₜLₜ⁻¹, from the last time backwards:
        Sₜ₊₁,ₜ = −Sₜ₊₁,ₜ₊₁Gₜ and Sₜ,ₜ = (LₜLₜ′)⁻¹ − Gₜ′Sₜ₊₁,ₜ.
        """
        times, size = self._times, self._size
        columns = np.zeros((times, 3 * size, size))
        columns[:, *_band_places(size)] = self._band.T.reshape(times, size, 2 * size)
        inverse = np.linalg.inv(columns[:, :size])
        gain = columns[:, size : 2 * size] @ inverse
        diagonal, below = inverse.swapaxes(1, 2) @ inverse, np.zeros_like(gain)
        for time in range(times - 2, -1, -1):
            below[time] = -diagonal[time + 1] @ gain[time]
            diagonal[time] -= gain[time].T @ below[time]
        return Blocks(diagonal, below)


@cache
def _band_places(size: int) -> tuple[Ints, Ints]:
    """By column of a block and diagonal of the band: the row and column among stacked blocks."""
    column, offset = np.indices((size, 2 * size))
    return column + offset, column
