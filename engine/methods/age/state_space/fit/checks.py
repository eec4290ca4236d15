"""Refuses data that cannot determine the parameters asked of them, or that are too large."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import InputError, Place, Problem
from engine.methods.age.state_space.data.fleets import Fleet, FleetData
from engine.methods.age.state_space.model.parameters import Parameters
from engine.methods.age.state_space.settings import CORRELATIONS, NEIGHBOURS, SURVEYS_USED
from engine.text.message import _, plural
from engine.text.wording import sentences

# Of the largest arrays, which are by year or parameter and then twice by row. That is about 64 MB.
MOST_ENTRIES = 8_000_000


def require_small(data: FleetData) -> None:
    ages, values = len(data.cohort.ages), data.values.shape[1]
    free = sum(len(one.ages) ** 2 // 2 for one in data.fleets if one.correlation == "free")
    if max(len(data.cohort.years), values + free) * (2 * ages + values) ** 2 > MOST_ENTRIES:
        text = _(
            "With {years} years, {ages} ages and {fleets} fleets, the model is too large. Choose "
            "a younger plus group or a later first year, or leave out some surveys.",
            years=len(data.cohort.years),
            ages=ages,
            fleets=len(data.fleets),
        )
        raise InputError(Problem(text, Place(setting="plus_group")))


def require_enough_values(data: FleetData, parameters: Parameters) -> None:
    if problems := [one for fleet in data.fleets for one in _shortages(fleet, parameters)]:
        raise InputError(problems)


def _shortages(fleet: Fleet, parameters: Parameters) -> Iterator[Problem]:
    years = int(np.isfinite(fleet.values).any(axis=1).sum())
    own = sum(all(name == fleet.name for name, __ in one.cells) for one in parameters.all)
    if fleet.correlation == "free" and years <= len(fleet.ages) + 1:
        cause = _(
            "“{fleet}” has {years} years for {ages} ages, which is too few for free correlations. "
            "Choose “{simpler}” for it",
            fleet=fleet.label,
            years=years,
            ages=len(fleet.ages),
            simpler=NEIGHBOURS,
        )
        yield from CORRELATIONS.refusal(cause).problems
    elif fleet.kind != "catch" and (values := int(fleet.counts.sum())) <= own:
        text = sentences(
            plural(
                "“{fleet}” has {count} value in use, and needs more than its {own} parameters.",
                "“{fleet}” has {count} values in use, and needs more than its {own} parameters.",
                values,
                fleet=fleet.label,
                own=own,
            ),
            _(
                "Leave it out under “{setting}”, or put its ages in fewer groups.",
                setting=SURVEYS_USED.label,
            ),
        )
        yield Problem(text, Place(setting=SURVEYS_USED.name))
