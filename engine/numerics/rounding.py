"""Rounds a catch, which must never be rounded up."""

import math

MOST_DIGITS = 3


def rounded_down(value: float, digits: int = MOST_DIGITS) -> float:
    if value <= 0:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    # The allowance keeps 1.2 × 500 from coming out as 599.
    return float(f"{math.floor(value / unit + 1e-9) * unit:.{digits + 1}g}")


def steady_digits(value: float, error: float) -> int:
    """How many digits stay the same from seed to seed, given the standard error from sampling."""
    if not (value > 0 and error > 0):
        return MOST_DIGITS
    digits = math.floor(math.log10(value)) + 1 - math.ceil(math.log10(error))
    # One digit alone would cut a catch of 19 to 10, which is far more than any error.
    return min(max(digits, 2), MOST_DIGITS)
