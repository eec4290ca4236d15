"""The empirical rules of ICES for a stock with an index and no model: rfb, rb and chr."""

from engine.core.method import Example, Method
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.variants import index_variants
from engine.methods.biomass.index_rule.fit import remembered, solve
from engine.methods.biomass.index_rule.settings import LOANS, SETTINGS
from engine.text.message import _

_ACCOUNT = (
    _(
        "No model of the stock is fitted. The rb rule advises A·r·b·m, the rfb rule A·r·f·b·m, "
        "and the chr rule I·H·b·m. A is the previous advice or the recent catch, I is the latest "
        "index, and H is a target for the catch divided by the index."
    ),
    _(
        "The ratio r is the mean index of the last two years over that of the three before. The "
        "ratio f compares the mean length in the catch with its target. The safeguard b is the "
        "latest index over its trigger, but at most 1. The multiplier m is the rule's own "
        "precaution. While b is 1, the advice stays between 0.7·A and 1.2·A."
    ),
)

METHOD = Method(
    name="index-rule",
    title=_("Index rule"),
    description=_(
        "Next year's catch from the trend of an index, by the rules of ICES, with no model."
    ),
    needs=_("Recent catches, and five years of an index"),
    tables=(SERIES,),
    settings=SETTINGS,
    solve=solve,
    quick=True,
    is_rule=True,
    remembers=remembered,
    loans=LOANS,
    doubts=index_variants,
    account=_ACCOUNT,
    examples=(
        Example(
            _("South Pacific albacore, all gears"),
            _("The catch of all gears and the longline catch rate, 1967–2002, under the rb rule."),
            {"series": "albacore/all-gears.csv"},
        ),
    ),
    citations=(
        "ICES (2024). ICES Guidelines: Advice rules for stocks in category 2 and 3. Version 2.",
    ),
)
