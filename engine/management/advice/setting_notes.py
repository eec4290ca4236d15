"""Warnings of entries of the rule that are idle, or seem to be in another unit."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Note
from engine.core.settings import (
    AUTO,
    Settings,
)
from engine.core.slips import is_off_scale
from engine.core.stock import Trajectory
from engine.management.advice.kinds import (
    IN_FORCE,
    facts_of,
)
from engine.management.advice.settings import KIND, RULE_SETTINGS, parsed_rule
from engine.text.message import _
from engine.text.wording import amount, quoted


def unused_notes(rule: Settings, family: str) -> Iterator[Note]:
    """Entries stay in a project when the advice moves to another kind of model."""
    facts, defaults = facts_of(rule, family), parsed_rule({})
    idle = [
        one
        for one in RULE_SETTINGS
        if not one.applies(facts) and rule[one.name] != defaults[one.name]
    ]
    if facts[IN_FORCE] not in ("", rule[KIND.name]) and rule[KIND.name] != AUTO:
        idle.append(KIND)
    if idle:
        text = _(
            "These settings of the rule do not apply to this method or this kind of rule, and are "
            "not used: {names}.",
            names=quoted((one.label for one in idle), most=20),
        )
        yield Note("warning", "rule-settings-unused", text, Place(setting=idle[0].name))


def slip_notes(rule: Settings, catch: Trajectory) -> Iterator[Note]:
    usual = float(np.nanmedian(catch.value[catch.value > 0][-5:]))
    # A floor may well be tiny.
    floor = ["floor"] if not isinstance(rule["floor"], str) and rule["floor"] > usual else []
    for name in ("previous_advice", "intermediate", "constant_catch", "cap", *floor):
        yield from off_scale_notes(rule, name, usual, catch.unit)


def off_scale_notes(rule: Settings, name: str, usual: float, unit: str) -> Iterator[Note]:
    value = rule[name]
    if not isinstance(value, str) and is_off_scale(value, usual):
        label = next(one.label for one in RULE_SETTINGS if one.name == name)
        text = _(
            "“{setting}” is {value}, and the usual figure for this stock is {usual}. If it is in "
            "another unit, the advice is wrong.",
            setting=label,
            value=amount(value, unit),
            usual=amount(usual, unit, 2),
        )
        yield Note("serious", "rule-off-scale", text, Place(setting=name))
