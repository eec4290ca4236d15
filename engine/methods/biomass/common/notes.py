"""Warnings about a fitted stock that apply to both methods."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from engine.core.errors import Place
from engine.core.result import Estimate, Note
from engine.methods.biomass.common.fit import Assessment
from engine.text.message import _
from engine.text.wording import figure, listed, percent

# The upper end of MSY's interval over the lower.
WIDE_RATIO, USELESS_RATIO = 3, 10
TOO_LITTLE_CONTRAST = _("The data have too little contrast to give MSY.")

# Our choices, except that 1.5 is the top of r for a high resilience in Froese and others (2017),
# “Estimating fisheries reference points from catch and resilience”.
_WIDE_STATUS = 4
_COLLAPSED = 0.1
_FASTEST_USUAL_R = 1.5
_LARGE_RESIDUAL = 0.5
_FEWEST_COMPARED = 8
_OPPOSED = -0.5


def wide_status_notes(status: Estimate) -> Iterator[Note]:
    if status.high > _WIDE_STATUS * status.low:
        text = _(
            "The stock's present size is poorly known: B/Bmsy may be anything from {interval}. "
            "Base advice on the lower end.",
            interval=status.shown_interval(2),
        )
        yield Note("warning", "status-uncertain", text, Place(chart="relative_biomass"))


def fit_notes(assessment: Assessment) -> Iterator[Note]:
    depletion = assessment.spread(lambda stocks: stocks.biomass[-1] / stocks.curve.capacity).value
    if depletion < _COLLAPSED:
        text = _(
            "The stock is down to {depletion} of its unfished size. The model lets so small a "
            "stock regrow at its fastest, which real ones often fail to do.",
            depletion=percent(depletion, 1),
        )
        yield Note("warning", "near-collapse", text, Place(chart="relative_biomass"))
    if (r := assessment.spread(lambda stocks: 2 * stocks.curve.fmsy).value) > _FASTEST_USUAL_R:
        text = _(
            "By this fit, the stock can sustain an F of {r} a year, which only the shortest-lived "
            "species can. If this is not one, biomass is understated and recovery will be slower "
            "than projected.",
            r=figure(r / 2, 2),
        )
        yield Note("warning", "growth-rate-high", text)
    yield from index_notes(assessment)


def index_notes(assessment: Assessment) -> Iterator[Note]:
    indices = assessment.series.indices
    spread = np.sqrt(np.nanmean(assessment.residuals**2, axis=1))
    if poor := [indices[number].label for number in np.flatnonzero(spread > _LARGE_RESIDUAL)]:
        text = _(
            "The model follows {poor} poorly, typically missing by a factor of {spread}. Look for "
            "a mistyped value or a change of gear, and see whether the answer holds without it.",
            poor=listed(poor),
            spread=figure(np.exp(spread.max()), 2),
        )
        yield Note("warning", "poor-fit", text, Place(chart="residuals"))
    opposed = []
    for one, other in combinations(indices, 2):
        both = one.seen & other.seen
        logs = np.log([one.values[both], other.values[both]])
        if both.sum() >= _FEWEST_COMPARED and np.corrcoef(logs)[0, 1] < _OPPOSED:
            opposed.append(_("{label} against {other}", label=one.label, other=other.label))
    if opposed:
        text = _(
            "Some indices move in opposite directions: {opposed}. They cannot all track the "
            "stock, and the fit is a compromise. Fit them one at a time.",
            opposed=listed(opposed, most=3),
        )
        yield Note("warning", "indices-conflict", text, Place(chart="residuals"))
