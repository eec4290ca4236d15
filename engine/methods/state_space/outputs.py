"""Makes the result of a state-space fit."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.chart import YEAR_AXIS, Axis, Band, Chart, Line, Rule
from engine.methods.state_space.model import LOG_PROCESS, Model
from engine.methods.state_space.notes import notes_of, vagueness
from engine.methods.state_space.priors import Lognormal
from engine.methods.surplus.assessment import Assessment, Histories
from engine.methods.surplus.charts import (
    PRODUCTION_GROUP,
    fit_charts,
    grouped,
    production_chart,
    stock_charts,
)
from engine.methods.surplus.curve import Curve
from engine.methods.surplus.dynamics import Discrete
from engine.methods.surplus.outputs import measures, result_tables, status_summary
from engine.methods.surplus.projection import projection_state
from engine.numerics.posterior_report import (
    Quantity,
    interval,
    lognormal_prior,
    median_estimate,
    no_advice_reason,
    posterior_table,
    prior_chart,
    trace_chart,
)
from engine.numerics.sampler import Posterior
from engine.result import INTERVAL_LABEL, Note, Result, ResultColumn, ResultTable
from engine.settings import Settings

FISHING_LABEL = "Harvest rate"
_TRACED = ("MSY", "r", "K", "sigma_process")
_MOST_BAND_DRAWS = 1000


def values_of(model: Model, points: Floats, stocks: Histories) -> dict[str, Floats]:
    values = {measure.name: measure.of(stocks) for measure in measures(model.series)}
    sds = np.exp(points[:, model.variances].T / 2)
    return values | dict(zip(_error_labels(model), sds, strict=True))


def result_of(model: Model, settings: Settings, posterior: Posterior) -> Result:
    # Shuffled, so that the first thousand draws are a fair sample of them all.
    flat = posterior.points.reshape(-1, posterior.points.shape[2])
    order = np.random.default_rng([model.seed, 3]).permutation(len(flat))
    points, unshuffled = flat[order], np.argsort(order)
    stocks = model.histories(points, model.series.catch)
    # The table then rests on the very draws that the charts and the projection do.
    values = {
        name: draws[unshuffled].reshape(posterior.points.shape[:2])
        for name, draws in values_of(model, points, stocks).items()
    }
    posterior = replace(posterior, values=values)
    assessment = Assessment(model.series, None, stocks, FISHING_LABEL)
    priors = _priors(model)
    quantities = _quantities(model, priors)
    headlines = [measure.name for measure in measures(model.series) if measure.headline]
    estimates = {
        name: median_estimate(posterior, one, name in headlines) for name, one in quantities.items()
    }
    reason = no_advice_reason(posterior) or vagueness(estimates["MSY"])
    notes: tuple[Note, ...] = ()
    if posterior.finished:
        shown = list(quantities.values())
        notes = tuple(notes_of(model, settings, posterior, shown, assessment, estimates))
    summary = status_summary(assessment, estimates, reason if posterior.finished else "")
    if any(note.code == "two-peaks" for note in notes):
        summary += " The data allow two accounts of the stock, and a median may describe neither."
    return Result(
        summary=summary,
        estimates=tuple(estimates.values()),
        tables=(
            posterior_table(posterior, list(quantities.values())),
            _priors_table(model, priors, quantities),
            *result_tables(assessment),
        ),
        notes=notes,
        charts=(
            *stock_charts(assessment),
            *fit_charts(assessment),
            production_chart(assessment),
            _process_chart(model, points[:_MOST_BAND_DRAWS]),
            *_prior_charts(posterior, quantities),
            *(trace_chart(posterior, quantities[name]) for name in _TRACED),
        ),
        stock=assessment.stock,
        no_advice=reason,
        state=projection_state(stocks, Discrete(), np.exp(points[:, LOG_PROCESS] / 2), model.seed),
    )


def _error_labels(model: Model) -> dict[str, str]:
    indices = model.series.indices
    labels = {f"sigma_observation_{one.name}": f"Observation error, {one.label}" for one in indices}
    if model.errors_of.shape[1] == 1:
        labels = {"sigma_observation": "Observation error, τ"}
    return {"sigma_process": "Process error, σ"} | labels


def _priors(model: Model) -> dict[str, Lognormal]:
    """The lognormal ones, by the name of their quantity. MSY's follows from those of r and K."""
    priors = model.priors
    typical = Curve(*np.array([priors.r.median, priors.capacity.median, model.bend]))
    msy = Lognormal(float(typical.msy), float(np.hypot(priors.r.sd, priors.capacity.sd)))
    by_name = {"r": priors.r, "K": priors.capacity, "MSY": msy}
    first_sd = float(np.hypot(priors.first.sd, priors.process.quantiles()[1]))
    by_name["initial_depletion"] = Lognormal(priors.first.median, first_sd)
    return by_name | ({"depletion_last": priors.last} if priors.last else {})


def _quantities(model: Model, priors: dict[str, Lognormal]) -> dict[str, Quantity]:
    quantities = {
        one.name: Quantity(one.name, one.label, one.unit) for one in measures(model.series)
    }
    for name, prior in priors.items():
        density = lognormal_prior(prior.median, prior.sd)
        quantities[name] = replace(quantities[name], prior=density, log="depletion" not in name)
    for name, label in _error_labels(model).items():
        gamma = model.priors.process if name == "sigma_process" else model.priors.observation
        quantities[name] = Quantity(name, label, prior=gamma.density, log=True)
    return quantities


def _priors_table(
    model: Model, priors: dict[str, Lognormal], quantities: dict[str, Quantity]
) -> ResultTable:
    rows = [
        (name, quantities[name].label, quantities[name].unit, prior.quantiles())
        for name, prior in priors.items()
    ]
    rows += [
        ("sigma_process", quantities["sigma_process"].label, "", model.priors.process.quantiles()),
        ("sigma_observation", "Observation error, τ", "", model.priors.observation.quantiles()),
    ]
    names, labels, units, quantiles = zip(*rows, strict=True)
    low, median, high = np.array(quantiles).T
    return ResultTable(
        "priors",
        "Priors",
        (
            ResultColumn.of("name", "Quantity", names, display=labels),
            ResultColumn.of("q05", "Lower 5%", low),
            ResultColumn.of("median", "Median", median),
            ResultColumn.of("q95", "Upper 95%", high),
            ResultColumn.of("unit", "Unit", units),
        ),
        "What was assumed before the data. The prior of MSY follows from those of r and K, and "
        "that of the first year's B/K includes a typical year's process error.",
    )


def _prior_charts(posterior: Posterior, quantities: dict[str, Quantity]) -> tuple[Chart, ...]:
    names = ["r", "K", "MSY", *(name for name in quantities if name not in ("r", "K", "MSY"))]
    charts = [prior_chart(posterior, quantities[name]) for name in names if quantities[name].prior]
    return grouped(charts, "Priors")


def _process_chart(model: Model, points: Floats) -> Chart:
    low, median, high = interval(points[:, model.x][:, 1:] - model.steps(points).mean)
    years = model.series.years[: len(median)]
    return Chart(
        "process_error",
        "Good and bad years",
        YEAR_AXIS,
        Axis("ln(biomass/expected)"),
        (
            Band(years, low, high, INTERVAL_LABEL),
            Line(years, median, "Process error"),
            Rule("y", 0, stroke="solid"),
        ),
        "How far each year's change in the stock departed from the production curve. A long run "
        "on one side points to a change in productivity.",
        PRODUCTION_GROUP,
    )
