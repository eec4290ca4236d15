"""The three rules, as in the technical guidelines of ICES.

    rb:  A·r·b·m        rfb:  A·r·f·b·m        chr:  I·H·b·m

While b is 1, the advice is held between 0.7·A and 1.2·A.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError
from engine.core.operating import TRIGGER_OVER_LIMIT
from engine.core.settings import AUTO, Settings
from engine.methods.biomass.index_rule.data import Record
from engine.methods.biomass.index_rule.settings import (
    LENGTH_RATIO,
    REFERENCE_YEARS,
    TRIGGER_UNTIL,
)
from engine.methods.common.biology import UNKNOWN
from engine.text.message import _
from engine.text.wording import spans

LATEST_YEARS, EARLIER_YEARS, CATCH_YEARS = 2, 3, 3
LARGEST_CUT, LARGEST_RISE = 0.3, 0.2
# The multiplier of rb and of chr.
CAUTIOUS = 0.5
# The growth rates K up to which rfb has its higher multiplier, rfb is meant, and chr is meant.
SLOW_GROWTH, RFB_GROWTH, CHR_GROWTH = 0.2, 0.32, 0.45


@dataclass(frozen=True)
class Terms:
    """The parts of a rule. Those that it does not use are NaN."""

    rule: str
    reference_catch: float
    recent_catch: float
    latest_mean: float
    earlier_mean: float
    length_ratio: float
    latest_index: float
    trigger: float
    harvest_rate: float
    multiplier: float

    @property
    def index_ratio(self) -> float:
        return self.latest_mean / self.earlier_mean

    @property
    def safeguard(self) -> float:
        return min(1.0, self.latest_index / self.trigger)

    @property
    def uncapped(self) -> float:
        if self.rule == "chr":
            base = self.latest_index * self.harvest_rate
        else:
            base = (
                self.reference_catch
                * self.index_ratio
                * (self.length_ratio if self.rule == "rfb" else 1)
            )
        return base * self.safeguard * self.multiplier

    @property
    def advice(self) -> float:
        return float(steadied(self.uncapped, self.reference_catch, self.safeguard))


def steadied(catch: Floats | float, reference: Floats | float, safeguard: Floats | float) -> Floats:
    held = np.clip(catch, (1 - LARGEST_CUT) * reference, (1 + LARGEST_RISE) * reference)
    return np.where((safeguard < 1) | (reference == 0), catch, held)


def terms_of(record: Record, settings: Settings) -> Terms:
    rule, last, growth = _rule(settings), record.last_index_year, settings["growth_k"]
    if rule == "rfb" and settings[LENGTH_RATIO.name] == UNKNOWN:
        raise LENGTH_RATIO.refusal(_("the rfb rule needs it. With no lengths, choose the rb rule"))
    latest = record.between(record.index, last - LATEST_YEARS + 1, last)
    first = last - LATEST_YEARS - EARLIER_YEARS + 1
    earlier = record.between(record.index, first, last - LATEST_YEARS)
    if rule != "chr" and not (earlier > 0).any():
        cause = _(
            "the index has no value above zero in {years}, so its trend to {last} is not known",
            years=spans(range(first, first + EARLIER_YEARS)),
            last=last,
        )
        raise InputError(record.table.problem(cause))
    recent = float(
        record.between(
            record.catch, record.last_catch_year - CATCH_YEARS + 1, record.last_catch_year
        ).mean()
    )
    previous = settings["previous_advice"]
    is_slow = growth != UNKNOWN and growth < SLOW_GROWTH
    usual = (0.95 if is_slow else 0.9) if rule == "rfb" else CAUTIOUS
    return Terms(
        rule=rule,
        # A rule that multiplies an advice of zero would close the fishery for ever.
        reference_catch=recent if previous in (AUTO, 0) else previous,
        recent_catch=recent,
        latest_mean=float(latest.mean()),
        earlier_mean=float(earlier.mean()) if (earlier > 0).any() else np.nan,
        length_ratio=settings[LENGTH_RATIO.name] if rule == "rfb" else np.nan,
        latest_index=float(latest[-1]),
        trigger=_trigger(record, settings),
        harvest_rate=_harvest_rate(record, settings) if rule == "chr" else np.nan,
        multiplier=usual if settings["multiplier"] == AUTO else settings["multiplier"],
    )


def _rule(settings: Settings) -> str:
    if settings["rule"] != AUTO:
        return str(settings["rule"])
    growth = settings["growth_k"]
    if growth != UNKNOWN and growth >= RFB_GROWTH:
        has_target = settings["harvest_rate"] != AUTO or settings[REFERENCE_YEARS.name] != UNKNOWN
        return "chr" if has_target else "rb"
    return "rb" if settings[LENGTH_RATIO.name] == UNKNOWN else "rfb"


def _trigger(record: Record, settings: Settings) -> float:
    if settings["trigger"] != AUTO:
        return float(settings["trigger"])
    until = settings[TRIGGER_UNTIL.name]
    values = record.between(record.index, 0, record.last_index_year if until == AUTO else until)
    if not (values > 0).any():
        raise TRIGGER_UNTIL.refusal(
            _("the index has no value above zero up to {until}", until=until)
        )
    return TRIGGER_OVER_LIMIT * float(values[values > 0].min())


def _harvest_rate(record: Record, settings: Settings) -> float:
    if settings["harvest_rate"] != AUTO:
        return float(settings["harvest_rate"])
    years = settings[REFERENCE_YEARS.name]
    if years == UNKNOWN:
        raise REFERENCE_YEARS.refusal(
            _(
                "the chr rule needs at least one year in which the length ratio was 1 or more, or "
                "a target harvest rate. With neither, choose another rule"
            )
        )
    if lacking := set(years) - set(record.years_with_a_rate.tolist()):
        raise REFERENCE_YEARS.refusal(
            _("the catch or the index is missing in {years}", years=spans(lacking))
        )
    return record.harvest_rate(years)
