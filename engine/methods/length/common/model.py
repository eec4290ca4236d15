"""The curves that both methods use."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.settings import Settings
from engine.methods.common.biology import FROM_LINF, MATURITY, UNKNOWN
from engine.text.message import _
from engine.text.wording import figure

LIMIT_SPR, TARGET_SPR = 0.2, 0.4
# Our choice, near the middle of published maturity curves.
_L95_OVER_L50 = 1.15


def ogive(lengths: Floats, at_50: Floats | float, at_95: Floats | float) -> Floats:
    """1/(1 + exp(−ln 19·(L − L50)/(L95 − L50)))"""
    return 0.5 + 0.5 * np.tanh(np.log(19) / 2 * (lengths - at_50) / (at_95 - at_50))


def maturity_of(settings: Settings, linf: float, cm: float) -> tuple[float, float] | None:
    """L50 and L95. The guess is log₁₀L50 = 0.8979·log₁₀L∞ − 0.0782 in cm (Froese and Binohlan)."""
    given = settings[MATURITY.name]
    if given == UNKNOWN:
        return None
    if given == FROM_LINF:
        at_50 = 10 ** (0.8979 * np.log10(linf * cm) - 0.0782) / cm
        return at_50, _L95_OVER_L50 * at_50
    if given[1] <= given[0]:
        raise MATURITY.refusal(_("the length at 95% must be greater than the length at 50%"))
    if not linf / 10 < given[0] < linf:
        raise MATURITY.refusal(
            _(
                "the length at 50% must be below L∞, which is {linf}, and above a tenth of it. "
                "Check that both are in the unit of the lengths",
                linf=figure(linf),
            )
        )
    return float(given[0]), float(given[1])
