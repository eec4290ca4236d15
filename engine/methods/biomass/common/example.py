"""The example that both methods share."""

from engine.core.method import Example
from engine.core.settings import Settings
from engine.text.message import _


def albacore(settings: Settings) -> Example:
    return Example(
        _("South Pacific albacore, all gears"),
        _(
            "The catch of all gears and the longline catch rate, 1967–2002, under Fox's curve. "
            "The stock is taken to be unfished in 1967."
        ),
        {"series": "albacore/all-gears.csv"},
        {"shape": "fox", "initial_depletion": 1, **settings},
    )
