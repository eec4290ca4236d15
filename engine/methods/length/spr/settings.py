"""The settings of the length-based spawning potential ratio."""

from collections.abc import Mapping
from dataclasses import replace

from engine.core.method import Loan
from engine.core.result import Result
from engine.core.settings import AUTO, AUTOMATIC, LOW_AND_HIGH, Choice, Number, Numbers, Settings
from engine.methods.common import biology
from engine.methods.length.common.settings import (
    CLASS_WIDTH,
    DATE_ORDER,
    LABELS,
    SAMPLES,
    SEX,
    SPECIES,
)
from engine.tables.spec import POSITIVE, Range
from engine.tables.table import Table
from engine.text.message import _

MIDPOINT, PACKAGE = "midpoint", "package"
_WITHOUT_RATIO = ("m_over_k", (AUTO,))

M_OVER_K = Number(
    name="m_over_k",
    label=_("M/K"),
    help=_(
        "The natural mortality divided by the growth rate. Automatic divides the two below. If "
        "either is unknown, it takes 1.5, which is usual but often wrong."
    ),
    default=AUTO,
    valid=Range(0.2, 6),
    words=AUTOMATIC,
)
LINF_DOUBT = Numbers(
    name="linf_doubt",
    label=_("L∞ may be from, to"),
    help=_("The sensitivity tries these two values of L∞, as well as 10% lower and higher."),
    default=biology.UNKNOWN,
    valid=POSITIVE,
    parts=LOW_AND_HIGH,
    words=biology.NOT_KNOWN,
    advanced=True,
)
SAMPLE_SIZE = Number(
    name="sample_size",
    label=_("Effective sample size"),
    help=_(
        "How many fish taken one by one at random would tell as much as a year's sample does. "
        "Fish from one haul are alike, so it is often only a few times the number of hauls. "
        "Automatic judges it from the fish measured and the scatter around the fit."
    ),
    default=AUTO,
    valid=Range(10, 1e6),
    words=AUTOMATIC,
)
SETTINGS = (
    SPECIES,
    SEX,
    biology.LINF,
    biology.MATURITY,
    M_OVER_K,
    replace(biology.NATURAL_MORTALITY, words={AUTO: _("Unknown")}, shown_when=_WITHOUT_RATIO),
    replace(biology.GROWTH_RATE, shown_when=_WITHOUT_RATIO),
    SAMPLE_SIZE,
    CLASS_WIDTH,
    LINF_DOUBT,
    Number(
        name="linf_cv",
        label=_("Spread of L∞, CV"),
        help=_("How much the greatest length varies from fish to fish."),
        default=0.1,
        valid=Range(0.02, 0.3),
        advanced=True,
    ),
    Number(
        name="fecundity_exponent",
        label=_("Power of length in eggs"),
        help=_("A mature fish's eggs are in proportion to its length to this power."),
        default=3,
        valid=Range(1, 6),
        advanced=True,
    ),
    Choice(
        name="variant",
        label=_("Variant"),
        help=_(
            "The LBSPR package takes a class's selection at its lower edge, and so overestimates "
            "SPR in wide classes. Choose its way only to compare with it."
        ),
        default=MIDPOINT,
        words={MIDPOINT: _("At the midpoints"), PACKAGE: _("As the LBSPR package")},
        advanced=True,
    ),
    LABELS,
    DATE_ORDER,
    SAMPLES,
)


def _from_growth(result: Result, entries: Settings, __: Mapping[str, Table]) -> Settings:
    found = {one.name: one for one in result.estimates}
    values: dict[str, object] = {"linf": biology.lent(found["linf"].value)}
    if "linf" not in entries and found["linf"].has_interval:
        values[LINF_DOUBT.name] = [
            biology.lent(found["linf"].low),
            biology.lent(found["linf"].high),
        ]
    if M_OVER_K.name not in entries:
        values |= {
            "k": biology.lent(found["k"].value),
            "natural_mortality": biology.lent(found["M"].value),
        }
    return values


LOANS = (Loan(biology.GROWTH_METHOD, _from_growth, biology.GROWTH_DOUBTS),)
