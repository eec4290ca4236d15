"""From a rule's catch to the advice: the limits on change from year to year, and rounding."""

import math
from dataclasses import dataclass

import numpy as np

from engine.analysis.grade import Grade
from engine.core.arrays import Floats
from engine.core.settings import AUTO, Settings
from engine.core.stock import Trajectory
from engine.management.advice.rules import recent_catch
from engine.management.advice.ruling import Ruling
from engine.management.advice.settings import NONE
from engine.numerics.rounding import rounded_down, steady_digits
from engine.text.message import _
from engine.text.wording import amount, percent, spans

USUAL_RISE = 0.2
# Our choice. Rises of 20% from the tiny catch of a closure would take twenty years to reach MSY.
_SHARE_AT_ONCE, YEARS_TO_RETURN_TO = 0.5, 10


@dataclass(frozen=True)
class Baseline:
    """What a change is measured from. Its words follow "above" or "below".

    `lately` are the catches of the last ten years, with 0 for a gap.
    """

    value: float
    words: str
    lately: Floats

    def change(self, catch: float) -> float:
        return catch / self.value - 1 if self.value else math.nan


def baseline_of(catch: Trajectory, previous: float | str) -> Baseline:
    """An advice of no catch is no baseline, since every limit on a rise from it would be zero."""
    years = catch.years[-1] - np.arange(YEARS_TO_RETURN_TO)[::-1]
    lately = np.nan_to_num([catch.at(year) for year in years])
    if not isinstance(previous, str) and previous > 0:
        return Baseline(previous, _("the previous advice"), lately)
    years, mean = recent_catch(catch)
    return Baseline(mean, _("the mean catch of {years}", years=spans(years)), lately)


def largest_change(entry: float | str) -> float:
    """As a share."""
    return {AUTO: USUAL_RISE, NONE: math.inf}[entry] if isinstance(entry, str) else entry / 100


def at_once(catch: Floats | float, lately: Floats) -> Floats:
    """How far a recovered stock may return in one year: never beyond what it has lately given."""
    return np.asarray(np.minimum(_SHARE_AT_ONCE * catch, lately.max(axis=0)))


def unlimited(ruling: Ruling) -> float:
    return rounded_down(ruling.catch, steady_digits(ruling.catch, ruling.error))


def advised(
    ruling: Ruling, baseline: Baseline, grade: Grade, rule: Settings, unit: str
) -> tuple[float, list[str]]:
    """The advised catch, and a sentence on each limit that bears on it."""
    rise, cut = largest_change(rule["largest_rise"]), rule["largest_cut"]
    alone = unlimited(ruling)
    remarks = []
    if grade.mark == "doubtful" and alone > baseline.value:
        if not rule["rise_if_doubtful"] and not baseline.value and ruling.has_recovered:
            # A closure gives no new data, so it would stay doubtful and closed for ever.
            text = _(
                "The rule alone gives {catch}. The assessment is doubtful, but the stock is above "
                "its trigger, so the closed fishery reopens with at most a quarter of that.",
                catch=amount(alone, unit),
            )
            usual = baseline.lately if baseline.lately.any() else np.array([alone])
            return rounded_down(float(at_once(alone, usual)) / 2), [text]
        if not rule["rise_if_doubtful"]:
            text = _(
                "The rule alone gives {catch}. A doubtful assessment allows no rise, so the "
                "advice is held at {baseline} ({value}).",
                catch=amount(alone, unit),
                baseline=baseline.words,
                value=amount(baseline.value, unit),
            )
            return rounded_down(baseline.value), [text]
        remarks.append(
            _("A doubtful assessment usually allows no rise. The analyst has overridden that.")
        )
    if baseline.value and alone > (most := baseline.value * (1 + rise)):
        is_cut_back = rule["largest_rise"] == AUTO and rule["previous_advice"] != NONE
        may_return = is_cut_back and ruling.has_recovered and grade.mark == "sound"
        if may_return and (returned := float(at_once(alone, baseline.lately))) > most:
            text = _(
                "The rule alone gives {catch}. The stock is above its trigger, so the advice "
                "returns at once to half of that, but to no more than was caught in one of the "
                "last ten years. It may then rise by {limit} a year.",
                catch=amount(alone, unit),
                limit=percent(rise),
            )
            return rounded_down(returned), [text]
        text = _(
            "The rule alone gives {catch}. The advice is held to a rise of {limit} above "
            "{baseline} ({value}).",
            limit=percent(rise),
            catch=amount(alone, unit),
            baseline=baseline.words,
            value=amount(baseline.value, unit),
        )
        return rounded_down(most), [text, *remarks]
    if cut != NONE and alone < (least := baseline.value * (1 - cut / 100)):
        if not ruling.is_above_trigger:
            return alone, [
                _("The limit on cuts does not apply, because the stock is below its trigger.")
            ]
        if least <= ruling.ceiling:
            text = _(
                "The rule alone gives {catch}. The advice is held to a cut of {limit} from "
                "{baseline} ({value}).",
                limit=percent(cut / 100),
                catch=amount(alone, unit),
                baseline=baseline.words,
                value=amount(baseline.value, unit),
            )
            return rounded_down(least), [text]
        return alone, [
            _(
                "The limit on cuts does not apply, because that catch would take the stock below "
                "its limit."
            )
        ]
    return alone, remarks


def headline(catch: float, year: int, baseline: Baseline, ruling: Ruling, unit: str) -> str:
    """The catch, its year, the change from now, and the rule."""
    if not catch:
        return _("There should be no catch in {year}, by {rule}.", year=year, rule=ruling.name)
    if math.isnan(change := baseline.change(catch)):
        return _(
            "The catch in {year} should be no more than {catch}, after years with none, by {rule}.",
            year=year,
            catch=amount(catch, unit),
            rule=ruling.name,
        )
    # Rounding down alone takes off up to 1%.
    if -0.01 < change < 0.005:
        return _(
            "The catch in {year} should be no more than {catch}, about the same as {baseline}, by "
            "{rule}.",
            year=year,
            catch=amount(catch, unit),
            baseline=baseline.words,
            rule=ruling.name,
        )
    if change > 0:
        return _(
            "The catch in {year} should be no more than {catch}, which is {change} above "
            "{baseline}, by {rule}.",
            change=percent(change),
            year=year,
            catch=amount(catch, unit),
            baseline=baseline.words,
            rule=ruling.name,
        )
    return _(
        "The catch in {year} should be no more than {catch}, which is {change} below {baseline}, "
        "by {rule}.",
        change=percent(-change),
        year=year,
        catch=amount(catch, unit),
        baseline=baseline.words,
        rule=ruling.name,
    )
