"""The other reasonable settings that the diagnostics try."""

from collections.abc import Iterator

from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.biomass.common.settings import other_curve
from engine.text.message import _


def variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    yield other_curve(settings)
    if any(note.code == "start-assumed" for note in result.notes):
        yield Variant(
            _("a stock that began at half of its unfished size"), {"initial_depletion": 0.5}
        )
