"""The settings of the separable VPA."""

from dataclasses import replace

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    ESTIMATE,
    ESTIMATED,
    SEED,
    Choice,
    Flag,
    Number,
    bootstrap_setting,
    limits_setting,
)
from engine.methods.age.common.settings import AUTO_PLUS_GROUP, FBAR, NATURAL_MORTALITY
from engine.tables.spec import POSITIVE, Range
from engine.text.message import _
from engine.text.wording import sentences

MORTALITY_RANGE = limits_setting(
    "mortality_range",
    _("Search M between"),
    _(
        "The lowest and the highest natural mortality to try, such as 0.1, 0.4. Automatic goes "
        "from a quarter to two and a half times the table's mean, or from 0.05 to 0.5."
    ),
    Range(0, 5, strict=True),
    shown_when=("natural_mortality", (ESTIMATE,)),
)

TERMINAL_F_RANGE = limits_setting(
    "terminal_f_range",
    _("Search f between"),
    _(
        "The lowest and the highest terminal f to try, such as 1, 5. Automatic goes from catching "
        "1% to 80% of the fish of an average age."
    ),
    Range(0, 1000, strict=True),
)

SELECTIVITY_CHANGE = Number(
    name="selectivity_change",
    label=_("Selectivity changed in"),
    help=_(
        "The first year of a new mesh, fleet or rule: the years from then on get their own "
        "selectivity. Automatic gives the recent years their own if the surveys clearly call for "
        "it."
    ),
    default=AUTO,
    valid=Range(0, 9999, whole=True),
    words={**AUTOMATIC, "none": _("No change")},
)

SETTINGS = (
    Flag(
        name="generations",
        label=_("Generation factors"),
        help=_(
            "Lets each year class be easier or harder to catch than the others (TSVPA). Without "
            "them, fishing depends on year and age alone (ISVPA)."
        ),
        default=True,
    ),
    replace(
        NATURAL_MORTALITY,
        help=sentences(
            NATURAL_MORTALITY.help, _("An estimate keeps the table's pattern, and finds its level.")
        ),
        words={**NATURAL_MORTALITY.words, **ESTIMATED},
    ),
    Number(
        name="terminal_f",
        label=_("Terminal f"),
        help=_(
            "The last year's effort factor: the share of the fish that was caught, summed over "
            "the ages. Catching 30% at each of 10 ages is 3. A good estimate needs a survey."
        ),
        default=ESTIMATE,
        valid=POSITIVE,
        words=ESTIMATED,
    ),
    AUTO_PLUS_GROUP,
    FBAR,
    SELECTIVITY_CHANGE,
    Number(
        name="oldest_selectivity",
        label=_("Oldest selectivity"),
        help=_(
            "The selectivity of the oldest ages as a multiple of the age before, from the change "
            "on if there is one. Automatic takes the paper's 1, but lets surveys estimate it "
            "after a change."
        ),
        default=AUTO,
        valid=Range(0.05, 5),
        words=AUTOMATIC,
        advanced=True,
    ),
    Choice(
        name="loss",
        label=_("Judge the fit by"),
        help=_(
            "The paper takes the median of the squared residuals, which ignores extreme values "
            "but makes the loss uneven. Their sum was the more accurate on simulated stocks."
        ),
        default="squares",
        words={"squares": _("Sum of squares"), "median": _("Median square")},
        advanced=True,
    ),
    Number(
        name="generation_shrinkage",
        label=_("Generation shrinkage"),
        help=_(
            "Pulls each generation factor towards 1, with the weight of this many catches. "
            "Automatic takes 2 with surveys and the paper's 0 without, or more if it must."
        ),
        default=AUTO,
        valid=Range(0, 1000),
        words=AUTOMATIC,
        advanced=True,
        shown_when=("generations", (True,)),
    ),
    Number(
        name="survey_weight",
        label=_("Weight of surveys"),
        help=_(
            "How much a survey's value counts in the fit, where a year's catches count 1. With 0, "
            "only the catches are fitted, as in the paper."
        ),
        default=1,
        valid=Range(0, 1000),
        advanced=True,
    ),
    MORTALITY_RANGE,
    TERMINAL_F_RANGE,
    Number(
        name="grid_points",
        label=_("Steps of the search"),
        help=_(
            "How many values of M and of terminal f are tried. A search of f alone tries twice as "
            "many, and one of the oldest selectivity half as many."
        ),
        default=30,
        valid=Range(10, 80, whole=True),
        advanced=True,
    ),
    bootstrap_setting(
        _("How many resampled data sets are refitted to find the intervals. 0 gives no intervals."),
        default=200,
        most=2000,
    ),
    SEED,
)
