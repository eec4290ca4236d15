"""Lays runs side by side, and says where they disagree."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.candidates import Candidate
from engine.analysis.comparison_charts import by_kind, common_years, comparison_charts, paths_of
from engine.analysis.grade import MARKS
from engine.analysis.notes import merged_notes
from engine.analysis.status import Status
from engine.core.chart import Chart
from engine.core.errors import Place
from engine.core.result import Estimate, Note, Result, ResultColumn, ResultTable, by_urgency
from engine.core.stock import Stock, Trajectory
from engine.text.message import _, plural
from engine.text.wording import (
    amount,
    between,
    chance,
    figure,
    joined,
    labelled,
    listed,
    percent,
    sentences,
    titled,
)

_TREND_YEARS = 5
# Our choices: a smaller trend, or a smaller ratio between runs, would seldom change the advice.
_CLEAR_TREND = 0.1
_SIZES_DIFFER, _YIELDS_DIFFER = 1.5, 1.25


def compare_runs(chosen: Sequence[Candidate]) -> Result | None:
    """Unusable runs are listed, but show no status and have no say in the verdict."""
    stocks = {one.title: one.run.result.stock for one in chosen if one.run.result.stock is not None}
    if not stocks:
        return None
    sound = [one for one in chosen if one.title in stocks and not one.obstacle]
    trusted = {one.title: stocks[one.title] for one in sound}
    disagreements = [*_disagreements(trusted), *_yield_disagreements(sound)]
    notes = [*disagreements, *_unsound(chosen), *_mixtures(trusted), *_untested(sound)]
    notes += merged_notes({one.title: carried(one) for one in sound})
    with np.errstate(all="ignore"):
        charts = (*comparison_charts(trusted), *_reference_charts(sound))
    return Result(
        summary=_summary(trusted, bool(disagreements)),
        tables=(
            _status_table([one for one in chosen if one.title in stocks]),
            _reference_table(sound),
        ),
        notes=by_urgency(notes),
        charts=charts,
    )


def carried(candidate: Candidate) -> list[Note]:
    """A run's warnings, without their places, which belong to its own tab."""
    return [replace(note, place=Place()) for note in candidate.warnings]


def _summary(stocks: Mapping[str, Stock], disagree: bool) -> str:
    if not stocks:
        return _("None of the chosen runs is reliable enough to say how the stock is doing.")
    statuses = {title: status for title, stock in stocks.items() if (status := Status.of(stock))}
    if not statuses:
        sizes = (_size(title, path) for title, path in paths_of(stocks, "biomass").items())
        return sentences(*sizes, _("The runs disagree: see the notes.") if disagree else "")
    if len({status.zone for status in statuses.values()}) > 1:
        biomass = _range([status.biomass for status in statuses.values()])
        fishing = _range([status.fishing for status in statuses.values()])
        return _(
            "The runs disagree on the state of the stock: B/Bmsy is {biomass}, and F/Fmsy is "
            "{fishing}.",
            biomass=biomass,
            fishing=fishing,
        )
    title, first = next(iter(statuses.items()))
    if len(statuses) > 1:
        verdict = sentences(
            _("The best estimates of {statuses} agree.", statuses=listed(statuses)), first.verdict
        )
    else:
        verdict = labelled(title, first.hedged_verdict)
    caveat = _("The runs disagree in other ways: see the notes.") if disagree else ""
    return sentences(verdict, _chance_of_safety(statuses.values()), caveat)


def _chance_of_safety(statuses: Iterable[Status]) -> str:
    greens = sorted(one.chance_green for one in statuses if not math.isnan(one.chance_green))
    if not greens:
        return ""
    low, high = chance(greens[0]), chance(greens[-1])
    if low == high:
        return _(
            "The chance that both the stock and the fishing are at safe levels is {low}.", low=low
        )
    return _(
        "The chance that both the stock and the fishing are at safe levels is from {low} to "
        "{high}.",
        low=low,
        high=high,
    )


def _size(title: str, path: Trajectory) -> str:
    first, last = path.years[-_TREND_YEARS - 1 :][[0, -1]]
    change, size = _change(path, first, last), amount(path.value[-1], path.unit)
    if change >= 0:
        return _(
            "{path} in {last} was {size} by the {title} fit, up {change} since {first}.",
            path=path.label,
            last=last,
            size=size,
            title=title,
            change=percent(change),
            first=first,
        )
    return _(
        "{path} in {last} was {size} by the {title} fit, down {share} since {first}.",
        path=path.label,
        last=last,
        size=size,
        title=title,
        share=percent(-change),
        first=first,
    )


def _range(values: Sequence[float]) -> str:
    return between(figure(min(values), 2), figure(max(values), 2))


def _disagreements(stocks: Mapping[str, Stock]) -> Iterator[Note]:
    statuses = {title: status for title, stock in stocks.items() if (status := Status.of(stock))}
    if len({status.zone for status in statuses.values()}) > 1:
        text = sentences(
            _("The runs disagree on the state of the stock."),
            *(labelled(title, one.verdict) for title, one in statuses.items()),
            _("Compare their diagnostics, and report both views."),
        )
        yield Note("warning", "methods-disagree", text)
    biomass = paths_of(stocks, "biomass")
    if len(biomass) < 2:
        return
    if len(years := common_years(biomass)[-_TREND_YEARS - 1 :]) > 1:
        changes = {title: _change(path, years[0], years[-1]) for title, path in biomass.items()}
        if min(changes.values()) < -_CLEAR_TREND and max(changes.values()) > _CLEAR_TREND:
            views = (
                _(
                    "By the {title} fit, the stock rose {change}.",
                    title=title,
                    change=percent(change),
                )
                if change > 0
                else _(
                    "By the {title} fit, the stock fell {share}.",
                    title=title,
                    share=percent(-change),
                )
                for title, change in changes.items()
            )
            text = _(
                "The runs disagree on the trend from {first_year} to {last_year}.",
                first_year=years[0],
                last_year=years[-1],
            )
            yield Note("warning", "methods-disagree", sentences(text, *views))
    for paths in by_kind(biomass):
        unit = next(iter(paths.values())).unit
        for year in common_years(paths)[-1:]:
            sizes = {title: path.at(year) for title, path in paths.items()}
            text = _("The runs disagree on the size of the stock in {year}.", year=year)
            yield from _spread(text, sizes, unit, _SIZES_DIFFER)


def _change(path: Trajectory, first: int, last: int) -> float:
    return path.at(last) / path.at(first) - 1 if path.at(first) > 0 else 0.0


def _yield_disagreements(sound: Sequence[Candidate]) -> Iterator[Note]:
    by_unit: dict[str, dict[str, float]] = {}
    for one in sound:
        for estimate in one.run.result.estimates:
            if estimate.name == "MSY" and math.isfinite(estimate.value):
                by_unit.setdefault(estimate.unit, {})[one.title] = estimate.value
    for unit, yields in by_unit.items():
        yield from _spread(_("The runs disagree on MSY."), yields, unit, _YIELDS_DIFFER)


def _spread(opening: str, values: Mapping[str, float], unit: str, ratio: float) -> Iterator[Note]:
    if max(values.values()) > ratio * min(values.values()):
        views = listed(titled(amount(value, unit), title) for title, value in values.items())
        text = sentences(opening, _("They give {views}. Report this range.", views=views))
        yield Note("warning", "methods-disagree", text)


def _unsound(chosen: Sequence[Candidate]) -> Iterator[Note]:
    for obstacle in dict.fromkeys(one.obstacle for one in chosen if one.obstacle):
        titles = [one.title for one in chosen if one.obstacle == obstacle]
        text = plural(
            "{titles} is not used to judge the stock.",
            "{titles} are not used to judge the stock.",
            len(titles),
            titles=listed(titles),
        )
        yield Note("serious", "no-advice", sentences(text, obstacle))


def _untested(sound: Sequence[Candidate]) -> Iterator[Note]:
    if titles := [one.title for one in sound if one.awaits_diagnostics]:
        text = _(
            "The diagnostics of {titles} have not been run yet.",
            titles=listed(titles),
        )
        yield Note("info", "not-diagnosed", text)


def _mixtures(stocks: Mapping[str, Stock]) -> Iterator[Note]:
    for name in ("biomass", "fishing"):
        if len(kinds := by_kind(paths_of(stocks, name))) > 1:
            views = joined(
                "; ", (labelled(listed(one), next(iter(one.values())).heading) for one in kinds)
            )
            text = _(
                "The runs measure different things ({views}). They share a chart only on a "
                "relative scale.",
                views=views,
            )
            yield Note("warning" if name == "biomass" else "info", "kinds-differ", text)
    if len({stock.last_year for stock in stocks.values()}) > 1:
        ends = listed(
            _("{label} in {last_year}", label=title, last_year=stock.last_year)
            for title, stock in stocks.items()
        )
        text = _(
            "The runs end in different years: {ends}. Check that they are of the same stock.",
            ends=ends,
        )
        yield Note("warning", "years-differ", text)
    if without := [title for title, stock in stocks.items() if not Status.of(stock)]:
        yield Note(
            "info",
            "no-msy",
            _("There is no MSY, and so no Kobe plot, for {without}.", without=listed(without)),
        )


def _status_table(runs: Sequence[Candidate]) -> ResultTable:
    stocks = [None if one.obstacle else one.run.result.stock for one in runs]
    statuses = [stock and Status.of(stock) for stock in stocks]

    def cells(of: Callable[[Stock], object]) -> list[object]:
        return [None if stock is None else of(stock) for stock in stocks]

    def figures(name: str) -> list[float]:
        return [getattr(one, name, math.nan) for one in statuses]

    def whole(name: str, label: str, years: list[object]) -> ResultColumn:
        return replace(ResultColumn.of(name, label, years), whole=True)

    marks = [one.grade.mark for one in runs]
    columns = (
        ResultColumn.of("run", _("Run"), [one.title for one in runs]),
        ResultColumn.of("grade", _("Grade"), marks, display=[MARKS[one] for one in marks]),
        whole("year", _("Year of biomass"), cells(lambda one: int(one.biomass.years[-1]))),
        ResultColumn.of("biomass", _("Biomass"), cells(lambda one: float(one.biomass.value[-1]))),
        ResultColumn.of("kind", _("Kind"), cells(lambda one: one.biomass.heading)),
        ResultColumn.of("B_over_Bmsy", _("B/Bmsy"), figures("biomass")),
        whole(
            "fishing_year",
            _("Year of fishing"),
            cells(lambda one: one.relative_fishing and int(one.relative_fishing.years[-1])),
        ),
        ResultColumn.of("F_over_Fmsy", _("F/Fmsy"), figures("fishing")),
        ResultColumn.chances(
            "chance_green", _("Chance that both are safe"), figures("chance_green")
        ),
    )
    return ResultTable(
        "status",
        _("The stock by each run"),
        tuple(c for c in columns if not c.cells.is_blank.all()),
    )


def _reference_table(sound: Sequence[Candidate]) -> ResultTable:
    points: list[tuple[str, Estimate]] = [
        (one.title, one.run.result.estimate(name))
        for one in sound
        if one.run.result.stock is not None
        for name in one.run.result.stock.reference_points
    ]
    table = Result("", tuple(estimate for __, estimate in points)).estimates_table()
    runs = ResultColumn.of("run", _("Run"), [title for title, __ in points])
    return ResultTable("reference_points", _("Reference points"), (runs, *table.columns))


def _reference_charts(chosen: Sequence[Candidate]) -> Iterator[Chart]:
    for number, one in enumerate(chosen):
        for chart in one.run.result.charts:
            if chart.group == "reference-points":
                yield replace(
                    chart, name=f"{chart.name}_{number}", title=labelled(one.title, chart.title)
                )
