"""The settings of the harvest rule and its forecast."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.core.errors import InputError
from engine.core.operating import CURVES, LIKELIEST, Assumptions
from engine.core.settings import (
    AUTO,
    AUTOMATIC,
    LOW_AND_HIGH,
    Choice,
    Flag,
    Number,
    Numbers,
    Percentage,
    Settings,
    Span,
)
from engine.management.advice.kinds import (
    ABSOLUTE,
    CATCHES_FAMILY,
    CHOOSING_FAMILIES,
    CONSTANT_CATCH,
    F_KINDS,
    FAMILY,
    IN_FORCE,
    INDEX_FAMILY,
    INDEX_KINDS,
    KINDS,
    MODEL_FAMILIES,
    RELATIVE,
    SURVEY_SHARE,
    TARGET,
    TRIGGER,
)
from engine.methods.age.common.projection.state import MOST_BIOLOGY_YEARS, MOST_SELECTION_YEARS
from engine.methods.biomass.common.projection import LIMIT_SHARE_OF_BMSY, TRIGGER_SHARE_OF_BMSY
from engine.methods.biomass.index_rule.settings import MULTIPLIER
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, Range
from engine.text.message import _
from engine.text.wording import listed, sentences

NONE, STATUS_QUO = "none", "status-quo"
_NONE, _ESTIMATED = {NONE: _("None")}, {AUTO: _("Estimated")}
_AGES, _MODELS = (FAMILY, ("age",)), (FAMILY, MODEL_FAMILIES)
_CHOOSING = (FAMILY, CHOOSING_FAMILIES)
_BY_F, _SURVEY = (IN_FORCE, F_KINDS), (IN_FORCE, (SURVEY_SHARE,))
# Before there is any advice the family is not known, and these are shown.
_RULES = (FAMILY, (None, "", *CHOOSING_FAMILIES, INDEX_FAMILY))
_FISHING = Range(0, 5)

INTERMEDIATE = Number(
    name="intermediate",
    label=_("Year in between"),
    help=_(
        "The fishing in the year after your data, before the advice applies. Keep F as it was, or "
        "type that year's catch. With none, the advice is for that year itself. Automatic is none "
        "for Pelagic, and otherwise F as it was."
    ),
    default=AUTO,
    valid=NOT_NEGATIVE,
    words={**AUTOMATIC, STATUS_QUO: _("F as it was"), **_NONE},
    shown_when=(FAMILY, (*_RULES[1], CATCHES_FAMILY)),
)
F_TARGET = Number(
    name="f_target",
    label=_("Target F"),
    help=_(
        "The agreed fishing pressure for a stock above its trigger. The estimate is Fmsy for a "
        "production model, and the lower of simulated Fmsy and Fp05 for an age model."
    ),
    default=AUTO,
    valid=_FISHING,
    words=_ESTIMATED,
    shown_when=_BY_F,
)
B_TRIGGER = Number(
    name="b_trigger",
    label=_("Trigger biomass"),
    help=_(
        "The agreed biomass below which F is reduced, in the unit of the stock's biomass. The "
        "estimate is half of Bmsy, or 1.4 times the limit."
    ),
    default=AUTO,
    valid=POSITIVE,
    words=_ESTIMATED,
    shown_when=(TRIGGER, (ABSOLUTE, RELATIVE)),
)
B_LIMIT = Number(
    name="b_limit",
    label=_("Limit biomass"),
    help=_(
        "The agreed biomass that the stock must stay above, in the unit of the stock's biomass. "
        "The estimate is 30% of Bmsy, or the size below which recruitment has been poorer, or the "
        "lowest on record."
    ),
    default=AUTO,
    valid=POSITIVE,
    words=_ESTIMATED,
    shown_when=_MODELS,
)
F_RANGE = Numbers(
    name="f_range",
    label=_("Range of target F"),
    help=_(
        "The lowest and the highest F of an agreed range. They join the table of scenarios. "
        "Automatic is the simulated range of an age model, up to Fp05."
    ),
    default=AUTO,
    valid=_FISHING,
    parts=LOW_AND_HIGH,
    words=AUTOMATIC,
    advanced=True,
    shown_when=_BY_F,
)
KIND = Choice(
    name="kind",
    label=_("Kind of rule"),
    help=_(
        "Automatic is a share of the survey for Pelagic, and otherwise the hockey stick. Try any "
        "other under “Test rules” first."
    ),
    default=AUTO,
    words={**AUTOMATIC, **KINDS},
    shown_when=_CHOOSING,
)
RATE_YEARS = Span(
    name="rate_years",
    label=_("Years of the rate"),
    help=_(
        "The mean catch per unit of index in these years, such as 2019-2023, is the harvest rate "
        "that chr multiplies. Automatic takes the Index rule tab's, or else the last five years."
    ),
    default=AUTO,
    words=AUTOMATIC,
    shown_when=(IN_FORCE, ("chr",)),
)
FLOOR, CAP = (
    Number(
        name=name,
        label=label,
        help=sentences(text, _("Automatic is Pelagic's own for its survey rule, and else none.")),
        default=AUTO,
        valid=NOT_NEGATIVE,
        words={**AUTOMATIC, **_NONE},
        advanced=True,
        shown_when=_CHOOSING,
    )
    for name, label, text in (
        (
            "floor",
            _("Catch floor"),
            _("The least that the rule gives, unless it closes the fishery to guard the limit."),
        ),
        ("cap", _("Catch cap"), _("The most that the rule gives.")),
    )
)
PREVIOUS_ADVICE = Number(
    name="previous_advice",
    label=_("Previous advice"),
    help=_(
        "The catch that was last advised. Automatic is the advice that you adopted, if any. The "
        "limits on change start from it or, with none, from the mean catch of the last three years."
    ),
    default=AUTO,
    valid=NOT_NEGATIVE,
    words={**AUTOMATIC, **_NONE},
    shown_when=_RULES,
)
RULE_SETTINGS = (
    PREVIOUS_ADVICE,
    INTERMEDIATE,
    KIND,
    F_TARGET,
    Number(
        name="relative_target",
        label=_("Target, F/Fmsy"),
        help=_("The target as a multiple of Fmsy. It then follows Fmsy from one fit to the next."),
        default=1,
        valid=Range(0, 5),
        shown_when=(TARGET, (RELATIVE,)),
    ),
    B_TRIGGER,
    Number(
        name="relative_trigger",
        label=_("Trigger, B/Bmsy"),
        help=_("The trigger as a multiple of Bmsy. It then follows Bmsy from one fit to the next."),
        default=TRIGGER_SHARE_OF_BMSY,
        valid=Range(LIMIT_SHARE_OF_BMSY, 3),
        shown_when=(TRIGGER, (RELATIVE,)),
    ),
    Number(
        name="constant_catch",
        label=_("Yearly catch"),
        help=_("The same catch in every year. Automatic is the mean of the last three years."),
        default=AUTO,
        valid=NOT_NEGATIVE,
        words=AUTOMATIC,
        shown_when=(IN_FORCE, (CONSTANT_CATCH,)),
    ),
    replace(MULTIPLIER, advanced=False, shown_when=(IN_FORCE, INDEX_KINDS)),
    RATE_YEARS,
    B_LIMIT,
    Percentage(
        name="risk",
        label=_("Accepted risk"),
        help=_(
            "The largest chance that you accept of falling below the limit at least once, over "
            "the years of Pelagic's own risk tables. This is the managers' choice."
        ),
        default=10,
        valid=Range(0, 100, strict=True),
        shown_when=_SURVEY,
    ),
    Percentage(
        name="share",
        label=_("Survey share"),
        help=_(
            "The agreed share of the last spawner survey that may be caught. Automatic takes the "
            "largest that meets the accepted risk."
        ),
        default=AUTO,
        valid=Range(0, 100),
        words=AUTOMATIC,
        shown_when=_SURVEY,
    ),
    FLOOR,
    CAP,
    Percentage(
        name="largest_rise",
        label=_("Largest rise"),
        help=_(
            "The most by which the advice may rise from one year to the next. Automatic is 20%, "
            "but lets a stock that has recovered return faster from a deep cut in the advice."
        ),
        default=AUTO,
        valid=Range(0, 1000),
        words={**AUTOMATIC, NONE: _("No limit")},
        shown_when=_RULES,
    ),
    Percentage(
        name="largest_cut",
        label=_("Largest cut"),
        help=_(
            "The most by which the advice may fall. It applies only while the stock is at or "
            "above its trigger."
        ),
        default=NONE,
        valid=Range(0, 100),
        words={NONE: _("No limit")},
        shown_when=_RULES,
    ),
    Flag(
        name="rise_if_doubtful",
        label=_("Rise even if doubtful"),
        help=_(
            "A doubtful assessment allows no rise. Tick this to override that. The advice sheet "
            "then says so."
        ),
        default=False,
        advanced=True,
        shown_when=_RULES,
    ),
    Numbers(
        name="own_catches",
        label=_("Your own catches"),
        help=_("Catches to add to the table of scenarios, with semicolons between."),
        default=NONE,
        valid=NOT_NEGATIVE,
        words=_NONE,
        advanced=True,
        shown_when=_MODELS,
    ),
    Numbers(
        name="own_f",
        label=_("Your own F"),
        help=_("Fishing pressures to add to the table of scenarios, with semicolons between."),
        default=NONE,
        valid=_FISHING,
        words=_NONE,
        advanced=True,
        shown_when=_MODELS,
    ),
    F_RANGE,
    Number(
        name="percentile",
        label=_("Percentile of the catch"),
        help=_(
            "Below 50, an uncertain stock gets a smaller catch. Automatic is 35 for a production "
            "model, and 50 for an age model."
        ),
        default=AUTO,
        valid=Range(1, 50),
        words=AUTOMATIC,
        advanced=True,
        shown_when=_BY_F,
    ),
    Percentage(
        name="discard_share",
        label=_("Discarded share"),
        help=_(
            "The share of the catch, in weight, that is discarded. Automatic takes it from the "
            "table “Landed share”, or from parts of the catch that are named as discards."
        ),
        default=AUTO,
        valid=Range(0, 99),
        words={AUTO: _("From the data")},
        advanced=True,
        shown_when=_RULES,
    ),
    Number(
        name="recruits",
        label=_("Recruits"),
        help=_(
            "The number of recruits in each year of the forecast, in the unit of the catch at age."
        ),
        default=AUTO,
        valid=POSITIVE,
        words={AUTO: _("Drawn from the past")},
        advanced=True,
        shown_when=_AGES,
    ),
    Span(
        name="recruit_years",
        label=_("Years of recruitment"),
        help=_(
            "The period that recruits are drawn from, such as 2010-2024. Choose recent years if "
            "recruitment has changed for good."
        ),
        default=AUTO,
        words={AUTO: _("All years")},
        advanced=True,
        shown_when=_AGES,
    ),
    Choice(
        name="recruitment_curve",
        label=_("Curve for Fmsy"),
        help=_(
            "How recruits depend on spawners when Fmsy is simulated. The likeliest is chosen anew "
            "for each resample of the year classes."
        ),
        default=Assumptions.recruitment_curve,
        words={**CURVES, LIKELIEST: _("The likeliest")},
        advanced=True,
        shown_when=_AGES,
    ),
    Number(
        name="selection_years",
        label=_("Years of selection"),
        help=_("The forecast takes the mean selection at age of this many last years."),
        default=Assumptions.selection_years,
        valid=Range(1, MOST_SELECTION_YEARS, whole=True),
        advanced=True,
        shown_when=_AGES,
    ),
    Number(
        name="biology_years",
        label=_("Years of biology"),
        help=_(
            "In years that the tables lack, the forecast takes the mean weights, maturity and "
            "natural mortality of this many last years."
        ),
        default=Assumptions.biology_years,
        valid=Range(1, MOST_BIOLOGY_YEARS, whole=True),
        advanced=True,
        shown_when=_AGES,
    ),
    Flag(
        name="uncertainty",
        label=_("Carry the uncertainty"),
        help=_(
            "Without this, only the best fit is carried forward, with no chance events and no "
            "risks."
        ),
        default=True,
        advanced=True,
        shown_when=_MODELS,
    ),
)


def parsed_rule(entries: Settings, other_names: Sequence[str] = ()) -> dict[str, Any]:
    """Every setting's value. Raises InputError, which also offers the `other_names`."""
    known = [one.name for one in RULE_SETTINGS]
    if unknown := [name for name in entries if name not in known]:
        raise InputError(
            _(
                "The rule has no setting “{name}”. Its settings are {known}.",
                name=unknown[0],
                known=listed([*known, *other_names], most=60),
            )
        )
    rule = {one.name: one.parse(entries.get(one.name, one.default)) for one in RULE_SETTINGS}
    # An adopted advice is among the entries by now.
    return rule | {PREVIOUS_ADVICE.name: NONE} if rule[PREVIOUS_ADVICE.name] == AUTO else rule


def assumptions_of(rule: Settings) -> Assumptions:
    recruits, years = (
        None if rule[name] == AUTO else rule[name] for name in ("recruits", "recruit_years")
    )
    return Assumptions(
        rule["uncertainty"],
        rule["selection_years"],
        rule["biology_years"],
        recruits,
        years,
        rule["recruitment_curve"],
    )
