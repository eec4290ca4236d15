"""Warnings that hold for any cohort method's estimate of the stock."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import HIGHEST_MEAN_F
from engine.methods.age.common.model.population import Population, totals
from engine.methods.age.common.model.recruitment import Recruitment
from engine.text.message import _
from engine.text.wording import amount, percent, sentences, spans

# Our choices. An age is lightly fished below this share of the highest F, and a note needs a large
# share of the spawners at such ages, or of the fish without a weight.
_YEARS_SEARCHED = 3
_LIGHTLY_FISHED = 0.2
_LARGE_SHARE = 1 / 3
_WEIGHTLESS_SHARE = 0.02


def stock_notes(
    data: CohortData, population: Population, recruitment: Recruitment | None
) -> Iterator[Note]:
    yield from _unseen_spawners(data, population)
    yield from _weightless(data, population)
    if recruitment:
        yield from _low_stock(data, totals(data, population).ssb, recruitment)


def _low_stock(data: CohortData, ssb: Floats, recruitment: Recruitment) -> Iterator[Note]:
    # The breakpoint lies at the lowest stock unless the data show one.
    has_breakpoint = recruitment.breakpoint > recruitment.spawners.min()
    if not has_breakpoint and ssb[-1] == ssb.min():
        text = _(
            "The stock is at its lowest on record, so its recruitment at this size is not known. "
            "Forecasts take recruitment to fall in proportion to the stock, and this size is the "
            "estimated limit."
        )
        yield Note("warning", "lowest-on-record", text, Place(chart="stock_recruit"))
    elif has_breakpoint and ssb[-1] < recruitment.breakpoint:
        text = _(
            "The stock is below {breakpoint}, under which recruitment has been poorer. That is "
            "the estimated limit of the harvest rule. The constant catches guard only against a "
            "new record low.",
            breakpoint=amount(recruitment.breakpoint, data.biomass_unit),
        )
        yield Note("warning", "below-recruitment-bend", text, Place(chart="stock_recruit"))


def _unseen_spawners(data: CohortData, population: Population) -> Iterator[Note]:
    """Old fish that no survey sees and the fishery hardly takes may exist only in the model."""
    seen = [np.isfinite(one.index).any(axis=0) for one in data.surveys if one.kind == "numbers"]
    if not seen:
        return
    oldest = data.ages[np.any(seen, axis=0)].max()
    fishing = population.fishing[-_YEARS_SEARCHED:]
    is_light = fishing < _LIGHTLY_FISHED * fishing[:, data.fbar_columns].max(axis=1, keepdims=True)
    spawners = (population.numbers * data.stock_weight * data.maturity)[-_YEARS_SEARCHED:]
    shares = (spawners * (is_light & (data.ages > oldest))).sum(axis=1) / spawners.sum(axis=1)
    if (large := np.flatnonzero(shares > _LARGE_SHARE)).size:
        level: Level = "serious" if shares[-1] > _LARGE_SHARE else "warning"
        text = _(
            "In {year}, {share} of the stock ({spawner_label}) is fish older than {oldest}, which "
            "no survey sees and the fishery hardly catches. They may not exist, so the stock may "
            "be far smaller than shown. Try a younger plus group.",
            year=data.years[-len(shares) + large[-1]],
            share=percent(shares[large[-1]]),
            spawner_label=data.spawner_label,
            oldest=oldest,
        )
        yield Note(level, "unseen-spawners", text, Place(setting="plus_group"))


def _weightless(data: CohortData, population: Population) -> Iterator[Note]:
    fish = {
        "stock_weight": population.numbers * data.maturity * data.has_maturity,
        "catch_weight": np.nan_to_num(data.catch),
    }
    for table, numbers in fish.items():
        weightless = (numbers * (getattr(data, table) == 0)).sum(axis=1)
        if (years := weightless > _WEIGHTLESS_SHARE * numbers.sum(axis=1)).any():
            when = spans(data.years[years], most=4)
            text = sentences(
                _(
                    "Some of the spawners in {when} have a weight of 0, so their total weight is "
                    "too low there.",
                    when=when,
                )
                if table == "stock_weight"
                else _(
                    "Some of the fish caught in {when} have a weight of 0, so their total weight "
                    "is too low there.",
                    when=when,
                ),
                _("Enter their weights."),
            )
            yield Note("warning", "zero-weights", text, Place(table))


def reference_notes(data: CohortData, levels: Mapping[str, float]) -> Iterator[Note]:

    reasons = {
        "f_max": _(
            "There is no Fmax: yield per recruit does not peak at any mean F up to "
            "{highest_mean_f:.0f}. That does not make hard fishing safe, since it takes no "
            "account of spawners.",
            highest_mean_f=HIGHEST_MEAN_F,
        ),
        "f_0_1": _(
            "There is no F0.1: yield per recruit does not level off at any mean F up to "
            "{highest_mean_f:.0f}.",
            highest_mean_f=HIGHEST_MEAN_F,
        ),
        "f_40": _(
            "There is no F40%: more than 40% of spawners per recruit are left at any mean F up to "
            "{highest_mean_f:.0f}, since the fish spawn before they are caught.",
            highest_mean_f=HIGHEST_MEAN_F,
        ),
    }
    for name, level in levels.items():
        if not np.isfinite(level):
            code = f"no-{name.replace('_', '-')}"
            yield Note("info", code, reasons[name], Place(chart="yield_per_recruit"))
    if not data.plus_group:
        text = _(
            "With no plus group, reference points and projections count no fish older than "
            "{ages}. If many would live longer, the reference levels of F are too high.",
            ages=data.ages[-1],
        )
        yield Note("info", "no-older-fish", text, Place(setting="plus_group"))
