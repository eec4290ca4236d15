"""Do other methods find the same stock in the same data?"""

import math
from collections.abc import Mapping, Sequence
from functools import partial

from engine.analysis.diagnostics.findings import Findings, outcome, value_in
from engine.analysis.diagnostics.variants import is_large
from engine.core.chart import YEAR_AXIS, Chart, Line
from engine.core.errors import InputError, NoSolution, Place
from engine.core.method import Rival
from engine.core.progress import Progress
from engine.core.recall import recalled
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.stock import Stock, Trajectory
from engine.methods import get_method
from engine.methods.common.yearly import band
from engine.text.message import _
from engine.text.wording import amount, listed, percent, sentences, titled

TABLE, GROUP = "other_methods", "methods"


def _fitted(rivals: Sequence[Rival], progress: Progress) -> dict[str, Stock | str]:
    return {
        one.method: recalled(one.method, one.inputs, one.entries, partial(_stock_of, one, part))
        for one, part in progress.shared_by(rivals, partials=False)
    }


def _stock_of(rival: Rival, progress: Progress) -> Stock | str:
    """A fit with a serious fault of its own has no say, and gives its reason."""
    method = get_method(rival.method)
    try:
        result = method.solve(rival.inputs, method.resolve({}, rival.entries), progress)
    except (InputError, NoSolution) as error:
        return str(error)
    faults = (note.text for note in result.notes if note.level == "serious")
    return result.no_advice or next(faults, "") or result.stock or result.summary


def other_methods(title: str, own: Stock, wanted: Sequence[Rival], progress: Progress) -> Findings:
    if not wanted:
        return Findings()
    rivals = _fitted(wanted, progress)
    remark = sentences(*dict.fromkeys(one.remark for one in wanted))
    titles = {name: get_method(name).title for name in rivals}
    fitted = {titles[name]: one for name, one in rivals.items() if isinstance(one, Stock)}
    path = own.biomass
    year = min(int(one.biomass.years[-1]) for one in (own, *fitted.values()))
    sizes = [value_in(one, "biomass", year) for one in rivals.values()]
    whole = path.at(year) if path.at(year) > 0 else math.nan
    label = _("{label} in {last_year}", label=path.label, last_year=year)
    columns = (
        ResultColumn.of("method", _("Method"), rivals, display=titles.values()),
        ResultColumn.of("size", label, sizes, path.unit),
        ResultColumn.rounded(
            "change",
            _("Against this fit"),
            [100 * (one / whole - 1) for one in sizes],
            1,
            _("% off"),
        ),
        ResultColumn.of("outcome", _("Outcome"), map(outcome, rivals.values())),
    )
    caption = sentences(_("The other methods have their default settings."), remark)
    if failed := [one for one in titles.values() if one not in fitted]:
        remark = sentences(remark, _("There is no usable fit by {failed}.", failed=listed(failed)))
    stocks = {title: own, **fitted}
    verdict = _verdict(stocks, year, remark)
    captions = {"biomass": verdict.text, "fishing": caption}
    return Findings(
        (verdict,),
        (ResultTable(TABLE, _("Other methods"), columns, caption),),
        tuple(_chart(name, stocks, text) for name, text in captions.items() if fitted),
    )


def _verdict(stocks: Mapping[str, Stock], year: int, remark: str) -> Note:
    sizes = {title: one.biomass.at(year) for title, one in stocks.items()}
    (own, *others), unit = sizes.values(), next(iter(stocks.values())).biomass.unit
    if not others or not own > 0:
        return Note(
            "info", "other-methods-untested", sentences(_("Other methods: not judged."), remark)
        )
    views = listed(titled(amount(size, unit), title) for title, size in sizes.items())
    place = Place(chart="other_methods_biomass")
    if any(is_large(size / own - 1) for size in others):
        text = _(
            "Other methods: they disagree on the stock in {year}, which is {views}. The interval "
            "does not allow for the choice of method, so report this range.",
            year=year,
            views=views,
        )
        return Note("warning", "other-methods", sentences(text, remark), place)
    text = _(
        "Other methods: they are within {most} of this fit for the stock in {year}, which is "
        "{views}.",
        most=percent(max(abs(size / own - 1) for size in others)),
        year=year,
        views=views,
    )
    return Note("passed", "other-methods", sentences(text, remark), place)


def _chart(name: str, stocks: Mapping[str, Stock], caption: str) -> Chart:
    paths: dict[str, Trajectory] = {title: getattr(one, name) for title, one in stocks.items()}
    own = next(iter(paths.values()))
    lines = (Line(one.years, one.value, title, at) for at, (title, one) in enumerate(paths.items()))
    return Chart(
        f"other_methods_{name}",
        _("{title}, by method", title=own.label),
        YEAR_AXIS,
        own.axis,
        (*band(own.years, own.low, own.high), *lines),
        caption,
        GROUP,
    )
