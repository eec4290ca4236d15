"""A harvest rule in numbers, and the quota that it sets in every future at once.

It takes the same steps as the advice itself, in management/advice.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.core.operating import Demand, Observation, Rule, SurveyRule
from engine.management.advice.kinds import CONSTANT_CATCH, CONSTANT_F, F_KINDS, SURVEY_SHARE
from engine.management.advice.limits import at_once
from engine.management.trials.fishery import View
from engine.methods.biomass.index_rule.model import LATEST_YEARS, steadied

# For the imitated lengths: the usual M/K, and a first capture at half of L∞.
_M_OVER_K, _FIRST_CAPTURE = 1.5, 0.5


@dataclass(frozen=True)
class Procedure:
    """`level` is the target F, the catch, the survey's share, or an index rule's multiplier.

    A relative target or trigger is a multiple of Fmsy or Bmsy. An index rule's trigger is a value
    of the index, and its `factor` is chr's harvest rate or rfb's present length ratio. The limits
    on change are shares.
    """

    kind: str
    level: float
    trigger: float = 0.0
    floor: float = 0.0
    cap: float = math.inf
    largest_rise: float = math.inf
    largest_cut: float = math.inf
    has_relative_target: bool = False
    has_relative_trigger: bool = False
    factor: float = 1.0
    returns_at_once: bool = False


@dataclass(frozen=True)
class Yardsticks:
    """What a procedure's numbers come to for one true stock, by future.

    `fishing` and `biomass` are the units of its target and trigger, and `limit` is the limit as the
    assessment has it. `caution` multiplies the catch at F, as a percentile below 50 does.
    """

    fishing: Floats | float
    biomass: Floats | float
    limit: Floats | float
    caution: float
    closes_below_limit: bool
    usual_target: Floats | float
    last_fishing: Floats | float
    has_previous_advice: bool


def rule_of(procedure: Procedure, sticks: Yardsticks) -> Rule:
    def rule(time: int, seen: Observation) -> Demand:
        assert isinstance(seen, View)
        catch, ceiling, is_above = _unlimited(procedure, sticks, time, seen)
        catch = np.clip(catch, np.minimum(procedure.floor, ceiling), procedure.cap)
        if procedure.largest_rise < math.inf:
            most = (1 + procedure.largest_rise) * seen.baseline
            may_return = procedure.returns_at_once and (time > 0 or sticks.has_previous_advice)
            returned = at_once(catch, seen.catches) * is_above * may_return
            catch = np.where(most > 0, np.minimum(catch, np.maximum(most, returned)), catch)
        if procedure.largest_cut < math.inf:
            least = (1 - procedure.largest_cut) * seen.baseline
            catch = np.where(is_above & (catch < least) & (least <= ceiling), least, catch)
        return Demand("catch", catch)

    return rule


def _unlimited(
    procedure: Procedure, sticks: Yardsticks, time: int, seen: View
) -> tuple[Floats | float, Floats | float, Mask | bool]:
    """The catch, the most that keeps the stock at its limit, and where it is above its trigger."""
    if procedure.kind in F_KINDS:
        return _by_fishing(procedure, sticks, seen)
    if procedure.kind not in (CONSTANT_CATCH, SURVEY_SHARE):
        return _by_index(procedure, sticks, seen)
    catch: Floats | float = procedure.level
    if procedure.kind == SURVEY_SHARE:
        catch = SurveyRule(procedure.floor, procedure.cap, 1).at(procedure.level)(time, seen).level
    # The assessment is costly, and only a limit on cuts needs it.
    has_cut = procedure.largest_cut < math.inf
    return catch, math.inf, has_cut and seen.assess().biomass >= procedure.trigger * sticks.biomass


def _by_fishing(
    procedure: Procedure, sticks: Yardsticks, seen: View
) -> tuple[Floats, Floats | float, Mask]:
    outlook, target = seen.assess(), procedure.level * sticks.fishing
    biomass = outlook.biomass
    ratio = biomass / (procedure.trigger * sticks.biomass)
    if procedure.kind == CONSTANT_F:
        return sticks.caution * outlook.fished_at(target)[0], math.inf, ratio >= 1
    catch, left = outlook.fished_at(target * np.minimum(ratio, 1))
    ceiling: Floats | float = math.inf
    if (left < sticks.limit).any() or procedure.floor or procedure.largest_cut < math.inf:
        # What is left falls nearly in a straight line with the catch.
        unfished = outlook.fished_at(0.0)[1]
        ceiling = catch * (unfished - sticks.limit).clip(0) / (unfished - left).clip(1e-300)
    if not sticks.closes_below_limit:
        return np.minimum(sticks.caution * catch, ceiling), ceiling, ratio >= 1
    is_open = biomass >= sticks.limit
    return is_open * sticks.caution * catch, np.where(is_open, ceiling, 0), ratio >= 1


def _by_index(procedure: Procedure, sticks: Yardsticks, seen: View) -> tuple[Floats, float, Mask]:
    safeguard = np.minimum(seen.index[-1] / procedure.trigger, 1)
    if procedure.kind == "chr":
        base = seen.index[-1] * procedure.factor
    else:
        latest, earlier = (
            np.nanmean(part, axis=0) for part in np.split(seen.index, [-LATEST_YEARS])[::-1]
        )
        base = seen.baseline * latest / earlier.clip(1e-300)
    if procedure.kind == "rfb":
        now, then = (
            _mean_length(one / sticks.usual_target) for one in (seen.fishing, sticks.last_fishing)
        )
        base = base * procedure.factor * now / then
    catch = steadied(base * safeguard * procedure.level, seen.baseline, safeguard)
    return catch, math.inf, safeguard == 1


def _mean_length(f_over_m: Floats | float) -> Floats | float:
    """Beverton and Holt's L̄/L∞ = (Z·Lc/L∞ + K)/(Z + K), with the usual target standing for M."""
    z_over_k = _M_OVER_K * (1 + f_over_m)
    return (z_over_k * _FIRST_CAPTURE + 1) / (z_over_k + 1)
