"""Do an index's residuals change sign as often as chance would have them?"""

from collections.abc import Iterator

import numpy as np

from engine.analysis.diagnostics.findings import Findings, by_source, source_labels
from engine.analysis.diagnostics.statistics import RunsTest, runs_test
from engine.core.chart import YEAR_AXIS, Axis, Bars, Chart
from engine.core.errors import Place
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.stock import IndexFit, Stock
from engine.text.message import _
from engine.text.wording import joined, listed

# The usual level for a statistical test.
_SIGNIFICANCE = 0.05
# With fewer residuals, hardly any order of signs is rare enough to fail.
_FEWEST_RESIDUALS = 8


def residual_runs(stock: Stock) -> Findings:
    tests = [(index, runs_test(index.observed - index.predicted)) for index in stock.indices]
    if not tests:
        return Findings()
    worst: dict[str, tuple[IndexFit, float]] = {}
    for source in by_source(stock):
        own = [(i, t) for i, t in tests if i.source == source and t.count >= _FEWEST_RESIDUALS]
        if own:
            index, test = min(own, key=lambda pair: pair[1].p_value)
            # A survey has a test for each age, and so as many chances to fail (Bonferroni).
            worst[source] = index, min(test.p_value * len(own), 1.0)
    untested = [label for source, label in source_labels(stock).items() if source not in worst]
    charts = (_chart(number, index) for number, (index, __) in enumerate(worst.values()))
    return Findings(tuple(_verdicts(worst, untested)), (_table(tests),), tuple(charts))


def _name(index: IndexFit) -> str:
    return joined(", ", (index.label, index.part))


def _verdicts(worst: dict[str, tuple[IndexFit, float]], untested: list[str]) -> Iterator[Note]:
    failing = [source for source, (__, p) in worst.items() if p < _SIGNIFICANCE]
    if passing := [source for source in worst if source not in failing]:
        text = _(
            "Residuals: there are no long runs above or below the fit for {names}.",
            names=listed(worst[source][0].label for source in passing),
        )
        yield Note(
            "passed", "runs-test", text, Place(chart=f"runs_{list(worst).index(passing[0])}")
        )
    if failing:
        text = _(
            "Residuals: {names} stayed above or below the fit for longer than chance allows. The "
            "model misses something, and its intervals may be too narrow. Check whether the gear, "
            "the area or the survey changed.",
            names=listed(worst[source][0].label for source in failing),
        )
        yield Note(
            "warning", "runs-test", text, Place(chart=f"runs_{list(worst).index(failing[0])}")
        )
    if untested:
        text = _(
            "Residuals: this check needs {fewest_residuals} years, so it was not made for "
            "{untested}.",
            fewest_residuals=_FEWEST_RESIDUALS,
            untested=listed(untested),
        )
        yield Note("info", "runs-untested", text)


def _table(tests: list[tuple[IndexFit, RunsTest]]) -> ResultTable:
    columns = (
        ResultColumn.of("index", _("Index"), [_name(index) for index, __ in tests]),
        ResultColumn.of("residuals", _("Residuals"), [test.count for __, test in tests]),
        ResultColumn.of("runs", _("Runs of one sign"), [test.runs for __, test in tests]),
        ResultColumn.rounded(
            "expected", _("Runs expected"), [test.expected for __, test in tests], 1
        ),
        ResultColumn.rounded("p", _("Chance of so few"), [test.p_value for __, test in tests], 3),
    )
    return ResultTable(
        "runs_test", _("Runs test"), columns, _("A chance below 0.05 points to a pattern.")
    )


def _chart(number: int, index: IndexFit) -> Chart:
    residuals = np.log(index.observed / index.predicted)
    seen = np.isfinite(residuals)
    return Chart(
        f"runs_{number}",
        _("Residuals of {name}", name=_name(index)),
        YEAR_AXIS,
        Axis(_("Log of observed over fitted")),
        (
            Bars(
                index.years[seen],
                np.where(residuals > 0, residuals, np.nan)[seen],
                _("Above the fit"),
            ),
            Bars(
                index.years[seen],
                np.where(residuals < 0, residuals, np.nan)[seen],
                _("Below the fit"),
                1,
            ),
        ),
        _("The colours should alternate at random. For a survey by age, this is the worst age."),
        "residuals",
    )
