"""The simulated stock that both cohort methods offer as an example."""

from engine.core.method import Example, Reference
from engine.core.settings import Settings
from engine.text.message import _

_TABLES = (
    "catch",
    "surveys",
    "catch_weight",
    "stock_weight",
    "maturity",
    "natural_mortality",
    "comparison",
)
FILES = {name: f"simulated-stock/{name.replace('_', '-')}.csv" for name in _TABLES}


def simulated_example(
    references: tuple[Reference, ...] = (), settings: Settings | None = None
) -> Example:
    return Example(
        _("A simulated stock with two surveys"),
        _(
            "Simulated, not real: 30 years of catch at age, weights and surveys, with the truth "
            "drawn."
        ),
        FILES,
        {"fbar": "3-6", **(settings or {})},
        references,
    )
