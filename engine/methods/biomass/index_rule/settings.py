"""The settings of the index rules."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.core.method import Loan
from engine.core.result import Result
from engine.core.settings import AUTO, AUTOMATIC, Choice, Number, Numbers, Settings
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.settings import INDICES
from engine.methods.common import biology
from engine.methods.common.biology import NOT_KNOWN, UNKNOWN
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, Range
from engine.tables.table import Table
from engine.text.message import _

# Our choice: older lengths than this say little of the present fishing.
_OLDEST_LENGTHS = 2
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
    words=NOT_KNOWN,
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
    words=NOT_KNOWN,
    advanced=True,
    shown_when=_WITH_CHR,
)
MULTIPLIER = Number(
    name="multiplier",
    label=_("Multiplier, m"),
    help=_(
        "The rule's precaution. Automatic takes ICES's value, which is safe for most stocks. Give "
        "another only if it has been tested for this stock."
    ),
    default=AUTO,
    valid=Range(0, 5),
    words=AUTOMATIC,
    advanced=True,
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
    replace(
        biology.GROWTH_RATE,
        name="growth_k",
        help=_(
            "The K of the von Bertalanffy growth curve, per year. It chooses the rule and its "
            "multiplier."
        ),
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
    MULTIPLIER,
)


def _from_growth(result: Result, *__: object) -> Settings:
    return {"growth_k": biology.lent(result.estimate("k").value)}


def _from_lengths(result: Result, __: Settings, tables: Mapping[str, Table]) -> Settings:
    """The latest f, and the years of the series in which it was at least 1."""
    found, series = result.table("indicators"), tables.get(SERIES.name, Table())
    years, ratios = found["year"], found["length_ratio"]
    if "year" not in series:
        return {}
    own = series["year"].numbers
    is_recent = years[-1] >= np.nanmax(own, initial=0) - _OLDEST_LENGTHS
    if not (is_recent and LENGTH_RATIO.valid.holds(ratios[-1:])[0]):
        return {}
    blanks = [one.is_blank for one in series.columns if not one.is_blank.all()]
    is_good = (ratios >= 1) & np.isin(years, own[~np.any(blanks, axis=0)])
    good = {REFERENCE_YEARS.name: years[is_good].astype(int).tolist()} if is_good.any() else {}
    return {LENGTH_RATIO.name: biology.lent(ratios[-1]), **good}


LOANS = (
    Loan(biology.GROWTH_METHOD, _from_growth, biology.GROWTH_DOUBTS),
    Loan(biology.SPR_METHOD, _from_lengths, (*biology.GROWTH_DOUBTS, "beyond-linf", "few-fish")),
)
