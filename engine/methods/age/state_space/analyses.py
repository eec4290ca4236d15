"""Other reasonable settings, other methods, and other starts of the search."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.core.chart import YEAR_AXIS, Chart, Line
from engine.core.errors import NoSolution, Place
from engine.core.groups import WHOLE, Grouping, together
from engine.core.method import Analysis, Inputs, Rival
from engine.core.progress import Progress
from engine.core.result import Note, Result, ResultColumn, ResultTable
from engine.core.settings import Settings
from engine.core.variants import Variant
from engine.methods.age.common.model.population import totals
from engine.methods.age.common.rivals import other_age_methods
from engine.methods.age.common.settings import mortality_variants
from engine.methods.age.state_space import settings as own
from engine.methods.age.state_space.data.fleets import load
from engine.methods.age.state_space.data.selection import selected, without_cells
from engine.methods.age.state_space.data.sheets import fleet_sheets
from engine.methods.age.state_space.fit.search import model_of, search_once
from engine.text.message import _, in_context, plural
from engine.text.wording import amount, figure, listed

_STARTS = 10
# Two searches that end at one optimum differ by far less than this in their likelihood.
_SAME_FIT = 0.01


def variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    data = load(inputs, settings)
    if settings[own.F_CORRELATION.name] == "independent":
        yield Variant(
            _("changes in F alike at nearby ages"), {own.F_CORRELATION.name: "neighbours"}
        )
    else:
        yield Variant(_("independent changes in F"), {own.F_CORRELATION.name: "independent"})
    surveys = [one for one in data.surveys if len(one.ages) > 1]
    if plain := [one.name for one in surveys if one.correlation == "independent"]:
        correlations = {**settings[own.CORRELATIONS.name], **dict.fromkeys(plain, "neighbours")}
        yield Variant(
            _("survey errors alike at nearby ages"), {own.CORRELATIONS.name: correlations}
        )
    name = own.CATCHABILITY.name
    sheet = fleet_sheets(data, settings)[name]
    given = own.CATCHABILITY.resolve(settings[name], sheet)
    level: Grouping = given
    for fleet in surveys:
        older = fleet.cells[len(fleet.ages) // 2 :]
        if all(given[cell] is not None for cell in older) and len({given[c] for c in older}) > 1:
            level = together(level, older)
    if level != given:
        yield Variant(
            _("one catchability for the older half of each survey's ages"),
            {name: own.CATCHABILITY.entry_for(level, sheet)},
        )
    yield Variant(_("other starting values"), {own.START.name: settings[own.START.name] + 1})
    yield from mortality_variants(result)


def rivals(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Rival]:
    """They get the years, ages and surveys in use, but no index that they would misread."""
    data, used = load(inputs, settings), selected(inputs, settings)
    pairs = zip(data.surveys, data.cohort.surveys, strict=True)
    misread = [(fleet.name, WHOLE) for fleet, survey in pairs if fleet.kind != survey.kind]
    used = {**used, "surveys": without_cells(used["surveys"], misread)}
    names = listed(name for name, __ in misread)
    remark = _("The other methods cannot use {names}.", names=names) if names else ""
    for rival in other_age_methods("state-space-age", used, settings, result, data.cohort):
        yield replace(rival, remark=remark)


def _jitter(inputs: Inputs, settings: Settings, result: Result, progress: Progress) -> Result:
    model, chosen = model_of(inputs, settings), settings[own.START.name]
    cohort = model.data.cohort
    starts = [start for start in range(_STARTS + 1) if start != chosen][:_STARTS]
    misfit, ssb = np.full(len(starts), np.nan), np.full((len(starts), len(cohort.years)), np.nan)
    for at, start in enumerate(starts):
        progress.report(at / len(starts), _("Refitting"))
        with suppress(NoSolution):
            best = search_once(model, start, lambda __: progress.check())
            misfit[at] = best.value - result.estimate("nll").value
            ssb[at] = totals(cohort, model.population(best.mode.states)).ssb
    same = int((np.abs(misfit) < _SAME_FIT).sum())
    summary = plural(
        "{count} of {starts} searches from other starting values ends at this fit.",
        "{count} of {starts} searches from other starting values end at this fit.",
        same,
        starts=len(starts),
    )
    place = Place(setting=own.START.name)
    if (misfit < -_SAME_FIT).any():
        better = int(np.nanargmin(misfit))
        text = _(
            "Start {start} fits better, by {gain} in log likelihood, and gives a stock of {size}. "
            "Enter {start} under “{setting}”.",
            start=starts[better],
            gain=figure(-misfit[better], 2),
            size=amount(ssb[better, -1], cohort.biomass_unit),
            setting=own.START.label,
        )
        note = Note("warning", "rival-optima", text, place)
    elif same:
        note = Note("passed", "rival-optima", _("No other start leads to a better fit."))
    else:
        text = _(
            "No other start leads back to this fit, so there may be a better one. Try fewer "
            "groups of ages."
        )
        note = Note("warning", "rival-optima", text, place)
    assert result.stock is not None
    path = result.stock.biomass
    columns = (
        ResultColumn.of("start", in_context("where a search began", "Start"), starts),
        ResultColumn.rounded("nll_change", _("Change in negative log likelihood"), misfit, 3),
        ResultColumn.of(
            "ssb",
            _("{label} in {last_year}", label=path.label, last_year=path.years[-1]),
            ssb[:, -1],
            path.unit,
        ),
    )
    lines = (
        Line(path.years, one, _("Other starts"), thin=True) for one in ssb[np.isfinite(misfit)]
    )
    chart = Chart(
        "jitter",
        _("{quantity}, from other starts", quantity=path.label),
        YEAR_AXIS,
        path.axis,
        (*lines, Line(path.years, path.value, _("As fitted"), "ink", "dashed")),
        _("If the search can be trusted, the lines lie on one another."),
        "search",
    )
    caption = _("A search with no figures did not converge.") if np.isnan(misfit).any() else ""
    table = ResultTable("jitter", _("Other starts"), columns, caption)
    return Result(summary, tables=(table,), notes=(note,), charts=(chart,))


JITTER = Analysis(
    "jitter",
    _("Other starts"),
    _("Searches again from random starting values (a jitter), to see whether a better fit exists."),
    _jitter,
)
