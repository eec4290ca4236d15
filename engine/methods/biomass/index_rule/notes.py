"""What the user should know of an index rule's advice."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.core.settings import AUTO, Settings
from engine.methods.biomass.index_rule.data import Record
from engine.methods.biomass.index_rule.model import (
    CHR_GROWTH,
    EARLIER_YEARS,
    LATEST_YEARS,
    RFB_GROWTH,
    Terms,
)
from engine.methods.common.biology import UNKNOWN
from engine.text.message import _
from engine.text.wording import amount, figure, quoted, spans

# Our choices: the ratio at which runs disagree, and the two years for which the advice is meant.
_FAR_APART, _LONGEST_UNWATCHED = 1.5, 2
# Our choice: no index varies this much, so a trigger beyond it is in another unit.
_OFF_THE_SCALE = 30


def notes_of(record: Record, terms: Terms, settings: Settings) -> Iterator[Note]:
    yield from _index_notes(record, terms)
    yield from _combination_notes(record)
    if max(terms.reference_catch, terms.recent_catch) > _FAR_APART * min(
        terms.reference_catch, terms.recent_catch
    ):
        text = _(
            "The previous advice of {advice} is far from the recent catch of {catch}. The index "
            "has responded to the catch, so the rule should start from that. Check the advice's "
            "unit, or clear it.",
            advice=amount(terms.reference_catch, record.unit),
            catch=amount(terms.recent_catch, record.unit),
        )
        yield Note("warning", "advice-not-followed", text, Place(setting="previous_advice"))
    growth = settings["growth_k"]
    if growth != UNKNOWN and growth >= (RFB_GROWTH if terms.rule == "rfb" else CHR_GROWTH):
        text = _(
            "The {rule} rule was not designed for a fish that grows as fast as this, with K = "
            "{growth}. The stock may change faster than the rule can follow.",
            rule=terms.rule,
            growth=figure(growth, 2),
        )
        yield Note("warning", "growth-too-fast", text, Place(setting="growth_k"))
    if (
        not 1 / _OFF_THE_SCALE < terms.trigger / np.nanmean(record.index) < _OFF_THE_SCALE
        and settings["trigger"] != AUTO
    ):
        text = _(
            "The trigger of {trigger} is far off the scale of the index, whose mean is {mean}. "
            "Check its unit.",
            trigger=figure(terms.trigger),
            mean=figure(np.nanmean(record.index)),
        )
        yield Note("serious", "trigger-off-scale", text, Place(setting="trigger"))
    if terms.rule == "rb":
        text = _(
            "The rb rule cuts the catch each time that it is used, unless the index doubles. It "
            "is a last resort. A length ratio allows the gentler rfb rule."
        )
        yield Note("info", "last-resort", text, Place(setting="length_ratio"))
    if settings["trigger"] == AUTO and settings["trigger_until"] != AUTO:
        text = _(
            "The trigger stays as it was fixed from the index up to {year}.",
            year=settings["trigger_until"],
        )
        yield Note("info", "trigger-kept", text, Place(setting="trigger_until"))


def _index_notes(record: Record, terms: Terms) -> Iterator[Note]:
    last = record.last_index_year
    if (age := record.last_catch_year - last) > 0:
        level: Level = "serious" if age > _LONGEST_UNWATCHED else "warning"
        text = _(
            "There is no index after {last}, so the rule does not see what has happened since.",
            last=last,
        )
        yield Note(level, "no-recent-index", text, Place(chart="index"))
    wanted = range(last - LATEST_YEARS - EARLIER_YEARS + 1, last + 1)
    lacking = set(wanted) - set(record.years[np.isfinite(record.index)].tolist())
    if lacking and terms.rule != "chr":
        text = _(
            "The index has no value in {years}, so its trend rests on fewer than five years.",
            years=spans(lacking),
        )
        yield Note("warning", "index-gaps", text, Place(chart="index"))


def _combination_notes(record: Record) -> Iterator[Note]:
    if record.unlinked:
        text = _(
            "These indices are not used, because they share no year with the latest ones: {names}.",
            names=quoted(record.unlinked),
        )
        yield Note("warning", "indices-unlinked", text, Place(setting="indices"))
    if len(record.scaled) < 2:
        return
    text = _(
        "The index is the yearly mean of {names}, with equal weights. Each is first scaled to the "
        "others over the years that it covers. The unit is that of the first.",
        names=quoted(record.scaled, most=20),
    )
    yield Note("info", "indices-combined", text, Place(chart="index"))
    split = record.last_index_year - LATEST_YEARS
    trends = []
    for values in record.scaled.values():
        earlier, latest = (
            record.between(values, *years)
            for years in ((split - EARLIER_YEARS + 1, split), (split + 1, split + LATEST_YEARS))
        )
        if len(latest) and (earlier > 0).any():
            trends.append(latest.mean() / earlier.mean())
    if trends and min(trends) < 1 < max(trends) and max(trends) > _FAR_APART * min(trends):
        text = _(
            "The indices disagree on the recent trend: their ratios run from {low} to {high}. The "
            "advice follows their mean. Keep only those that follow the whole stock.",
            low=figure(min(trends), 2),
            high=figure(max(trends), 2),
        )
        yield Note("warning", "indices-conflict", text, Place(chart="index"))
