"""Akaike's information criterion, between the runs whose likelihoods can be compared."""

from collections.abc import Sequence

from engine.core.result import Result
from engine.text.message import _
from engine.text.wording import MISSING, fixed

HEADING = _("AIC above the best")
EXPLANATION = _(
    "The run with 0 is the best supported by the data. A run within 2 of it is about as good. AIC "
    "compares only runs with the same values fitted, the same ages, and as many groups of F."
)


def aic_differences(results: Sequence[Result]) -> list[str]:
    """For each result, in words. Empty if no two have a likelihood.

    Only those comparable with the first, or else the first that has a peer, get a figure.
    """
    keys = [one.likelihood_of for one in results]
    if sum(map(bool, keys)) < 2:
        return []
    basis = next((key for key in keys if key and keys.count(key) > 1), None)
    values = [one.estimate("aic").value if one.likelihood_of == basis else None for one in results]
    best = min((value for value in values if value is not None), default=0.0)
    return [
        fixed(value - best, 1) if value is not None else _("Not comparable") if key else MISSING
        for key, value in zip(keys, values, strict=True)
    ]
