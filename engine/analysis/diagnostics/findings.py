"""What one check adds to the checklist."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from engine.core.chart import Chart
from engine.core.result import Note, ResultTable
from engine.core.stock import IndexFit, Stock, Trajectory
from engine.text.message import _

# Each refit, by the last year that it used or the source that it lacked; a text says why it failed.
Peels = Mapping[int, Stock | str]
WithoutSources = Mapping[str, Stock | str]


@dataclass(frozen=True)
class Findings:
    """A note of level "passed" or "warning" is a verdict; "info" says that none could be given."""

    notes: tuple[Note, ...] = ()
    tables: tuple[ResultTable, ...] = ()
    charts: tuple[Chart, ...] = ()


def by_source(stock: Stock) -> dict[str, list[IndexFit]]:
    sources: dict[str, list[IndexFit]] = {}
    for index in stock.indices:
        sources.setdefault(index.source, []).append(index)
    return sources


def source_labels(stock: Stock) -> dict[str, str]:
    return {index.source: index.label for index in stock.indices}


def outcome(refit: Stock | str) -> str:
    return _("Failed: {refit}", refit=refit) if isinstance(refit, str) else _("Fitted")


def value_in(refit: Stock | str, name: str, year: int) -> float:
    """Of one of a refit's trajectories. NaN if the refit failed or lacks it."""
    path = None if isinstance(refit, str) else getattr(refit, name)
    return math.nan if path is None else float(path.at(year))


def judged_name(stock: Stock) -> str:
    """B/Bmsy where there is one, since it is far better known than the biomass in tonnes."""
    return "biomass" if stock.relative_biomass is None else "relative_biomass"


def size_change(stock: Stock, base: Stock) -> float:
    """In the last year that both have. NaN if they do not measure the stock alike."""
    own: Trajectory | None = getattr(stock, judged_name(base))
    other: Trajectory = getattr(base, judged_name(base))
    if own is None or (own.kind, own.unit) != (other.kind, other.unit):
        return math.nan
    year = int(min(own.years[-1], other.years[-1]))
    return own.at(year) / other.at(year) - 1 if other.at(year) > 0 else math.nan
