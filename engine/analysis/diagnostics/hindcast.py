"""Does the model forecast next year's index better than "no change" does?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis.diagnostics.findings import Findings, Peels, by_source, source_labels
from engine.analysis.diagnostics.retrospective import FEWEST_PEELS
from engine.analysis.diagnostics.statistics import mase
from engine.core.chart import Axis, Chart, Line, Points
from engine.core.errors import Place
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.stock import IndexFit, Stock
from engine.text.message import _
from engine.text.wording import joined, labelled, listed, titled


@dataclass(frozen=True)
class Forecast:
    """`previous` is the last value seen before the year, which is the no-change forecast."""

    year: int
    part: str
    observed: float
    predicted: float
    previous: float


def forecasts(index: IndexFit, peels: Peels) -> Iterator[Forecast]:
    seen = index.observed > 0
    for last_year, peel in peels.items():
        earlier = index.observed[seen & (index.years <= last_year)]
        observed = index.observed[seen & (index.years == last_year + 1)]
        for twin in peel.indices if isinstance(peel, Stock) else ():
            if (twin.source, twin.part) == (index.source, index.part):
                predicted = twin.predicted[(twin.years == last_year + 1) & (twin.predicted >= 0)]
                if len(earlier) and len(observed) and len(predicted):
                    yield Forecast(
                        last_year + 1, index.part, observed[0], predicted[0], earlier[-1]
                    )


def hindcast(full: Stock, peels: Peels) -> Findings:
    made = {
        source: [one for index in parts for one in forecasts(index, peels)]
        for source, parts in by_source(full).items()
    }
    judged = {
        s: ones for s, ones in made.items() if len({one.year for one in ones}) >= FEWEST_PEELS
    }
    if not judged:
        text = _(
            "Forecast skill: not judged. It needs a method that forecasts, and an index with "
            "values in at least {fewest_peels} of the last years.",
            fewest_peels=FEWEST_PEELS,
        )
        return Findings((Note("info", "hindcast-untested", text),))
    scores, labels = {source: _score(ones) for source, ones in judged.items()}, source_labels(full)
    columns = (
        ResultColumn.of("index", _("Index"), [labels[source] for source in made]),
        ResultColumn.of("forecasts", _("Forecasts"), map(len, made.values())),
        ResultColumn.rounded("mase", _("MASE"), [scores.get(source, np.nan) for source in made], 2),
    )
    caption = _("Below 1, the model forecasts the index better than “no change” does.")
    return Findings(
        tuple(_verdicts(scores, labels)),
        (ResultTable("hindcast", _("Forecast skill"), columns, caption),),
        tuple(
            _chart(number, labels[source], ones, scores[source])
            for number, (source, ones) in enumerate(judged.items())
        ),
    )


def _score(made: Sequence[Forecast]) -> float:
    return mase(*np.array([(one.observed, one.predicted, one.previous) for one in made]).T)


def _verdicts(scores: dict[str, float], labels: dict[str, str]) -> Iterator[Note]:
    def named(passing: bool) -> str:
        chosen = {source: score for source, score in scores.items() if (score < 1) == passing}
        return listed(titled(labels[source], _mase(score)) for source, score in chosen.items())

    place = Place(chart="hindcast_0")
    if good := named(passing=True):
        text = _(
            "Forecast skill: the model forecasts {good} better than “no change” does.", good=good
        )
        yield Note("passed", "hindcast", text, place)
    if poor := named(passing=False):
        text = _(
            "Forecast skill: the model forecasts {poor} no better than “no change” does. Put "
            "little weight on its forecast of the next year or two.",
            poor=poor,
        )
        yield Note("warning", "hindcast", text, place)


def _mase(score: float) -> str:
    return _("MASE {score:.2f}", score=min(score, 99))


def _chart(number: int, source: str, made: Sequence[Forecast], score: float) -> Chart:
    years = np.array([one.year for one in made])
    observed = np.array([one.observed for one in made])
    names = tuple(joined(" ", (str(one.year), one.part)) for one in made)
    by_model, unchanged = np.array([(one.predicted, one.previous) for one in made]).T / observed
    ends = np.array([years.min() - 0.5, years.max() + 0.5])
    return Chart(
        f"hindcast_{number}",
        labelled(source, _mase(score)),
        Axis(_("Year forecast"), scale="whole"),
        Axis(_("Forecast ÷ observed"), scale="log"),
        (
            Line(ends, np.ones(2), _("Exactly right"), "muted", "dashed"),
            Points(years - 0.08, by_model, _("Model"), 0, names=names),
            Points(years + 0.08, unchanged, _("No change"), 1, "ring", names=names),
        ),
        _(
            "Each forecast was made a year ahead. The model's dots should lie nearer to 1 than "
            "the rings."
        ),
        "forecast-skill",
    )
