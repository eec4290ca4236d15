"""Makes the result of a state-space fit."""

from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.result import Note, Result
from engine.core.settings import Settings
from engine.methods.biomass.common.charts import (
    fit_charts,
    production_chart,
    stock_charts,
)
from engine.methods.biomass.common.fit import Assessment, Histories
from engine.methods.biomass.common.model.curve import Curve
from engine.methods.biomass.common.model.dynamics import Discrete
from engine.methods.biomass.common.projection import projection_state
from engine.methods.biomass.common.tables import measures, result_tables, status_summary
from engine.methods.biomass.state_space.charts import prior_charts, process_chart
from engine.methods.biomass.state_space.model.equations import LOG_PROCESS, Model
from engine.methods.biomass.state_space.model.priors import Lognormal
from engine.methods.biomass.state_space.notes import notes_of, vagueness
from engine.methods.biomass.state_space.tables import priors_table
from engine.methods.common.posterior import (
    Quantity,
    lognormal_prior,
    median_estimate,
    no_advice_reason,
    posterior_table,
    trace_chart,
)
from engine.numerics.sampler import Posterior
from engine.text.message import _
from engine.text.wording import sentences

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
    assessment = Assessment(model.series, None, stocks, "harvest-rate")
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
        summary = sentences(
            summary,
            _("The data allow two histories of the stock, and a median may describe neither."),
        )
    return Result(
        summary=summary,
        estimates=tuple(estimates.values()),
        tables=(
            posterior_table(posterior, list(quantities.values())),
            priors_table(model, priors, quantities),
            *result_tables(assessment),
        ),
        notes=notes,
        charts=(
            *stock_charts(assessment),
            *fit_charts(assessment),
            production_chart(assessment),
            process_chart(model, points[:_MOST_BAND_DRAWS]),
            *prior_charts(posterior, quantities),
            *(trace_chart(posterior, quantities[name]) for name in _TRACED),
        ),
        stock=assessment.stock,
        no_advice=reason,
        state=projection_state(stocks, Discrete(), np.exp(points[:, LOG_PROCESS] / 2), model.seed),
    )


def _error_labels(model: Model) -> dict[str, str]:
    indices = model.series.indices
    labels = {
        f"sigma_observation_{one.name}": _("Observation error, {label}", label=one.label)
        for one in indices
    }
    if model.errors_of.shape[1] == 1:
        labels = {"sigma_observation": _("Observation error, τ")}
    return {"sigma_process": _("Process error, σ")} | labels


def _priors(model: Model) -> dict[str, Lognormal]:
    """The lognormal ones, by the name of their quantity. MSY's follows from those of r and K."""
    priors = model.priors
    typical = Curve(*np.array([priors.r.median, priors.capacity.median, model.shape_m]))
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
