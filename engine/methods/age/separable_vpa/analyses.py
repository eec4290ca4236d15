"""The other reasonable settings that the diagnostics try."""

from collections.abc import Iterator

from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.age.common.data.arrays import FEWEST_TRUE_AGES
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.settings import mortality_variants
from engine.text.message import _


def variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    data = load(inputs, settings)
    if settings["generations"]:
        yield Variant(_("no generation factors"), {"generations": False})
    if data.plus_group and data.true_ages > FEWEST_TRUE_AGES + 1:
        age = int(data.ages[-2])
        yield Variant(_("a plus group from age {age}", age=age), {"plus_group": age})
    yield from mortality_variants(result)
