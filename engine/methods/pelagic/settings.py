"""The method's settings. The defaults are the base case of the paper."""

from typing import Any

from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    LOW_AND_HIGH,
    SEED,
    Choice,
    Columns,
    Flag,
    Number,
    Numbers,
    Span,
)
from engine.methods.pelagic.data.spec import MONTHS, proportion_columns
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, SHARE, Range
from engine.text.message import _

_MORTALITY = Range(0, 5, strict=True)
_AUTOMATIC: dict[str, Any] = {"default": AUTO, "words": AUTOMATIC}
_LOGNORMAL: dict[str, Any] = {
    "valid": POSITIVE,
    "parts": (_("median"), _("log sd")),
    "advanced": True,
}


def _bias_prior(name: str, label: str, what: str) -> Numbers:
    help = _("The median and the log standard deviation of the prior for {what}.", what=what)
    return Numbers(name=f"k_{name}_prior", label=label, help=help, default=(1, 0.5), **_LOGNORMAL)


RECRUITMENT = Choice(
    name="recruitment",
    label=_("Recruitment curve"),
    help=_("How the number of recruits depends on the adult biomass."),
    default="hockey-stick",
    words={
        "hockey-stick": _("Hockey stick"),
        "beverton-holt": _("Beverton-Holt"),
        "ricker": _("Ricker"),
    },
)
REFERENCE_YEARS = Span(
    name="reference_years",
    label=_("Reference years"),
    help=_("The years whose mean adult biomass risk is measured against, such as 1984-1999."),
    default=AUTO,
    words={AUTO: _("All survey years")},
)
PLUS_GROUP = Number(
    name="plus_group",
    label=_("Plus group"),
    help=_("The age from which adults are pooled. Automatic takes the oldest age with a weight."),
    valid=Range(2, 20, whole=True),
    advanced=True,
    **_AUTOMATIC,
)
LEAD_IN = Number(
    name="lead_in_years",
    label=_("Lead-in years"),
    help=_(
        "Years with no catch in which the model stock builds up before the first catch year. "
        "Automatic adds them only if the data rule out an empty start."
    ),
    valid=Range(0, 20, whole=True),
    advanced=True,
    **_AUTOMATIC,
)
PROPORTION = Columns(
    name="proportion",
    label=_("Proportion at age 1"),
    help=_("Which estimate of the proportion at age 1 to fit. Name such columns proportion_…"),
    table="spawner_survey",
    offered=proportion_columns,
    guess=lambda table, __: proportion_columns(table)[:1],
    single=True,
    advanced=True,
)
STEEPNESS_PRIOR = Numbers(
    name="steepness_prior",
    label=_("Steepness prior"),
    help=_(
        "The range of the share of recruitment that remains at 20% of carrying capacity. "
        "Automatic is 0.2 to 1 for Beverton-Holt and 0.2 to 1.5 for Ricker."
    ),
    valid=Range(0.2, 5),
    parts=LOW_AND_HIGH,
    advanced=True,
    shown_when=("recruitment", ("beverton-holt", "ricker")),
    **_AUTOMATIC,
)
RULE_FLOOR = Number(
    name="rule_floor",
    label=_("Rule: least catch"),
    help=_(
        "The least catch under the survey rule, in the unit of biomass. Automatic is a quarter of "
        "the recent mean catch."
    ),
    valid=NOT_NEGATIVE,
    advanced=True,
    **_AUTOMATIC,
)
RULE_CAP = Number(
    name="rule_cap",
    label=_("Rule: greatest catch"),
    help=_(
        "The greatest catch under the survey rule, in the unit of biomass. Automatic is twice the "
        "greatest past catch."
    ),
    valid=POSITIVE,
    advanced=True,
    **_AUTOMATIC,
)

_MAIN = (
    Number(
        name="m_juvenile",
        label=_("Juvenile mortality"),
        help=_("The natural mortality of fish in their first year, per year."),
        default=0.9,
        valid=_MORTALITY,
    ),
    Number(
        name="m_adult",
        label=_("Adult mortality"),
        help=_("The natural mortality of fish aged 1 and over, per year."),
        default=0.9,
        valid=_MORTALITY,
    ),
    RECRUITMENT,
    REFERENCE_YEARS,
    Flag(
        name="sample",
        label=_("Intervals and risk"),
        help=_("Sample the posterior after the best fit is found. Intervals and risks need it."),
        default=True,
    ),
)

_RISK = (
    Number(
        name="risk_threshold",
        label=_("Risk threshold"),
        help=_("Risk is the chance of falling below this share of the reference biomass."),
        default=0.1,
        valid=Range(0, 1, strict=True),
        advanced=True,
    ),
    Number(
        name="risk_years",
        label=_("Risk horizon (years)"),
        help=_("How many years ahead the risk is counted."),
        default=20,
        valid=Range(1, 100, whole=True),
        advanced=True,
    ),
    Numbers(
        name="constant_catches",
        label=_("Constant catches"),
        help=_("The yearly catches to project, in the unit of biomass, such as 100, 200, 300."),
        valid=NOT_NEGATIVE,
        advanced=True,
        **_AUTOMATIC,
    ),
    Numbers(
        name="rule_shares",
        label=_("Rule: shares of survey"),
        help=_("The shares of the last spawner survey to take as the next year's catch."),
        default=(0.025, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3),
        valid=SHARE,
        advanced=True,
    ),
    RULE_FLOOR,
    RULE_CAP,
    Number(
        name="most_taken",
        label=_("Most that can be caught"),
        help=_("In projections, the greatest share of any age that the fleet can catch in a year."),
        default=0.95,
        valid=Range(0, 1, strict=True),
        advanced=True,
    ),
)

_STRUCTURE = (
    PROPORTION,
    PLUS_GROUP,
    LEAD_IN,
    Number(
        name="months_to_age_0_catch",
        label=_("Months to recruit catch"),
        help=_("From spawning to the catch of recruits, in years for which the table gives none."),
        default=7.5,
        valid=MONTHS,
        advanced=True,
    ),
    Number(
        name="months_to_age_1_catch",
        label=_("Months to adult catch"),
        help=_("From spawning to the catch of adults, in years for which the table gives none."),
        default=5,
        valid=MONTHS,
        advanced=True,
    ),
    Number(
        name="months_to_recruit_survey",
        label=_("Months to recruit survey"),
        help=_("From spawning to the date from which the column months_after_may counts."),
        default=6,
        valid=MONTHS,
        advanced=True,
    ),
    Number(
        name="hockey_corner",
        label=_("Hockey-stick corner"),
        help=_("The share of carrying capacity below which recruitment falls."),
        default=0.2,
        valid=Range(0, 1, strict=True),
        advanced=True,
        shown_when=("recruitment", ("hockey-stick",)),
    ),
)

_PRIORS = (
    STEEPNESS_PRIOR,
    _bias_prior(
        "spawner", _("Spawner survey prior"), _("the spawner survey divided by the true biomass")
    ),
    _bias_prior(
        "recruit", _("Recruit survey prior"), _("the recruit survey divided by the true number")
    ),
    _bias_prior("proportion", _("Proportion prior"), _("the bias in the odds of being aged 1")),
    Numbers(
        name="a_prior",
        label=_("Recruitment prior"),
        help=_(
            "The median and the log standard deviation of the prior for typical recruitment, a."
        ),
        default="flat",
        words={"flat": _("Flat")},
        **_LOGNORMAL,
    ),
    Number(
        name="k_egg",
        label=_("Egg survey bias"),
        help=_(
            "The egg survey divided by the true biomass. At 1 the survey is taken to be absolute."
        ),
        default=1,
        valid=POSITIVE,
        advanced=True,
    ),
    Number(
        name="spawner_extra_variance",
        label=_("Spawner extra variance"),
        help=_("Variance added to the squared CV of each spawner survey."),
        default=0,
        valid=Range(0, 10),
        advanced=True,
    ),
    Number(
        name="least_sigma_r",
        label=_("Least recruit variation"),
        help=_("The least standard deviation of log recruitment about its curve."),
        default=0.4,
        valid=Range(0.05, 3),
        advanced=True,
    ),
    Number(
        name="least_sigma_p",
        label=_("Least proportion error"),
        help=_("The least standard deviation of the errors in the log odds of being aged 1."),
        default=0.15,
        valid=Range(0.01, 3),
        advanced=True,
    ),
)

_ROBUSTNESS = tuple(
    Numbers(
        name=f"m_{stage}_grid",
        label=label,
        help=_(
            "The mortalities that Robustness tries. Automatic is the one in use, a third less and "
            "a third more."
        ),
        valid=_MORTALITY,
        advanced=True,
        **_AUTOMATIC,
    )
    for stage, label in (
        ("juvenile", _("Robustness: juvenile M")),
        ("adult", _("Robustness: adult M")),
    )
)

SETTINGS = (*_MAIN, *_RISK, *_STRUCTURE, *_PRIORS, *_ROBUSTNESS, SEED)
