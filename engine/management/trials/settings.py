"""The settings of a test, and those of the rule that it tries.

The project's `advice` holds the first under `test`. Under `trial` it has the whole shape of the
rule that is tried, unless that is the advice's own.
"""

from dataclasses import replace
from typing import Any

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    Flag,
    Number,
    Percentage,
    Setting,
    Settings,
    values_for_display,
)
from engine.management.advice.kinds import ABSOLUTE, FAMILY, TARGET, TRIGGER
from engine.management.advice.settings import RULE_SETTINGS
from engine.tables.spec import Range
from engine.text.message import _

SHAPE = (
    "kind",
    "f_target",
    "relative_target",
    "b_trigger",
    "relative_trigger",
    "constant_catch",
    "multiplier",
    "rate_years",
    "share",
    "floor",
    "cap",
    "largest_rise",
    "largest_cut",
)
USUAL_YEARS, USUAL_FUTURES = 30, 1000
TEST_SETTINGS = (
    Percentage(
        name="test_risk",
        label=_("Accepted risk"),
        help=_(
            "The largest risk of being below the limit that you accept. This is the managers' "
            "choice. Automatic is 5% in any one year or, for Pelagic, the risk of its own rule."
        ),
        default=AUTO,
        valid=Range(0, 100, strict=True),
        words=AUTOMATIC,
    ),
    Flag(
        name="test",
        label=_("Put in the report"),
        help=_("Test the rule by simulation, and give the results with the advice."),
        default=False,
    ),
    Flag(
        name="stress",
        label=_("With stress tests"),
        help=_(
            "Also test the chief rules with poor recruitment, a drifting index, unreported catch, "
            "and each of your other runs as the truth."
        ),
        default=False,
        advanced=True,
    ),
    Number(
        name="test_years",
        label=_("Years ahead"),
        help=_(
            "A short test favours a rule that runs the stock down. Automatic is 30 or, for "
            "Pelagic, the years of its own risk tables."
        ),
        default=AUTO,
        valid=Range(5, 100, whole=True),
        words=AUTOMATIC,
        advanced=True,
    ),
    Number(
        name="futures",
        label=_("Futures"),
        help=_("More futures give a steadier risk, and take longer."),
        default=AUTO,
        valid=Range(100, 5000, whole=True),
        words=AUTOMATIC,
        advanced=True,
    ),
    Percentage(
        name="assessment_error",
        label=_("Assessment error"),
        help=_(
            "The typical error of each year's estimate of the stock. Automatic takes it from the "
            "run's intervals and its retrospective."
        ),
        default=AUTO,
        valid=Range(0, 100),
        words=AUTOMATIC,
        advanced=True,
    ),
    Percentage(
        name="catch_error",
        label=_("Error of the catch"),
        help=_("How far the catch typically misses the advice, upward or downward."),
        default=10,
        valid=Range(0, 100),
        advanced=True,
    ),
    Percentage(
        name="process_error",
        label=_("Process error"),
        help=_(
            "The stock's typical change by chance in a year. Automatic is the fit's own, or 10% if "
            "it has none."
        ),
        default=AUTO,
        valid=Range(0, 100),
        words=AUTOMATIC,
        advanced=True,
        shown_when=(FAMILY, ("production",)),
    ),
)
TEST_NAMES = tuple(one.name for one in TEST_SETTINGS)


def _for_the_trial(setting: Setting) -> Setting:
    """The form is short, so it offers each point of the rule in one way only."""
    shown = {"f_target": (TARGET, (ABSOLUTE,)), "b_trigger": (TRIGGER, (ABSOLUTE,))}
    return replace(setting, advanced=False, shown_when=shown.get(setting.name, setting.shown_when))


TRIAL_SETTINGS = tuple(_for_the_trial(one) for one in RULE_SETTINGS if one.name in SHAPE)


def parsed_test(entries: Settings) -> dict[str, Any]:
    """Every setting's value. Raises InputError."""
    return {one.name: one.parse(entries.get(one.name, one.default)) for one in TEST_SETTINGS}


def is_test_wanted(advice: Settings) -> bool:
    return bool(values_for_display(TEST_SETTINGS, {}, advice.get("test", {}))["test"])


def only(entries: Settings, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if name in names}


def without(entries: Settings, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if name not in names}


def trial_of(advice: Settings) -> dict[str, Any]:
    return only(advice.get("trial", advice.get("rule", {})), SHAPE)


def with_trial(advice: Settings, shape: Settings, test: Settings) -> dict[str, Any]:
    """A trial that is the advice's own rule is not kept, so that it follows that rule."""
    changed = without(advice, ("trial", "test")) | ({"test": dict(test)} if test else {})
    is_own = shape == only(advice.get("rule", {}), SHAPE)
    return changed if is_own else {**changed, "trial": dict(shape)}


def adopting(advice: Settings, shape: Settings) -> dict[str, Any]:
    """The report then shows the test that the rule was adopted on."""
    rule = {**without(advice.get("rule", {}), SHAPE), **shape}
    return with_trial({**advice, "rule": rule}, shape, {**advice.get("test", {}), "test": True})
