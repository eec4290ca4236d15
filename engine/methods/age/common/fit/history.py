"""A fitted stock in the form that diagnostics and advice take."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.arrays import Floats
from engine.core.stock import IndexFit, Stock, Trajectory, label_of
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.model.population import (
    Fit,
    Population,
    caught_share,
    predicted_indices,
    totals,
)
from engine.numerics.draws import interval_ends
from engine.text.message import _


def trajectories(
    data: CohortData, population: Population, replicates: Population | None = None
) -> dict[str, Trajectory]:
    """Recruits, total biomass, SSB and mean F, by their names in the table `summary`."""
    best = totals(data, population)
    draws = None if replicates is None else totals(data, replicates)
    youngest, (first, last) = data.ages[0], data.fbar_ages
    fbar_kind = f"f-at-age-{first}" if first == last else f"mean-f-ages-{first}-{last}"
    described = {
        "recruits": (
            f"recruits-at-age-{youngest}",
            _("Recruits at age {ages}", ages=youngest),
            data.number_unit,
        ),
        "biomass": (data.total_kind, label_of(data.total_kind), data.biomass_unit),
        "ssb": (data.spawner_kind, data.spawner_label, data.biomass_unit),
        "fbar": (fbar_kind, data.fbar_label, _("per year")),
    }
    found = {}
    for name, (kind, label, unit) in described.items():
        ends = interval_ends(getattr(draws, name, None), skip_gaps=True)
        found[name] = Trajectory(kind, label, unit, data.years, getattr(best, name), *ends)
    return found


def total_catch(data: CohortData, population: Population) -> Floats:
    """The catch of each year, with the fitted catch in cells where it is not known."""
    fitted = population.numbers * caught_share(population.fishing, population.mortality)
    total = (np.where(np.isnan(data.catch), fitted, data.catch) * data.catch_weight).sum(axis=-1)
    return np.where(data.years <= data.last_catch_year, total, np.nan)


def stock_of(data: CohortData, fit: Fit, yearly: Mapping[str, Trajectory] | None = None) -> Stock:
    yearly = yearly or trajectories(data, fit.population)
    return Stock(
        last_year=int(data.years[-1]) - bool(data.years_ahead),
        biomass=yearly["ssb"],
        fishing=yearly["fbar"],
        catch=Trajectory.of(
            "catch", data.biomass_unit, data.years, total_catch(data, fit.population)
        ).up_to(data.last_catch_year),
        recruits=yearly["recruits"],
        indices=tuple(index_fits(data, fit)),
    )


def index_fits(data: CohortData, fit: Fit) -> Iterator[IndexFit]:
    """One for each survey and age that has both values and predictions."""
    for survey, fitted in zip(data.surveys, predicted_indices(data, fit), strict=True):
        for part in np.flatnonzero(np.isfinite(survey.index * fitted).any(axis=0)):
            label = _("age {ages}", ages=data.ages[part]) if survey.kind == "numbers" else ""
            yield IndexFit(
                survey.name, survey.name, data.years, survey.index[:, part], fitted[:, part], label
            )
