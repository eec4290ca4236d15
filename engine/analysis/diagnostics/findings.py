"""What one check adds to the checklist."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.core.chart import Chart
from engine.core.result import Note, ResultTable
from engine.core.stock import IndexFit, Stock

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
