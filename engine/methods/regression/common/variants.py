"""The usual doubts about a table of catch and effort."""

from collections.abc import Iterator

from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.common.variants import creep, early_catches
from engine.tables.roles.indices import EFFORT


def effort_variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    [table] = inputs.values()
    yield creep(table.spec.name, [EFFORT])
    yield from early_catches(table, ("catch",))
