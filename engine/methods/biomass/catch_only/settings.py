"""CMSY's priors, as plain questions. Each also takes a range of numbers."""

from dataclasses import replace

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    LOW_AND_HIGH,
    SEED,
    Number,
    Numbers,
    limits_setting,
)
from engine.tables.spec import POSITIVE, YEAR, Range
from engine.text.message import _

UNKNOWN, LOW, MEDIUM, HIGH = "unknown", "low", "medium", "high"
STATES = {LOW: _("Depleted"), MEDIUM: _("Moderately fished"), HIGH: _("Lightly fished")}

RESILIENCE = Numbers(
    name="resilience",
    label=_("How fast can it recover?"),
    help=_(
        "How soon a small stock could double with no fishing. FishBase gives this as “resilience”. "
        "You can also type the lowest and the highest growth rate r."
    ),
    default=UNKNOWN,
    valid=Range(0.005, 2),
    parts=LOW_AND_HIGH,
    words={
        UNKNOWN: _("Not chosen"),
        HIGH: _("Fast: doubles within 15 months"),
        MEDIUM: _("Medium: in 1.4 to 4.4 years"),
        LOW: _("Slowly: in 4.5 to 14 years"),
        "very-low": _("Very slowly: over 14 years"),
    },
)
START = Numbers(
    name="start_state",
    label=_("How was it at the start?"),
    help=_(
        "The stock in the first year. Depleted is 1–40% of the unfished stock, moderately fished "
        "20–60%, and lightly fished 50–90%. You can also type two shares. If you do not know, it "
        "is guessed from the year."
    ),
    default=AUTO,
    valid=Range(0.01, 1),
    parts=LOW_AND_HIGH,
    words={AUTO: _("I do not know"), **STATES},
)
END = replace(
    START,
    name="end_state",
    label=_("How is it now?"),
    help=_(
        "The stock in the last year. Depleted is 1–40% of the unfished stock, moderately fished "
        "20–60%, and lightly fished 40–80%. Answer only from evidence other than the catches. If "
        "you do not know, it is guessed from the recent catch."
    ),
)
MIDDLE = replace(
    START,
    name="middle_state",
    label=_("How was it in between?"),
    help=_(
        "The stock in a year between the first and the last. If you do not know, it is guessed "
        "from the catches."
    ),
    advanced=True,
)
MIDDLE_YEAR = Number(
    name="middle_year",
    label=_("In which year was that?"),
    help=_(
        "The year of the answer above. Automatic takes the year before a peak or a trough in the "
        "catches."
    ),
    default=AUTO,
    valid=YEAR.valid or POSITIVE,
    words=AUTOMATIC,
    advanced=True,
)
CAPACITY = limits_setting(
    "capacity_range",
    _("Range of K"),
    _(
        "The unfished stock's lowest and highest size, in the catch's unit. Automatic follows "
        "from the highest catch."
    ),
    POSITIVE,
)
SETTINGS = (RESILIENCE, START, END, MIDDLE, MIDDLE_YEAR, CAPACITY, SEED)
