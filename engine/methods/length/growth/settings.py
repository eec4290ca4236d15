"""The settings of growth, mortality and yield from lengths."""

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
    Numbers,
    Span,
    bootstrap_setting,
    limits_setting,
)
from engine.methods.common import biology
from engine.methods.common.biology import NOT_KNOWN, UNKNOWN
from engine.methods.length.common.data.samples import DAY, MONTH, QUARTER
from engine.methods.length.common.settings import (
    CLASS_WIDTH,
    DATE_ORDER,
    LABELS,
    SAMPLES,
    SEX,
    SPECIES,
)
from engine.methods.length.growth.model.mortality import HAMEL_COPE, PAULY, THEN_AGE, THEN_GROWTH
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, SHARE, Range
from engine.text.message import _

_SEASONAL = ("seasonal", (True,))
FORMULAS = {
    HAMEL_COPE: _("Hamel and Cope, from age"),
    THEN_AGE: _("Then, from age"),
    THEN_GROWTH: _("Then, from growth"),
    PAULY: _("Pauly, from growth and temperature"),
}

PERIOD = Choice(
    name="period",
    label=_("One sample for"),
    help=_(
        "The fish of each such period make one sample. Automatic keeps a table's own samples, and "
        "puts a list of fish into months, or into quarters if months would be thin."
    ),
    default=AUTO,
    words={**AUTOMATIC, DAY: _("Each date"), MONTH: _("Each month"), QUARTER: _("Each quarter")},
)
WINDOW = Number(
    name="window",
    label=_("Classes in the average"),
    help=_(
        "A peak is a class that is above the moving average of this many classes. Use an odd "
        "number, about as many classes as the youngest cohort covers."
    ),
    default=5,
    valid=Range(3, 25, whole=True),
    advanced=True,
)
LINF_RANGE = limits_setting(
    "linf_range",
    _("Range of L∞"),
    _(
        "The search tries these values. Automatic is 0.85 to 1.35 times the length of the large "
        "fish."
    ),
    POSITIVE,
)
K_RANGE = limits_setting(
    "k_range",
    _("Range of K"),
    _("The search tries these values. Automatic is 0.1 to 3, or to 1.5 for a large fish."),
    Range(0.02, 10),
)
CURVE_LENGTHS = Numbers(
    name="curve_lengths",
    label=_("Catch curve's lengths"),
    help=_(
        "The first and the last class of the catch curve. You can also click its points. "
        "Automatic starts after the highest point, and stops where the fish get few or near L∞."
    ),
    default=AUTO,
    valid=NOT_NEGATIVE,
    parts=(_("the first"), _("the last")),
    words=AUTOMATIC,
)
CURVE_YEARS = Span(
    name="curve_years",
    label=_("Catch curve's years"),
    help=_("The years whose samples are added up for the catch curve, such as 2022-2024."),
    default=AUTO,
    words={AUTO: _("All years")},
    advanced=True,
)
FORMULA = Choice(
    name="m_formula",
    label=_("Formula for M"),
    help=_(
        "Automatic takes Hamel and Cope's if the greatest age is given, since age predicts M "
        "best. Otherwise it takes Then's formula from growth."
    ),
    default=AUTO,
    words={**AUTOMATIC, **FORMULAS},
    shown_when=(biology.NATURAL_MORTALITY.name, (AUTO,)),
)
WEIGHT = Numbers(
    name="weight_at_length",
    label=_("Weight at length"),
    help=_(
        "The a and b of weight = a·length^b, for grams and the unit of the lengths. Automatic "
        "takes them from the fish that were weighed. With none, b is 3 and yields are relative."
    ),
    default=AUTO,
    valid=Range(0, 5, strict=True),
    parts=("a", "b"),
    words=AUTOMATIC,
    advanced=True,
    shared="weight_at_length",
)


def _share(name: str, label: str, help: str, is_seasonal: bool = True) -> Number:
    return Number(
        name=name,
        label=label,
        help=help,
        default=ESTIMATE,
        valid=SHARE,
        words=ESTIMATED,
        advanced=True,
        shown_when=_SEASONAL if is_seasonal else None,
    )


SETTINGS = (
    SPECIES,
    SEX,
    replace(biology.LINF, default=ESTIMATE, words=ESTIMATED),
    replace(biology.GROWTH_RATE, default=ESTIMATE, words=ESTIMATED),
    Flag(
        name="seasonal",
        label=_("Growth slows in one season"),
        help=_(
            "Lets the growth rise and fall with the seasons, as it does where winters are cold."
        ),
        default=False,
    ),
    CLASS_WIDTH,
    PERIOD,
    CURVE_LENGTHS,
    biology.NATURAL_MORTALITY,
    FORMULA,
    Number(
        name="greatest_age",
        label=_("Greatest age"),
        help=_("The age in years of the oldest fish known, for the formulas of M that use it."),
        default=UNKNOWN,
        valid=Range(0.2, 300),
        words=NOT_KNOWN,
    ),
    Number(
        name="temperature",
        label=_("Temperature (°C)"),
        help=_("The mean temperature of the water where the fish live, for Pauly's formula of M."),
        default=UNKNOWN,
        valid=Range(1, 40),
        words=NOT_KNOWN,
    ),
    biology.MATURITY,
    WINDOW,
    LINF_RANGE,
    K_RANGE,
    _share(
        "t_anchor",
        _("Time of length zero"),
        _("The fraction of the year at which each cohort's curve starts. It is not the age t₀."),
        is_seasonal=False,
    ),
    _share(
        "amplitude",
        _("Seasonal amplitude, C"),
        _("At 0 growth is steady, and at 1 it stops once in the year."),
    ),
    _share(
        "summer_point",
        _("Time of fastest growth"),
        _("The fraction of the year at which the fish grow fastest."),
    ),
    CURVE_YEARS,
    WEIGHT,
    LABELS,
    DATE_ORDER,
    bootstrap_setting(
        _(
            "The fish are drawn again this many times, to give the intervals. With 0 there are "
            "none."
        ),
        100,
        1000,
    ),
    SEED,
    SAMPLES,
)
