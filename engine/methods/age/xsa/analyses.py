"""Refits XSA with other values of the two settings that most often decide its answer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.chart import YEAR_AXIS, Chart, Line
from engine.core.errors import NoSolution, Place
from engine.core.method import Analysis, Inputs
from engine.core.progress import Progress
from engine.core.result import Note, Result, ResultColumn, ResultTable
from engine.core.settings import Settings
from engine.core.variants import Variant, try_each
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.model.population import Population, totals
from engine.methods.age.common.settings import mortality_variants
from engine.methods.age.xsa.fit.iteration import fit_xsa
from engine.methods.age.xsa.settings import Options
from engine.text.message import _
from engine.text.wording import amount, in_full, labelled, listed

_SHRINKAGE_ERRORS = (0.5, 1.0, 2.0)
# Our choice: the same ratio at which the Advice tab says that runs disagree.
_WIDE_RATIO = 1.5
_TOPICS = {"shrinkage": _("Shrinkage"), "catchability": _("Level catchability")}


def ratio_with_weak_shrinkage(
    data: CohortData, options: Options, population: Population, progress: Progress
) -> float:
    """The latest SSB with the default, weak shrinkage over that of this fit. NaN if it fails.

    Shrinkage with little weight in any one cohort can still set the scale of them all.
    """
    if options.shrinkage_se >= Options.shrinkage_se:
        return 1.0
    try:
        weak = fit_xsa(data, replace(options, shrinkage_se=Options.shrinkage_se), progress)
    except NoSolution:
        return np.nan
    return float(totals(data, weak.population).ssb[-1] / totals(data, population).ssb[-1])


def _plateaus_near(data: CohortData, options: Options) -> range:
    oldest = int(data.ages[data.true_ages - 1])
    plateau = min(options.plateau(data), oldest)
    return range(max(plateau - 2, int(data.ages[0])), min(plateau + 2, oldest) + 1)


def _trials(inputs: Inputs, settings: Settings) -> dict[str, Variant]:
    """By their short names. The settings in use are among them."""
    errors = sorted({*_SHRINKAGE_ERRORS, settings["shrinkage_se"]})
    return {
        _("Error {error}", error=in_full(error)): Variant(
            _("a shrinkage error of {error}", error=in_full(error)),
            {"shrinkage_se": error},
            topic="shrinkage",
        )
        for error in errors
    } | {
        _("From age {age}", age=age): Variant(
            _("catchability level from age {age}", age=age),
            {"plateau_age": age},
            topic="catchability",
        )
        for age in _plateaus_near(load(inputs, settings), Options.of(settings))
    }


def variants(inputs: Inputs, settings: Settings, result: Result) -> Iterator[Variant]:
    in_use = {**settings, "plateau_age": result.estimate("plateau_age").value}
    for one in _trials(inputs, settings).values():
        if not one.settings.items() <= in_use.items():
            yield one
    yield from mortality_variants(result)


def _run(inputs: Inputs, settings: Settings, __: Result, progress: Progress) -> Result:
    def fit(variant: Variant, part: Progress) -> Population:
        options = Options.of({**settings, **variant.settings})
        return fit_xsa(data, options, part).population

    data, trials = load(inputs, settings), _trials(inputs, settings)
    runs = [(one.topic, label) for label, one in trials.items()]
    ssb, fbar = np.full((2, len(runs), len(data.years)), np.nan)
    for at, population in enumerate(try_each(list(trials.values()), progress, fit)):
        if not isinstance(population, str):
            found = totals(data, population)
            ssb[at], fbar[at] = found.ssb, found.fbar
    if np.isnan(ssb).all():
        raise NoSolution(_("XSA found no solution with any of the settings tried."))
    names = [labelled(_TOPICS[topic], label) for topic, label in runs]
    charts = [
        _chart(
            data,
            topic,
            {label: ssb[at] for at, (of, label) in enumerate(runs) if of == topic},
        )
        for topic in _TOPICS
    ]
    low, high = np.nanmin(ssb[:, -1]), np.nanmax(ssb[:, -1])
    notes = []
    if high > _WIDE_RATIO * low:
        text = _(
            "The shrinkage, or the age from which catchability is level, changes the stock by "
            "more than half. Give the reasons for your choice in the report's comments."
        )
        notes.append(Note("warning", "settings-matter", text, Place(chart=charts[0].name)))
    if failed := [name for name, one in zip(names, ssb, strict=True) if np.isnan(one).all()]:
        notes.append(
            Note(
                "warning",
                "trial-failed",
                _("No solution was found for {failed}.", failed=listed(failed)),
            )
        )
    columns = (
        ResultColumn.of("trial", _("Setting"), names),
        ResultColumn.of("ssb", data.spawner_label, ssb[:, -1], data.biomass_unit),
        ResultColumn.of("fbar", data.fbar_label, fbar[:, -1]),
    )
    return Result(
        _(
            "Over these settings, the stock in {last_year} ({spawner_label}) runs from {low} to "
            "{high}.",
            last_year=data.years[-1],
            spawner_label=data.spawner_label,
            low=amount(low, data.biomass_unit),
            high=amount(high, data.biomass_unit),
        ),
        tables=(
            ResultTable(
                "sensitivity",
                _("The stock in {last_year}, by setting", last_year=data.years[-1]),
                columns,
            ),
        ),
        notes=tuple(notes),
        charts=tuple(charts),
    )


def _chart(data: CohortData, topic: str, curves: dict[str, Floats]) -> Chart:
    return Chart(
        f"sensitivity_to_{topic}",
        _("Effect of shrinkage") if topic == "shrinkage" else _("Effect of level catchability"),
        YEAR_AXIS,
        data.spawner_axis,
        tuple(Line(data.years, ssb, label, at) for at, (label, ssb) in enumerate(curves.items())),
        _("If the lines differ in the last years, the answer depends on the setting."),
        "settings",
    )


SENSITIVITY = Analysis(
    "sensitivity",
    _("Effect of the settings"),
    _("Refits with stronger and weaker shrinkage, and with catchability level from other ages."),
    _run,
)
