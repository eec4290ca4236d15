"""What any harvest rule gives, and the floor and the cap that hold it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.operating import SurveyRule
from engine.core.settings import AUTO, Settings
from engine.management.advice.forecast import Forecast
from engine.management.advice.points import Points
from engine.management.advice.settings import CAP, FLOOR, NONE
from engine.text.message import _
from engine.text.wording import amount


@dataclass(frozen=True)
class Ruling:
    """What a rule gives. `name` follows the word "by", and `remarks` say how it came about.

    `error` is the standard error of the catch from seed to seed. `ceiling` is the most that a limit
    on cuts, or the floor, may raise it to. `fishing` is NaN if the rule names a catch, and no F.
    Only a rule that follows an assessment can tell that a stock `has_recovered`.
    """

    name: str
    catch: float
    fishing: float
    remarks: tuple[str, ...]
    is_above_trigger: bool
    error: float = 0.0
    ceiling: float = math.inf
    share: float = math.nan
    has_recovered: bool = False


def bounds_of(rule: Settings, unit: str, own: SurveyRule | None = None) -> tuple[float, float]:
    """The floor and the cap. Raises InputError if they are the wrong way round."""
    automatic = (own.floor, own.cap) if own else (0.0, math.inf)
    floor, cap = (
        {AUTO: usual, NONE: none}[entry] if isinstance(entry := rule[setting.name], str) else entry
        for setting, usual, none in zip((FLOOR, CAP), automatic, (0.0, math.inf), strict=True)
    )
    if floor > cap:
        raise (CAP if rule[FLOOR.name] == AUTO else FLOOR).refusal(
            _(
                "the floor of {floor} is above the cap of {cap}. No catch can meet both",
                floor=amount(floor, unit),
                cap=amount(cap, unit),
            )
        )
    return float(floor), float(cap)


def automatic_bounds(own: SurveyRule | None, unit: str) -> dict[str, str]:
    """What an automatic floor and cap come to, in words."""
    ends = (own.floor, own.cap) if own else (math.inf, math.inf)
    return {
        setting.name: amount(end, unit) if end < math.inf else setting.describe(NONE)
        for setting, end in zip((FLOOR, CAP), ends, strict=True)
    }


def bounded(ruling: Ruling, rule: Settings, unit: str) -> Ruling:
    """The floor gives way to what guards the limit."""
    floor, cap = bounds_of(rule, unit)
    if ruling.catch > cap:
        catch, text = cap, _("The catch is held to the cap of {cap}.", cap=amount(cap, unit))
    elif ruling.catch >= floor:
        return ruling
    elif floor <= ruling.ceiling:
        catch = floor
        text = _("The catch is raised to the floor of {floor}.", floor=amount(floor, unit))
    else:
        catch = max(ruling.catch, ruling.ceiling)
        text = _(
            "The floor of {floor} is not reached, because the stock would be below its limit.",
            floor=amount(floor, unit),
        )
    return replace(
        ruling, catch=catch, fishing=math.nan, error=0.0, remarks=(*ruling.remarks, text)
    )


def closed(ruling: Ruling, cause: str) -> Ruling:
    return replace(ruling, catch=0.0, fishing=0.0, remarks=(cause,), ceiling=0.0)


def quantile(draws: Floats, level: float, replicates: int) -> tuple[float, float]:
    """With its standard error, from the quantiles one binomial deviation to each side."""
    reach = math.sqrt(level * (1 - level) / (replicates if replicates > 1 else len(draws)))
    low, value, high = np.quantile(draws, np.clip([level - reach, level, level + reach], 0, 1))
    return float(value), float(high - low) / 2


def is_above_trigger(forecast: Forecast, points: Points) -> bool:
    return bool(np.median(forecast.before / points.b_trigger.draws) >= 1)
