"""Puts ISVPA, TSVPA and XSA side by side, as the paper's Figures 1 to 5 do."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from engine.core.chart import YEAR_AXIS, Axis, Chart, Line
from engine.core.errors import InputError, NoSolution, Place
from engine.core.progress import Progress
from engine.core.result import Note, ResultColumn, ResultTable
from engine.core.settings import Settings
from engine.methods.age.common.charts.residuals import AGE_AXIS
from engine.methods.age.common.charts.stock import comparison_lines
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import Totals, totals
from engine.methods.age.separable_vpa.charts.factors import EFFORT_AXIS, SELECTIVITY_AXIS
from engine.methods.age.separable_vpa.fit.estimation import Estimation, estimate, on_coarse_grid
from engine.methods.age.xsa.fit.iteration import fit_xsa
from engine.text.message import _
from engine.text.wording import amount, joined, listed, sentences

_GROUP = "methods"
_COLOURS = {"TSVPA": 0, "ISVPA": 1, "XSA": 2}
# Our choice: the same ratio at which the Advice tab says that runs disagree.
_WIDE_DISAGREEMENT = 1.5


@dataclass(frozen=True)
class Comparison:
    table: ResultTable
    charts: tuple[Chart, ...]
    notes: tuple[Note, ...]


def compare(found: Estimation, settings: Settings, progress: Progress) -> Comparison:
    """The other separable model has this fit's settings. XSA has its defaults and this fit's M."""
    data, separable, notes = found.model.data, {found.model.name: found}, []
    switched = {**on_coarse_grid(settings), "generations": not settings["generations"]}
    try:
        other = estimate(data, switched, progress.part(0, 0.6))
        separable[other.model.name] = other
    except (InputError, NoSolution) as error:
        notes.append(_absence("ISVPA" if settings["generations"] else "TSVPA", error))
    histories = {name: totals(data, one.fit.population) for name, one in separable.items()}
    if data.surveys:
        try:
            same_m = replace(data, mortality=found.fit.population.mortality)
            xsa = fit_xsa(same_m, progress=progress.part(0.6, 1))
            histories["XSA"] = totals(data, xsa.population)
        except (InputError, NoSolution) as error:
            notes.append(_absence("XSA", error))
    if not found.is_weak:
        notes += _disagreement(data, found.model.name, histories)
    charts = (*_history_charts(found, histories), *_factor_charts(data, separable))
    return Comparison(_table(data, histories), charts, tuple(notes))


def _absence(name: str, error: Exception) -> Note:
    text = sentences(_("{name} could not be fitted for comparison.", name=name), str(error))
    return Note("info", "comparison-missing", text, Place(chart="methods_ssb"))


def _disagreement(data: CohortData, own: str, histories: Mapping[str, Totals]) -> Iterator[Note]:
    last = {name: one.ssb[-1] for name, one in histories.items()}
    far = [
        _("{name} gives {size}", name=name, size=amount(size, data.biomass_unit))
        for name, size in last.items()
        if max(size / last[own], last[own] / size) > _WIDE_DISAGREEMENT
    ]
    if far:
        text = _(
            "For the stock in {last_year}, {far}, against {last} here. The choice of method "
            "matters, and the interval does not allow for that. Compare their residuals before "
            "relying on one.",
            last_year=data.years[-1],
            far=listed(far),
            last=amount(last[own], data.biomass_unit),
        )
        yield Note("warning", "methods-disagree", text, Place(chart="methods_ssb"))


def _table(data: CohortData, histories: Mapping[str, Totals]) -> ResultTable:
    quantities = (
        ("ssb", data.spawner_label, data.biomass_unit),
        ("fbar", _("Mean F"), _("per year")),
    )
    columns = (
        ResultColumn.of(
            f"{part}_{name.lower()}", joined(", ", (label, name)), getattr(one, part), unit
        )
        for part, label, unit in quantities
        for name, one in histories.items()
    )
    years = ResultColumn.years(data.years)
    return ResultTable("methods", _("The methods compared"), (years, *columns))


def _history_charts(found: Estimation, histories: Mapping[str, Totals]) -> Iterator[Chart]:
    data = found.model.data
    caption = (
        _("XSA has its default settings.")
        if "XSA" in histories
        else _("XSA needs a survey by age.")
    )
    for part, title, axis in (
        ("ssb", data.spawner_label, data.spawner_axis),
        ("fbar", data.fbar_label, Axis(_("Fishing mortality"), _("per year"), low=0)),
    ):
        lines = [
            Line(data.years, getattr(one, part), name, _COLOURS[name])
            for name, one in histories.items()
        ]
        if found.steady:
            values = getattr(totals(data, found.steady.fit.population), part)
            lines.append(Line(data.years, values, _("With one selectivity"), "muted", "dotted"))
        layers = (*lines, *comparison_lines(data, part))
        yield Chart(
            f"methods_{part}",
            _("{title}, by method", title=title),
            YEAR_AXIS,
            axis,
            layers,
            caption,
            _GROUP,
        )


def _factor_charts(data: CohortData, separable: Mapping[str, Estimation]) -> Iterator[Chart]:
    efforts, selectivities = [], []
    for name, one in separable.items():
        layout, unknowns, colour = one.model.layout, one.best.unknowns[0], _COLOURS[name]
        efforts.append(Line(data.years, layout.effort(unknowns), name, colour))
        ages = data.ages[: data.true_ages]
        label = joined(", ", (name, one.model.period_names[-1])) if layout.change else name
        latest = one.model.selectivity(one.best)[0, -1]
        selectivities.append(Line(ages, latest, label, colour, markers=True))
    for name, title, axes, lines in (
        ("effort", _("Effort factors"), (YEAR_AXIS, EFFORT_AXIS), efforts),
        ("selectivity", _("Selectivity"), (AGE_AXIS, SELECTIVITY_AXIS), selectivities),
    ):
        caption = _("Where the lines differ, the generation factors have changed the answer.")
        yield Chart(
            f"methods_{name}",
            _("{title}, by method", title=title),
            *axes,
            tuple(lines),
            caption,
            _GROUP,
        )
