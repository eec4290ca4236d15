"""Many problems held in the same arrays, so that one numpy pass serves them all."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from engine.core.arrays import Ints, Mask


class Batch:
    """For a dataclass whose fields are all arrays, with a row for each member of the batch."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, rows: Ints | Mask | slice | list[int]) -> Self:
        return type(self)(*(values[rows] for values in vars(self).values()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        by_field = zip(*(vars(part).values() for part in parts), strict=True)
        return cls(*map(np.concatenate, by_field))

    def repeated(self, count: int) -> Self:
        """Copies of the first member."""
        return self[np.zeros(count, int)]

    def replaced(self, rows: Ints, others: Self) -> Self:
        chosen = np.arange(len(self))
        chosen[rows] = len(self) + np.arange(len(rows))
        return self.joined([self, others])[chosen]


def chunks(count: int, size: int) -> list[slice]:
    """Splits a batch into parts that stay in the processor's cache."""
    size = max(size, 1)
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
