"""Rounds fractions of up to nineteen digits as `float` does, but many at a time."""

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats

# A whole number of this many digits fits in 64 bits, and its power of ten is an exact float.
MOST_DIGITS = 19
_SPLITTER = 2.0**27 + 1
_LOW_BITS = np.uint64(2**11 - 1)


def quotients(whole: NDArray[np.uint64], power: Floats) -> Floats:
    """whole / power, correctly rounded. NaN where it is too near a tie to be sure.

    The remainder of a first quotient is found exactly, after Dekker, "A floating-point technique
    for extending the available precision", and corrects it.
    """
    low = whole & _LOW_BITS
    first = whole.astype(float) / power
    product = first * power
    (a, b), (c, d) = _halves(first), _halves(power)
    product_error = ((a * c - product) + a * d + b * c) + b * d
    remainder = (((whole - low).astype(float) - product) + low.astype(float)) - product_error
    correction = remainder / power
    below, above = (first + correction * margin for margin in (1 - 1e-9, 1 + 1e-9))
    return np.where(below == above, below, np.nan)


def _halves(values: Floats) -> tuple[Floats, Floats]:
    """Two parts of 26 bits, whose products are exact."""
    scaled = values * _SPLITTER
    high = scaled - (scaled - values)
    return high, values - high
