"""The usual doubts about a stock by age."""

from collections.abc import Iterator

import numpy as np

from engine.core.method import Inputs
from engine.core.result import Result
from engine.core.settings import AUTO, Settings
from engine.core.variants import LeavingOut, Scaling, Variant
from engine.methods.age.common.data.surveys import survey_names
from engine.methods.age.common.settings import NATURAL_MORTALITY, USUAL_MORTALITY
from engine.methods.common.variants import (
    MORTALITY_FACTORS,
    MOST_INDICES_LEFT_OUT,
    early_catches,
    without_label,
)


def cohort_variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    name = NATURAL_MORTALITY.name
    rate = USUAL_MORTALITY if settings[name] == AUTO and name not in inputs else settings[name]
    for factor, label in MORTALITY_FACTORS.items():
        if not isinstance(rate, str):
            yield Variant(label, {name: round(factor * rate, 6)})
        elif rate in (AUTO, "table"):
            yield Variant(label, edits=(Scaling(name, factor),))
    sources = list(
        dict.fromkeys(one.source for one in (result.stock.indices if result.stock else ()))
    )
    for source in sources[:MOST_INDICES_LEFT_OUT] if len(sources) > 1 else ():
        surveys = inputs["surveys"]
        rows = frozenset(surveys.rows[np.array(survey_names(surveys)) == source].tolist())
        if rows:
            yield Variant(
                without_label(source), edits=(LeavingOut("surveys", rows),), source=source
            )
    yield from early_catches(inputs["catch"])
