"""The estimates and tables that are the separable model's own."""

from collections.abc import Iterator

import numpy as np

from engine.core.result import Estimate, ResultColumn, ResultTable
from engine.methods.age.common.tables import age_table
from engine.methods.age.separable_vpa.fit.estimation import Estimation
from engine.methods.age.separable_vpa.model.equations import Trials
from engine.numerics.draws import interval_ends
from engine.text.message import _


def estimates(found: Estimation, replicates: Trials | None) -> Iterator[Estimate]:
    data, layout = found.model.data, found.model.layout

    def parameter(name: str, label: str, unit: str, is_free: bool, part: str) -> Estimate:
        draws = getattr(replicates, part) if replicates and is_free else None
        low, high = map(float, interval_ends(draws) or (np.nan, np.nan))
        value = getattr(found.best, part)[0]
        return Estimate(
            name,
            _("{label} (estimated)", label=label) if is_free else _("{label} (given)", label=label),
            value,
            unit,
            low,
            high,
        )

    yield parameter("terminal_f", _("Terminal f"), "", found.estimates_f, "terminal_f")
    label = _("Mean natural mortality") if np.ptp(data.mortality) else _("Natural mortality")
    yield parameter(
        "natural_mortality", label, _("per year"), found.estimates_mortality, "mortality"
    )
    if found.estimates_oldest or found.best.oldest[0] != 1:
        label = _("Oldest selectivity")
        yield parameter("oldest_selectivity", label, "", found.estimates_oldest, "oldest")
    if layout.change:
        year = float(data.years[layout.change])
        yield Estimate(
            "selectivity_change", _("First year of the recent selectivity"), year, whole=True
        )
    last = data.years[-1]
    labels = {
        "low": _("Smallest stock that fits in {last}", last=last),
        "high": _("Largest stock that fits in {last}", last=last),
    }
    for (name, label), size in zip(labels.items(), found.size_range, strict=True):
        yield Estimate(f"size_{name}", label, size, data.biomass_unit, headline=found.is_weak)
    squares = found.residuals[layout.fitted] ** 2
    median = float(np.median(squares))
    yield Estimate("mean_square", _("Mean squared log residual of the catch"), squares.mean())
    yield Estimate("median_square", _("Median squared log residual of the catch"), median)
    if layout.generations:
        yield Estimate("generation_shrinkage", _("Generation shrinkage"), layout.shrinkage)


def tables(found: Estimation) -> Iterator[ResultTable]:
    data, layout, unknowns = found.model.data, found.model.layout, found.best.unknowns[0]
    yield _selectivity_table(found)
    yield ResultTable(
        "effort",
        _("Effort factors"),
        (
            ResultColumn.years(data.years),
            ResultColumn.of("effort", _("Effort factor f"), layout.effort(unknowns)),
        ),
        _("The share of an age that is caught is f × s × the generation factor."),
    )
    caption = _(
        "A year class keeps one factor along its diagonal, except that its last catch has 1."
    )
    factors = layout.generation_factors(unknowns)
    yield age_table("generation_factors", _("Generation factors"), data, factors, caption=caption)
    caption = _("ln(catch / fitted catch). The last catch of each year class is fitted exactly.")
    yield age_table("residuals", _("Catch residuals"), data, found.residuals, caption=caption)
    yield _sources_table(found)
    yield _surface_table(found)


def _selectivity_table(found: Estimation) -> ResultTable:
    model = found.model
    names = ("earlier_selectivity", "selectivity")[-len(model.period_names) :]
    periods = zip(names, model.period_names, model.selectivity(found.best)[0], strict=True)
    return ResultTable(
        "selectivity",
        _("Selectivity"),
        (
            ResultColumn.of("age", _("Age"), model.data.ages[: model.data.true_ages]),
            *(
                ResultColumn.of(name, _("Selectivity s, {years}", years=years), s)
                for name, years, s in periods
            ),
        ),
        _("The factors sum to 1. A plus group takes that of the oldest age here."),
    )


def _sources_table(found: Estimation) -> ResultTable:
    model, data = found.model, found.model.data
    own = found.surface.trials[np.nanargmin(found.surface.trials.losses, axis=0)]
    size = _(
        "{spawner_label} in {last_year} at its best",
        spawner_label=data.spawner_label,
        last_year=data.years[-1],
    )
    return ResultTable(
        "sources",
        _("Data sources"),
        (
            ResultColumn.of("source", _("Source"), model.sources),
            ResultColumn.of("values", _("Values"), model.counts),
            ResultColumn.of("loss", _("Loss in this fit"), np.exp(found.best.losses[0])),
            ResultColumn.of("terminal_f", _("Best terminal f"), own.terminal_f),
            ResultColumn.of("size", size, own.size[:, -1], data.biomass_unit),
        ),
        _(
            "What each source would choose on its own. A source with a flat profile chooses by "
            "chance."
        ),
    )


def _surface_table(found: Estimation) -> ResultTable:
    data, surface = found.model.data, found.surface
    trials = surface.trials[surface.trials.solved]
    close = [_("yes") if one else _("no") for one in surface.close[surface.trials.solved]]
    size = _("{label} in {last_year}", label=data.spawner_label, last_year=data.years[-1])
    return ResultTable(
        "loss",
        _("Loss of each trial"),
        (
            ResultColumn.of(
                "natural_mortality", _("Natural mortality"), trials.mortality, _("per year")
            ),
            ResultColumn.of("terminal_f", _("Terminal f"), trials.terminal_f),
            ResultColumn.of("oldest_selectivity", _("Oldest selectivity"), trials.oldest),
            ResultColumn.of("loss", _("Loss"), np.exp(trials.total)),
            ResultColumn.of("size", size, trials.size[:, -1], data.biomass_unit),
            ResultColumn.of("close", _("Fits about as well"), close),
        ),
        _("Values that have no solution are not listed."),
    )
