"""The inverse W of a covariance matrix, at each of many times whose rows may have gaps.

A gap's row and column leave the matrix before it is inverted, and are 0 in W.
"""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats, Mask


class Gaps:
    """`present` is by time and row. Rows are independent, except within each of the `blocks`."""

    def __init__(self, present: Mask, blocks: Sequence[slice]) -> None:
        self.present, self.alone = present, present.copy()
        self.patterns = []
        for rows in blocks:
            self.alone[:, rows] = False
            # Few times differ in their gaps, so a block is inverted once for each pattern.
            kinds, which = np.unique(present[:, rows], axis=0, return_inverse=True)
            self.patterns.append((rows, kinds[:, :, None] & kinds[:, None, :], which.ravel()))


class Precision:
    """Raises LinAlgError unless the covariance Σ is positive definite."""

    def __init__(self, covariance: Floats, gaps: Gaps) -> None:
        variances = np.diag(covariance)
        self._diagonal = gaps.alone / variances
        self._blocks: list[tuple[slice, Floats]] = []
        log_determinant = gaps.alone.sum(axis=0) @ np.log(variances)
        for rows, pairs, which in gaps.patterns:
            whole = covariance[rows, rows]
            roots = np.linalg.cholesky(np.where(pairs, whole, np.eye(len(whole))))
            inverse = np.linalg.inv(roots)
            self._blocks.append((rows, ((inverse.swapaxes(1, 2) @ inverse) * pairs)[which]))
            log_determinant += 2 * np.log(np.diagonal(roots, axis1=1, axis2=2))[which].sum()
        # ½ ln|2πΣ|, over all times.
        self.constant = float(log_determinant + gaps.present.sum() * np.log(2 * np.pi)) / 2

    def times(self, by_row: Floats) -> Floats:
        """W·by_row, which is by time and row and may have one more axis."""
        columns = by_row.reshape(*self._diagonal.shape, -1)
        product = self._diagonal[..., None] * columns
        for rows, block in self._blocks:
            product[:, rows] = block @ columns[:, rows]
        return product.reshape(by_row.shape)

    def leading(self, size: int) -> Floats:
        """By time, W's first rows and columns. No block may reach across their edge."""
        matrices = self._diagonal[:, :size, None] * np.eye(size)
        for rows, block in self._blocks:
            if rows.stop <= size:
                matrices[:, rows, rows] = block
        return matrices

    def summed(self) -> Floats:
        """W, summed over time."""
        total = np.diag(self._diagonal.sum(axis=0))
        for rows, block in self._blocks:
            total[rows, rows] = block.sum(axis=0)
        return total
