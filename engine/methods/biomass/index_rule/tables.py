"""The summary, estimates and tables of an index rule."""

import math

from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.biomass.index_rule.data import Record
from engine.methods.biomass.index_rule.model import (
    CAUTIOUS,
    EARLIER_YEARS,
    LARGEST_CUT,
    LARGEST_RISE,
    LATEST_YEARS,
    Terms,
)
from engine.text.message import _
from engine.text.wording import amount, percent, sentences


def estimates_of(record: Record, terms: Terms, advised: float) -> tuple[Estimate, ...]:
    unit, last = record.unit, record.last_index_year
    found = (
        Estimate("advised_catch", _("Advised catch"), advised, unit, headline=True),
        Estimate(
            "reference_catch", _("Previous advice or recent catch, A"), terms.reference_catch, unit
        ),
        Estimate(
            "index_ratio", _("Index ratio, r"), terms.index_ratio, headline=terms.rule != "chr"
        ),
        Estimate("length_ratio", _("Length ratio, f"), terms.length_ratio),
        Estimate("harvest_rate", _("Target harvest rate, H"), terms.harvest_rate),
        Estimate(
            "index_last", _("Index in {last}, I", last=last), terms.latest_index, record.index_unit
        ),
        Estimate("trigger", _("Trigger"), terms.trigger, record.index_unit),
        Estimate("safeguard", _("Safeguard, b"), terms.safeguard, headline=True),
        Estimate("multiplier", _("Multiplier, m"), terms.multiplier),
        Estimate("uncapped", _("Catch before the limits on change"), terms.uncapped, unit),
        Estimate("last_index_year", _("Last year of the index"), last, whole=True),
    )
    return tuple(one for one in found if not math.isnan(one.value))


def years_table(record: Record) -> ResultTable:
    columns = [
        ResultColumn.years(record.years),
        ResultColumn.of("catch", _("Catch"), record.catch, record.unit),
        ResultColumn.of("index", _("Index"), record.index, record.index_unit),
    ]
    if len(record.scaled) > 1:
        columns += [
            ResultColumn.of(f"scaled_{name}", _("{name}, scaled", name=name), values)
            for name, values in record.scaled.items()
        ]
    return ResultTable("years", _("The catch and the index by year"), tuple(columns))


def summary(record: Record, terms: Terms, advised: float) -> str:
    return sentences(
        _(
            "The {rule} rule advises a catch of at most {catch}.",
            rule=terms.rule,
            catch=amount(advised, record.unit),
        ),
        *reasoning(record, terms),
    )


def reasoning(record: Record, terms: Terms) -> list[str]:
    last, change = record.last_index_year, terms.index_ratio - 1
    latest, earlier = (
        f"{last - LATEST_YEARS + 1}–{last}",
        f"{last - LATEST_YEARS - EARLIER_YEARS + 1}–{last - LATEST_YEARS}",
    )
    words = []
    if terms.rule != "chr" and change >= 0:
        words.append(
            _(
                "The index in {latest} was {change} higher than in {earlier}.",
                latest=latest,
                change=percent(change),
                earlier=earlier,
            )
        )
    elif terms.rule != "chr":
        words.append(
            _(
                "The index in {latest} was {change} lower than in {earlier}.",
                latest=latest,
                change=percent(-change),
                earlier=earlier,
            )
        )
    if terms.rule == "rb" and terms.multiplier == CAUTIOUS:
        words.append(
            _("With nothing else known of the stock, the rule halves the catch as a precaution.")
        )
    if terms.safeguard < 1:
        words.append(
            _(
                "In {last} it was at {share} of its trigger, so the catch is cut further, with no "
                "limit.",
                last=last,
                share=percent(terms.safeguard),
            )
        )
    elif terms.advice > terms.uncapped:
        words.append(
            _(
                "The cut is limited to {limit}, since the index is above its trigger.",
                limit=percent(LARGEST_CUT),
            )
        )
    elif terms.advice < terms.uncapped:
        words.append(_("The rise is limited to {limit}.", limit=percent(LARGEST_RISE)))
    return words
