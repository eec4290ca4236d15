"""What the user should know of a varying-capacity fit."""

from collections.abc import Iterator, Mapping

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.result import Estimate, Note
from engine.methods.regression.common.data import Series
from engine.methods.regression.common.model import CatchCurve
from engine.methods.regression.common.notes import TRY_PRODUCTION
from engine.text.message import _
from engine.text.wording import amount, figure, in_full, sentences, spans


def fit_notes(
    series: Series, capacity: Floats, fishing: Floats, estimates: Mapping[str, Estimate]
) -> Iterator[Note]:
    if (negative := capacity <= 0).any():
        text = sentences(
            _(
                "The carrying capacity is negative in {years}: the effort was more than the "
                "fitted stock could sustain. No advice can rest on this fit. Check the effort.",
                years=spans(series.years[negative]),
            ),
            TRY_PRODUCTION,
        )
        yield Note("serious", "negative-estimate", text, series.table.place(series.inner[negative]))
        return
    quadratic, line = (
        amount(estimates[name].value, series.catch_unit) for name in ("K_virgin", "K_virgin_linear")
    )
    text = _(
        "The capacity with no fishing is a long extrapolation, since fishing mortality was never "
        "below {fishing}. A quadratic gives {quadratic} and a straight line {line}. Do not base a "
        "quota on it.",
        fishing=figure(fishing.min(), 2),
        quadratic=quadratic,
        line=line,
    )
    yield Note("warning", "virgin-extrapolated", text, Place(chart="virgin"))


def delta_notes(curve: CatchCurve, converted: CatchCurve, delta: float) -> Iterator[Note]:
    if delta != 1:
        text = _(
            "δ = {delta} is your assumption: every δ fits the data equally well. It makes MSY {r} "
            "times what it is with δ = 1. Use 1 unless you have evidence from outside these data.",
            delta=in_full(delta),
            r=figure((converted.r[0] / curve.r[0]) ** 2),
        )
        yield Note("warning", "delta-assumed", text, Place(chart="msy_by_delta"))
