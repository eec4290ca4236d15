"""The settings of the index rules."""

from engine.core.settings import AUTO, AUTOMATIC, Choice, Number, Numbers
from engine.methods.biomass.common.settings import INDICES
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, Range
from engine.text.message import _

UNKNOWN = "unknown"
_UNKNOWN = {UNKNOWN: _("Unknown")}
_YEAR = Range(1, 9999, whole=True)
_WITH_CHR = ("rule", (AUTO, "chr"))

RULE = Choice(
    name="rule",
    label=_("Rule"),
    help=_(
        "Automatic takes rb with no lengths, rfb with a length ratio, and chr for a fast-growing "
        "fish with a target harvest rate."
    ),
    default=AUTO,
    words={
        **AUTOMATIC,
        "rb": _("rb: the index alone"),
        "rfb": _("rfb: the index and lengths"),
        "chr": _("chr: a constant harvest rate"),
    },
)
LENGTH_RATIO = Number(
    name="length_ratio",
    label=_("Length ratio, f"),
    help=_(
        "The latest mean length in the catch, divided by the mean length that is expected when F "
        "equals M. Below 1, fishing is too hard."
    ),
    default=UNKNOWN,
    valid=Range(0.3, 2),
    words=_UNKNOWN,
)
TRIGGER_UNTIL = Number(
    name="trigger_until",
    label=_("Trigger fixed in"),
    help=_(
        "The last year of the index when the rule was first used. Later years do not move the "
        "trigger. Leadline fills this in when you add a year to a saved project."
    ),
    default=AUTO,
    valid=_YEAR,
    words={AUTO: _("This is the first use")},
    shown_when=("trigger", (AUTO,)),
)
REFERENCE_YEARS = Numbers(
    name="reference_years",
    label=_("Years fished well"),
    help=_(
        "For chr: the years in which the length ratio was at least 1. Their mean catch per unit "
        "of index is the target harvest rate."
    ),
    default=UNKNOWN,
    valid=_YEAR,
    words=_UNKNOWN,
    advanced=True,
    shown_when=_WITH_CHR,
)
SETTINGS = (
    RULE,
    Number(
        name="previous_advice",
        label=_("Previous advice"),
        help=_(
            "The catch that was last advised, in the catch's unit. With none, the mean catch of "
            "the last three years stands in."
        ),
        default=AUTO,
        valid=NOT_NEGATIVE,
        words={AUTO: _("None")},
    ),
    Number(
        name="growth_k",
        label=_("Growth rate, K"),
        help=_(
            "The K of the von Bertalanffy growth curve, per year. It chooses the rule and its "
            "multiplier."
        ),
        default=UNKNOWN,
        valid=Range(0.01, 5),
        words=_UNKNOWN,
    ),
    LENGTH_RATIO,
    INDICES,
    TRIGGER_UNTIL,
    Number(
        name="trigger",
        label=_("Trigger"),
        help=_(
            "Below this value of the index, the advice is cut in proportion. Automatic is 1.4 "
            "times the lowest value."
        ),
        default=AUTO,
        valid=POSITIVE,
        words=AUTOMATIC,
        advanced=True,
    ),
    REFERENCE_YEARS,
    Number(
        name="harvest_rate",
        label=_("Target harvest rate, H"),
        help=_("For chr: the target for the catch divided by the index, if one has been agreed."),
        default=AUTO,
        valid=POSITIVE,
        words={AUTO: _("From those years")},
        advanced=True,
        shown_when=_WITH_CHR,
    ),
)
