"""The settings of the production method."""

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    ESTIMATE,
    ESTIMATED,
    LOW_AND_HIGH,
    SEED,
    Choice,
    Number,
    Numbers,
    PerColumn,
    bootstrap_setting,
    limits_setting,
)
from engine.methods.biomass.common.model.dynamics import MOST_FISHING
from engine.methods.biomass.common.settings import (
    CATCHABILITY,
    DEPLETIONS,
    INDICES,
    PEAKS,
    SHAPE,
    TIMING,
    WITH_FREE_SHAPE,
)
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, Range
from engine.text.message import _

MSY_RANGE = limits_setting(
    "MSY_range",
    _("Limits on MSY"),
    _("The lowest and the highest MSY to consider, in the catch's unit. Equal limits fix it."),
    POSITIVE,
)
K_RANGE = limits_setting(
    "K_range",
    _("Limits on K"),
    _("The lowest and the highest carrying capacity to consider. Equal limits fix it."),
    POSITIVE,
)
R_RANGE = limits_setting(
    "r_range",
    _("Limits on r"),
    _(
        "The lowest and the highest growth rate to consider. Equal limits fix it. Automatic is "
        "0.01 to 2 in discrete time, and 0.01 to 4 in continuous time."
    ),
    Range(0.0001, 10),
)
PEAK_RANGE = Numbers(
    name="peak_range",
    label=_("Limits on the peak"),
    help=_("The lowest and the highest Bmsy/K to consider when the peak is estimated."),
    default=(0.25, 0.75),
    valid=PEAKS,
    parts=LOW_AND_HIGH,
    advanced=True,
    shown_when=WITH_FREE_SHAPE,
)
WEIGHTS = PerColumn(
    name="weights",
    label=_("Weight of each index"),
    help=_("How much each value of an index counts in the fit, beside those of the others."),
    of=INDICES.name,
    each=Number(
        name="weights", label=_("Weight of each index"), help="", default=1, valid=POSITIVE
    ),
    advanced=True,
)

SETTINGS = (
    SHAPE,
    Number(
        name="peak",
        label=_("Peak, Bmsy/K"),
        help=_("The share of the unfished biomass at which the stock produces most."),
        default=ESTIMATE,
        valid=PEAKS,
        words=ESTIMATED,
        shown_when=WITH_FREE_SHAPE,
    ),
    Choice(
        name="time",
        label=_("Time"),
        help=_(
            "In continuous time, as in ASPIC, growth and fishing go on all year. In discrete "
            "time each happens once a year."
        ),
        default="continuous",
        words={"continuous": _("Continuous"), "discrete": _("Discrete")},
    ),
    Number(
        name="initial_depletion",
        label=_("First year's B/K"),
        help=_(
            "The first year's biomass as a share of the unfished biomass: 1 if fishing began "
            "then. Automatic is 1, unless the first catches are large and the indices show a "
            "lower start."
        ),
        default=AUTO,
        valid=DEPLETIONS,
        words={**AUTOMATIC, **ESTIMATED},
    ),
    INDICES,
    Choice(
        name="loss",
        label=_("Fit by"),
        help=_("Absolute differences are affected less than squares by a few odd index values."),
        default="squares",
        words={"squares": _("Least squares"), "absolute": _("Least absolute values")},
        advanced=True,
    ),
    bootstrap_setting(
        _("How many refits to resampled data give the intervals. With 0 there are none."),
        default=1000,
        most=10_000,
    ),
    Number(
        name="process_error",
        label=_("Process error"),
        help=_(
            "The standard deviation of chance changes in ln(biomass) each year. It widens the "
            "intervals and projections, and leaves the best fit alone. ASPIC takes it as 0."
        ),
        default=ESTIMATE,
        valid=Range(0, 0.5),
        words=ESTIMATED,
        advanced=True,
    ),
    TIMING,
    WEIGHTS,
    CATCHABILITY,
    Number(
        name="added_se",
        label=_("Added standard error"),
        help=_(
            "Where standard errors are given, a value weighs 1/(se² + this²). It keeps a few "
            "very precise values from deciding the fit alone."
        ),
        default=0.1,
        valid=NOT_NEGATIVE,
        advanced=True,
    ),
    MSY_RANGE,
    K_RANGE,
    R_RANGE,
    PEAK_RANGE,
    Number(
        name="max_fishing",
        label=_("Highest F"),
        help=_("The highest fishing mortality that the fleet could have exerted in a year."),
        default=MOST_FISHING,
        valid=Range(0.1, 20),
        advanced=True,
    ),
    Number(
        name="depletion_penalty",
        label=_("Penalty on a start above K"),
        help=_("The weight of ln(B/K) in the first year as one more residual, when B is above K."),
        default=0,
        valid=NOT_NEGATIVE,
        advanced=True,
    ),
    SEED,
)
