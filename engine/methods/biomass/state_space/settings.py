"""The settings of the state-space method."""

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    ESTIMATED,
    LOW_AND_HIGH,
    SEED,
    Choice,
    Number,
    Numbers,
)
from engine.methods.biomass.common.settings import (
    CATCHABILITY,
    DEPLETIONS,
    INDICES,
    PEAKS,
    SHAPE,
    TIMING,
    WITH_FREE_SHAPE,
)
from engine.tables.spec import POSITIVE, Range
from engine.text.message import _

# Schaefer's r by resilience, after Froese and others (2017). "unknown" spans most fished species.
RESILIENCE_CLASSES = {
    "unknown": (_("Unknown"), 0.06, 1.0),
    "very-low": (_("Very low"), 0.015, 0.1),
    "low": (_("Low"), 0.05, 0.5),
    "medium": (_("Medium"), 0.2, 0.8),
    "high": (_("High"), 0.6, 1.5),
}
NO_PRIOR = "none"
_LOGNORMAL = (_("the median"), _("the standard deviation of the logarithm"))
_INVERSE_GAMMA = (_("the shape"), _("the scale"))

RESILIENCE = Numbers(
    name="resilience",
    label=_("Resilience, or range of r"),
    help=_(
        "How fast the species rebuilds: its resilience in FishBase, or a range such as 0.2, "
        "0.6 that you are 90% sure holds the growth rate r."
    ),
    default="unknown",
    valid=Range(0.001, 3),
    parts=LOW_AND_HIGH,
    words={name: label for name, (label, __, __) in RESILIENCE_CLASSES.items()},
)
INITIAL_DEPLETION = Numbers(
    name="initial_depletion",
    label=_("First year's B/K"),
    help=_(
        "The first year's biomass as a share of the unfished biomass: 1 if fishing began "
        "then, or a range such as 0.4, 0.8 that you are 90% sure of. Automatic is 1 if the "
        "first catches are small, and otherwise 0.4 to 1.1. Estimate stands for 0.2 to 1."
    ),
    default=AUTO,
    valid=DEPLETIONS,
    words={**AUTOMATIC, **ESTIMATED},
)
FINAL_DEPLETION = Numbers(
    name="final_depletion",
    label=_("Last year's B/K"),
    help=_(
        "A range that you are 90% sure holds the last year's biomass as a share of the "
        "unfished biomass, from evidence other than these indices."
    ),
    default=NO_PRIOR,
    valid=DEPLETIONS,
    parts=LOW_AND_HIGH,
    words={NO_PRIOR: _("Unknown")},
    advanced=True,
)
R_PRIOR = Numbers(
    name="r_prior",
    label=_("Prior for r"),
    help=_(
        "A lognormal's median and log standard deviation. It takes the place of the resilience."
    ),
    default=AUTO,
    valid=POSITIVE,
    parts=_LOGNORMAL,
    words={AUTO: _("From the resilience")},
    advanced=True,
)
K_PRIOR = Numbers(
    name="K_prior",
    label=_("Prior for K"),
    help=_(
        "A lognormal's median, in the catch's unit, and log standard deviation. Automatic is "
        "wide, and centred on the K whose MSY is three quarters of the highest catch."
    ),
    default=AUTO,
    valid=POSITIVE,
    parts=_LOGNORMAL,
    words=AUTOMATIC,
    advanced=True,
)

SETTINGS = (
    SHAPE,
    Number(
        name="peak",
        label=_("Peak, Bmsy/K"),
        help=_("The share of the unfished biomass at which the stock produces most."),
        default=0.4,
        valid=PEAKS,
        shown_when=WITH_FREE_SHAPE,
    ),
    RESILIENCE,
    INITIAL_DEPLETION,
    INDICES,
    FINAL_DEPLETION,
    R_PRIOR,
    K_PRIOR,
    Numbers(
        name="process_prior",
        label=_("Process error prior"),
        help=_(
            "The shape and scale of an inverse gamma prior for the variance of the process "
            "error. The default allows chance changes in a year of about 5% to 17%."
        ),
        default=(2, 0.01),
        valid=Range(0.000001, 1000),
        parts=_INVERSE_GAMMA,
        advanced=True,
    ),
    Numbers(
        name="observation_prior",
        label=_("Observation error prior"),
        help=_(
            "The same for each index's variance, beyond any standard errors given. The "
            "default allows errors of about 6% to 45%."
        ),
        default=(1, 0.01),
        valid=Range(0.000001, 1000),
        parts=_INVERSE_GAMMA,
        advanced=True,
    ),
    Choice(
        name="observation_error",
        label=_("Observation error"),
        help=_(
            "With its own error, a noisy index counts for less. But a smooth index then "
            "decides the fit, even if it is smooth because it does not follow the stock."
        ),
        default="shared",
        words={"shared": _("One for all indices"), "separate": _("One for each index")},
        advanced=True,
    ),
    TIMING,
    CATCHABILITY,
    SEED,
)
