"""The rule's reference points: the user's agreed ones, or else the model's estimates."""

from dataclasses import dataclass

import numpy as np

from engine.core.operating import TRIGGER_OVER_LIMIT, Level, References
from engine.core.settings import AUTO, Number, Settings
from engine.core.stock import Stock
from engine.management.advice.settings import B_LIMIT, B_TRIGGER, F_TARGET
from engine.text.message import _
from engine.text.wording import amount, in_full

# Our choice: half way, in ratio, between a stock that is ten times off its points and a slip of
# unit.
_OFF_THE_SCALE = 100
_AGREED = _("Agreed")


@dataclass(frozen=True)
class Points:
    """`agreed` has the names of those that the user gave. The survey rule has no target."""

    f_target: Level | None
    b_trigger: Level
    b_limit: Level
    agreed: frozenset[str]

    def basis(self, name: str) -> str:
        level: Level = getattr(self, name)
        return _AGREED if name in self.agreed else _("Estimated: {basis}", basis=level.basis)


def points_of(own: References, rule: Settings, stock: Stock, has_target: bool) -> Points:
    """Raises InputError for points that cannot be meant."""
    names = [B_LIMIT.name, *([B_TRIGGER.name, F_TARGET.name] if has_target else [])]
    given = {name: Level.fixed(rule[name], _AGREED) for name in names if rule[name] != AUTO}
    for setting in (B_LIMIT, B_TRIGGER):
        if setting.name in given:
            _require_on_scale(setting, given[setting.name].value, stock)
    limit = given.get(B_LIMIT.name, own.b_limit)
    above_limit = Level(
        TRIGGER_OVER_LIMIT * limit.value,
        TRIGGER_OVER_LIMIT * limit.draws,
        _("{ratio} times the limit", ratio=in_full(TRIGGER_OVER_LIMIT)),
    )
    estimated = own.b_trigger if own.b_trigger and B_LIMIT.name not in given else above_limit
    trigger = given.get(B_TRIGGER.name, estimated)
    if trigger.value < limit.value:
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
    target = given.get(F_TARGET.name, own.f_target)
    if has_target and target is None:
        raise F_TARGET.refusal(
            _(
                "it cannot be estimated from these data, which have no F40% and no F0.1. Give the "
                "agreed target"
            )
        )
    return Points(target, trigger, limit, frozenset(given))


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
