"""The species' biology. A project has one entry for each of these, whichever tab it is typed on."""

from engine.core.settings import AUTO, AUTOMATIC, Number, Numbers
from engine.tables.spec import POSITIVE, Range
from engine.text.message import _

UNKNOWN, FROM_LINF = "unknown", "from-linf"
NOT_KNOWN = {UNKNOWN: _("Unknown")}
GROWTH_METHOD, SPR_METHOD = "length-growth", "length-spr"
# The codes of the warnings that bear on an estimate of growth.
GROWTH_DOUBTS = ("no-cohorts", "few-dates", "classes-narrow", "growth-ties", "growth-at-bound")

LINF = Number(
    name="linf",
    label=_("Greatest length, L∞"),
    help=_("The mean length of very old fish, in the unit of the lengths."),
    default=UNKNOWN,
    valid=POSITIVE,
    words=NOT_KNOWN,
    shared="linf",
)
GROWTH_RATE = Number(
    name="k",
    label=_("Growth rate, K"),
    help=_("The K of the von Bertalanffy growth curve, per year."),
    default=UNKNOWN,
    valid=Range(0.01, 10),
    words=NOT_KNOWN,
    shared="k",
)
NATURAL_MORTALITY = Number(
    name="natural_mortality",
    label=_("Natural mortality, M"),
    help=_("The rate of death from all causes but fishing, per year."),
    default=AUTO,
    valid=Range(0.005, 20),
    words=AUTOMATIC,
    shared="natural_mortality",
)
MATURITY = Numbers(
    name="maturity",
    label=_("Lengths at maturity"),
    help=_(
        "The lengths at which 50% and 95% of the fish are mature. If they are not known, they can "
        "be guessed from L∞, but only roughly."
    ),
    default=UNKNOWN,
    valid=POSITIVE,
    parts=(_("the length at 50%"), _("the length at 95%")),
    words={**NOT_KNOWN, FROM_LINF: _("Guess from L∞")},
    shared="maturity",
)


def lent(value: float) -> float:
    """An estimate goes to another tab as it is shown, with three digits."""
    return float(f"{value:.3g}")
