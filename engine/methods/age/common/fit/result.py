"""The part of a result that is the same for every cohort method."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.core.result import Result
from engine.core.settings import SEED
from engine.core.stock import Trajectory
from engine.methods.age.common.charts.stock import age_charts, catch_chart, yearly_chart
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.fit.history import stock_of, total_catch, trajectories
from engine.methods.age.common.fit.reference_points import reference_points
from engine.methods.age.common.model.per_recruit import recent_years
from engine.methods.age.common.model.population import Fit, Population, first_years, totals
from engine.methods.age.common.model.recruitment import fit_recruitment
from engine.methods.age.common.notes import stock_notes
from engine.methods.age.common.projection.state import opening_state, projection_state
from engine.methods.age.common.tables import (
    CHARTED,
    age_table,
    latest_estimates,
    summary,
    summary_table,
)
from engine.text.message import _
from engine.text.wording import figure, spans


def cohort_result(
    data: CohortData,
    fit: Fit,
    replicates: Population | None = None,
    interval_caption: str = "",
    seed: int = SEED.default,
    yearly: Mapping[str, Trajectory] | None = None,
) -> Result:
    """A whole result, to which a method adds its own parts with `extended`.

    It has the summary; the tables `summary`, `abundance` and `fishing_mortality`; the charts of
    the groups "Stock", "At age" and "Reference points"; the data's notes; the stock; and the state
    for the operating model. `replicates` has one leading axis, and gives the intervals;
    `interval_caption` is a sentence on what those cover. `seed` is for projections. A method
    with its own intervals gives the `yearly` trajectories.
    """
    population = fit.population
    yearly = yearly or trajectories(data, population, replicates)
    catch = total_catch(data, population)
    # A year that is still being fished opens the forecast, and is no part of the record.
    count = len(data.years) - bool(data.years_ahead)
    record, past = data.up_to(data.years[count - 1]), first_years(population, count)
    past_replicates = replicates and first_years(replicates, count)
    recruitment = fit_recruitment(record, totals(record, past))
    points = reference_points(record, past, past_replicates, recruitment)
    named = {estimate.name: estimate.value for estimate in points.estimates}
    result = Result(
        summary=summary(data, yearly, named.get("f_40")),
        estimates=tuple(latest_estimates(data, yearly)),
        tables=(
            summary_table(data, yearly, catch, interval_caption),
            age_table(
                "abundance", _("Numbers at age"), data, population.numbers, unit=data.number_unit
            ),
            age_table("fishing_mortality", _("Fishing mortality at age"), data, population.fishing),
        ),
        notes=(*data.notes, *stock_notes(data, population, recruitment)),
        charts=(
            *(yearly_chart(data, name, yearly[name], interval_caption) for name in CHARTED),
            catch_chart(data, yearly["biomass"], catch),
            *age_charts(data, population),
        ),
        stock=replace(stock_of(data, fit, yearly), reference_points=tuple(named)),
        automatic={
            "fbar": _("ages {value}", value=spans(data.ages[data.fbar_columns])),
            "plus_group": _("age {column}", column=data.ages[-1]) if data.plus_group else _("None"),
            "natural_mortality": _("from the table")
            if np.ptp(data.mortality)
            else figure(data.mortality.max(), 2),
        },
    )
    if recruitment is None:
        result = replace(
            result, no_advice=_("There are too few year classes to project recruitment.")
        )
    elif not len(recent_years(record, past)):
        result = replace(result, no_advice=_("No fish were caught at the ages of mean F."))
    else:
        state = projection_state(record, past, past_replicates, recruitment, seed)
        if data.years_ahead:
            state |= opening_state(data, population, replicates, recruitment.lag, state)
        result = replace(result, state=state)
    return result.extended(points.estimates, points.tables, points.notes, points.charts)
