"""How far either regression can be trusted, in words."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.result import Note, Result
from engine.methods.regression.common.data import Series, catch_rates
from engine.methods.regression.common.model import CatchCurve, evenly, interval, regress_in_reverse
from engine.text.message import _, plural
from engine.text.wording import amount, figure, joined, sentences, spans

TRY_PRODUCTION = _("Try the Production method, which fits the same table.")
# All our choices. A growth rate of 5 is over three times that of the most resilient fish.
_WIDE_RATIO = 4
_STRAY_RATIO = 3
_INFLATED_RATIO = 1.5
_FASTEST_CREDIBLE_R = 5


def without_advice(result: Result, reason: str) -> Result:
    return result.in_doubt(sentences(_("This method cannot assess this stock."), reason), reason)


def judged(result: Result, series: Series, curve: CatchCurve, proviso: str = "") -> Result:
    """With the notes that both methods share, and without advice if the data cannot fix r.

    `proviso` says how `curve` differs from the estimates shown, if it does.
    """
    reverse = regress_in_reverse(series, evenly(series))
    strays, notes = tuple(stray_years(series)), (*result.notes, *_left_out(series))
    if result.no_advice:
        return replace(result, notes=(*strays, *notes))
    if cause := _why_undetermined(curve, reverse):
        text = sentences(
            _(
                "The data do not show how fast the stock grows: {cause}. Its size is then unknown "
                "and its yield doubtful, so no advice can rest on this fit.",
                cause=cause,
            ),
            TRY_PRODUCTION,
        )
        result = replace(
            result, notes=(Note("serious", "weakly-determined", text), *strays, *notes)
        )
        return without_advice(result, _("The data do not show how fast it grows."))
    return replace(
        result, notes=(*strays, *_doubts(result, series, curve, reverse, proviso), *notes)
    )


def _why_undetermined(curve: CatchCurve, reverse: CatchCurve) -> str:
    if curve.r[0] > _FASTEST_CREDIBLE_R:
        return _("no fish has a growth rate of {r} a year", r=figure(curve.r[0]))
    if math.isinf(interval(curve.within_limits().r)[1]):
        return _("the interval of the growth rate has no upper limit")
    if not reverse.is_possible[0]:
        return _("with its two variables exchanged, the regression gives a stock that cannot exist")
    return ""


def _doubts(
    result: Result, series: Series, curve: CatchCurve, reverse: CatchCurve, proviso: str
) -> Iterator[Note]:
    parameters = [result.estimate(name) for name in ("r", "q", "K")]
    if curve.r[0] > _INFLATED_RATIO * reverse.r[0]:
        msy = amount(reverse.msy[0], series.catch_unit)
        text = sentences(
            _(
                "The growth rate is probably too high, as noise in the catch rates inflates it. "
                "With its two variables exchanged, the regression gives {reversed} a year, not "
                "{r}, and an MSY of {msy}.",
                reversed=figure(reverse.r[0], 2),
                r=figure(curve.r[0], 2),
                msy=msy,
            ),
            proviso,
            _("The intervals include both results. Compare with the Production method."),
        )
        yield Note("warning", "growth-rate-high", text)
    elif loose := [one for one in parameters if one.high > _WIDE_RATIO * one.low]:
        ranges = joined(
            "; ",
            (
                _(
                    "{name} from {interval}",
                    name=one.name,
                    interval=one.shown_interval(),
                )
                for one in loose
            ),
        )
        text = sentences(
            _(
                "The data determine the estimates only loosely ({ranges}), so treat them as rough.",
                ranges=ranges,
            ),
            TRY_PRODUCTION,
        )
        yield Note("warning", "weakly-determined", text)


def stray_years(series: Series) -> Iterator[Note]:
    table = series.table
    logs = np.log(catch_rates(table)[0])
    # Each year is held against its two nearest: for the first, these are the second and third.
    nearest = np.array([np.append(logs[2], logs[:-1]), np.append(logs[1:], logs[-3])])
    jumps = (logs - nearest) / math.log(_STRAY_RATIO)
    if (stray := (jumps > 1).all(axis=0) | (jumps < -1).all(axis=0)).any():
        text = _(
            "The catch rate in {years} is over {stray_ratio} times, or under 1/{stray_ratio} of, "
            "that of the years beside it. One such year can decide the whole fit. Check its catch "
            "and effort for a typing error.",
            years=spans(table.years[stray]),
            stray_ratio=_STRAY_RATIO,
        )
        yield Note("warning", "outliers", text, table.place(stray))


def _left_out(series: Series) -> Iterator[Note]:
    years = series.table.years
    if lost := set(years[1:-1].tolist()) - set(series.years.tolist()):
        text = plural(
            "Each year of the regression needs the catch rates of the years beside it, so {lost} "
            "could not be fitted either. The fit uses {count:,} year.",
            "Each year of the regression needs the catch rates of the years beside it, so {lost} "
            "could not be fitted either. The fit uses {count:,} years.",
            len(series.inner),
            lost=spans(lost),
        )
        yield Note("info", "neighbours-left-out", text)
