"""The example that both methods share."""

from engine.core.method import Example
from engine.core.settings import Settings


def albacore(settings: Settings) -> Example:
    return Example(
        "South Pacific albacore, all gears",
        "The catch of all gears and the longline catch rate, 1967–2002, under Fox's curve. The stock is taken to be unfished in 1967.",
        {"series": "albacore/all-gears.csv"},
        {"shape": "fox", "initial_depletion": 1, **settings},
    )
