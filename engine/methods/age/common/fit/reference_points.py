"""Estimates the reference points, with their intervals."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import Place
from engine.core.result import Estimate, Note, Result
from engine.methods.age.common.charts.reference_points import (
    per_recruit_charts,
    stock_recruit_chart,
)
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.per_recruit import (
    recent_years,
    reference_levels,
    schedule_of,
)
from engine.methods.age.common.model.population import Population, as_batch, totals
from engine.methods.age.common.model.recruitment import Recruitment
from engine.methods.age.common.notes import reference_notes
from engine.methods.age.common.tables import per_recruit_table
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.text.message import _

_FINE_STEPS, _COARSE_STEPS = 2000, 50
_LABELS = {
    "f_0_1": _("F0.1, where yield per recruit levels off"),
    "f_max": _("Fmax, the most yield per recruit"),
    "f_40": _("F40%, leaving 40% of spawners per recruit"),
}


def reference_points(
    data: CohortData,
    population: Population,
    replicates: Population | None,
    recruitment: Recruitment | None,
) -> Result:
    """The parts that a cohort result gains. All its estimates are reference points."""
    history = totals(data, population)
    draws = None if replicates is None else totals(data, replicates)
    lowest = _estimate(
        "lowest_ssb",
        _("{spawner_label}, lowest on record", spawner_label=data.spawner_label),
        history.ssb.min(),
        data.biomass_unit,
        None if draws is None else draws.ssb.min(axis=1),
    )
    stock_recruit = [stock_recruit_chart(data, history, recruitment)] if recruitment else []
    fished = recent_years(data, population)
    if not (data.has_weights and len(fished)):
        text = _(
            "Yield and spawners per recruit need weights at age, and fishing at the ages of mean F."
        )
        note = Note("info", "no-per-recruit", text, Place("catch_weight"))
        return Result("", (lowest,), notes=(note,), charts=tuple(stock_recruit))
    schedule = schedule_of(data, as_batch(population), fished)
    levels = {name: float(one[0]) for name, one in reference_levels(schedule, _FINE_STEPS).items()}
    if not data.has_maturity:
        del levels["f_40"]
    drawn = {}
    if replicates is not None:
        drawn = reference_levels(schedule_of(data, replicates, fished), _COARSE_STEPS)
    found = {name: level for name, level in levels.items() if np.isfinite(level)}
    estimates = [
        _estimate(name, _LABELS[name], level, _("per year"), drawn.get(name))
        for name, level in found.items()
    ]
    if "f_40" in found:
        ratios = None if draws is None else draws.fbar[:, -1] / drawn["f_40"]
        label = _("F in {last_year} ÷ F40%", last_year=data.years[-1])
        ratio = history.fbar[-1] / found["f_40"]
        estimates.append(_estimate("f_over_f_40", label, ratio, "", ratios, headline=True))
    table = per_recruit_table(data, schedule, max(history.fbar[-1], *found.values(), 0.1))
    return Result(
        "",
        estimates=(*estimates, lowest),
        tables=(table,),
        notes=tuple(reference_notes(data, levels)),
        charts=(*per_recruit_charts(data, table, found, history.fbar[-1]), *stock_recruit),
    )


def _estimate(
    name: str, label: str, value: float, unit: str, draws: Floats | None, headline: bool = False
) -> Estimate:
    ends = (
        (np.nan, np.nan)
        if draws is None
        else np.nanquantile(draws, INTERVAL_QUANTILES, method="nearest")
    )
    return Estimate(
        name, label, float(value), unit, float(ends[0]), float(ends[1]), headline=headline
    )
