"""The level of each factor at which rates are predicted, and against which effects are given."""

import numpy as np

from engine.core.settings import Setting
from engine.methods.catch_rates.data.levels import find_level
from engine.methods.catch_rates.model.confounding import Confounding
from engine.methods.catch_rates.model.design import Design
from engine.methods.catch_rates.model.equations import Standards
from engine.text.message import _
from engine.text.wording import listed


def choose_standards(
    design: Design, confounding: Confounding, given: Standards, setting: Setting
) -> Standards:
    """Unless it is given, the commonest level.

    In a singular design, the commonest levels may never occur together, and their rate may be
    unknown. There each is the commonest among the linked years' records at the standards so far.
    """
    standards = {}
    matching = confounding.linked_years[design.year.codes]
    for factor in sorted(design.factors[1:], key=lambda factor: factor.name not in given):
        level: str | None = factor.levels[int(np.argmax(factor.totals(matching * 1.0)))]
        if given.get(factor.name):
            level = find_level(given[factor.name], factor.levels)
        if level is None:
            raise setting.refusal(
                _(
                    "no record with a catch that is in use has {factor} “{given}”. Choose from "
                    "{levels}",
                    factor=factor.name,
                    given=given[factor.name],
                    levels=listed(factor.levels, 12, "or"),
                )
            )
        standards[factor.name] = level
        if confounding.groups[factor.name].any():
            narrower = matching & (factor.codes == factor.levels.index(level))
            matching = narrower if narrower.any() else matching
    return {factor.name: standards[factor.name] for factor in design.factors[1:]}
