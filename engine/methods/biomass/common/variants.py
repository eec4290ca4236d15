"""The usual doubts about a table of catches and indices."""

from collections.abc import Iterator

from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.common.variants import (
    MOST_INDICES_LEFT_OUT,
    creep,
    early_catches,
    recent_catches,
    without_label,
)


def index_variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    indices = list(settings["indices"])
    for name in indices[:MOST_INDICES_LEFT_OUT] if len(indices) > 1 else ():
        rest = [one for one in indices if one != name]
        yield Variant(without_label(name), {"indices": rest}, source=name)
    yield creep(SERIES.name, indices)


def series_variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    yield from index_variants(inputs, settings, result)
    yield from early_catches(inputs[SERIES.name], ("catch",))
    yield recent_catches(inputs[SERIES.name])
