"""The rule's reference points: the user's agreed ones, or else the model's estimates."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.core.operating import TRIGGER_OVER_LIMIT, Level, OperatingModel
from engine.core.settings import AUTO, Number, Settings
from engine.core.stock import Stock
from engine.management.advice.kinds import (
    CONSTANT_F,
    F_KINDS,
    IN_FORCE,
    RELATIVE,
    TARGET,
    TRIGGER,
    facts_of,
)
from engine.management.advice.settings import B_LIMIT, B_TRIGGER, F_TARGET
from engine.management.msy.estimates import SimulatedMsy, simulated_msy
from engine.management.msy.simulation import Risks, risks_of
from engine.methods.biomass.common.projection import TRIGGER_SHARE_OF_BMSY
from engine.text.message import _
from engine.text.wording import amount, in_full, percent

# Our choice: half way, in ratio, between a stock that is ten times off its points and a slip of
# unit.
_OFF_THE_SCALE = 100
_AGREED = _("Agreed")


@dataclass(frozen=True)
class Points:
    """`agreed` has the names of those that the user gave. The survey rule has no target.

    `msy` and `risks` are the long term, where that is simulated.
    """

    f_target: Level | None
    b_trigger: Level
    b_limit: Level
    agreed: frozenset[str]
    msy: SimulatedMsy | None = None
    risks: Risks | None = None

    @property
    def simulated_range(self) -> tuple[float, ...]:
        """The F that gives 95% of MSY or more, as far as it is safe. An agreed target has none."""
        if not (self.msy and self.risks and self.msy.has_peak) or F_TARGET.name in self.agreed:
            return ()
        low, high = self.msy.yields.f_low, min(self.msy.yields.f_high, self.risks.f_p05)
        return (low, high) if low < high < np.inf else ()

    def basis(self, name: str) -> str:
        level: Level = getattr(self, name)
        return _AGREED if name in self.agreed else _("Estimated: {basis}", basis=level.basis)


def points_of(
    model: OperatingModel[Any], rule: Settings, stock: Stock, for_advice: bool = True
) -> Points:
    """Raises InputError for points that cannot be meant.

    The advice always shows a target and the long term. A test spares itself what it does not need.
    """
    facts, own = facts_of(rule, model.family), model.references()
    has_target = model.survey_rule is None or facts[IN_FORCE] in F_KINDS
    names = [B_LIMIT.name, *([B_TRIGGER.name, F_TARGET.name] if has_target else [])]
    given = {name: Level.fixed(rule[name], _AGREED) for name in names if rule[name] != AUTO}
    for setting in (B_LIMIT, B_TRIGGER):
        if setting.name in given:
            _require_on_scale(setting, given[setting.name].value, stock)
    limit = given.get(B_LIMIT.name, own.b_limit)
    above_limit = limit.times(
        TRIGGER_OVER_LIMIT,
        _("{ratio} times the limit", ratio=in_full(TRIGGER_OVER_LIMIT)),
    )
    estimated = own.b_trigger if own.b_trigger and B_LIMIT.name not in given else above_limit
    trigger = given.get(B_TRIGGER.name, estimated)
    if facts[TRIGGER] == RELATIVE and rule["relative_trigger"] != TRIGGER_SHARE_OF_BMSY:
        share = rule["relative_trigger"]
        trigger = trigger.times(
            share / TRIGGER_SHARE_OF_BMSY, _("{share} of Bmsy", share=percent(share))
        )
    if trigger.value < limit.value * (1 - 1e-9):
        raise B_TRIGGER.refusal(
            _(
                "the trigger of {trigger} is below the limit of {limit}. Fishing must be reduced "
                "before the stock reaches its limit",
                trigger=amount(trigger.value, stock.biomass.unit),
                limit=amount(limit.value, stock.biomass.unit),
            )
            if B_LIMIT.name in given
            else _(
                "the trigger of {trigger} is below the estimated limit of {limit}. Give the "
                "agreed limit too",
                trigger=amount(trigger.value, stock.biomass.unit),
                limit=amount(limit.value, stock.biomass.unit),
            )
        )
    estimated_target, risks = own.f_target if has_target else None, None
    is_needed = for_advice or (facts[IN_FORCE] in F_KINDS and F_TARGET.name not in given)
    if msy := simulated_msy(model, stock) if is_needed else None:
        risks = risks_of(msy.model, limit.value, trigger.value * (facts[IN_FORCE] != CONSTANT_F))
        estimated_target = msy.target(risks)
    target = given.get(F_TARGET.name, estimated_target)
    if target and facts[TARGET] == RELATIVE and (share := rule["relative_target"]) != 1:
        target = target.times(share, _("{share} of Fmsy", share=percent(share)))
    if has_target and for_advice and target is None:
        raise F_TARGET.refusal(
            _(
                "it cannot be estimated from these data, which have no F40% and no F0.1. Give the "
                "agreed target"
            )
        )
    return Points(target, trigger, limit, frozenset(given), msy, risks)


def _require_on_scale(setting: Number, value: float, stock: Stock) -> None:
    path = stock.biomass
    if not 1 / _OFF_THE_SCALE < value / np.nanmedian(path.value) < _OFF_THE_SCALE:
        raise setting.refusal(
            _(
                "{value} is far off the scale of the stock, which has been from {low} to {high}. "
                "Check the unit",
                value=amount(value, path.unit),
                low=amount(np.nanmin(path.value), path.unit),
                high=amount(np.nanmax(path.value), path.unit),
            )
        )
