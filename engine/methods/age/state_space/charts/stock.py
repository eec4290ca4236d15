"""The estimated catch, the selectivity over time, and the process residuals."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Ints
from engine.core.chart import YEAR_AXIS, Axis, Bubbles, Chart, Line, Points
from engine.methods.age.common.charts.residuals import AGE_AXIS
from engine.methods.age.state_space.fit.findings import Findings
from engine.methods.age.state_space.tables import reported_catch
from engine.methods.common.yearly import estimate_layers
from engine.text.message import _, plural
from engine.text.wording import spans

_YEARS_DRAWN = 4


def stock_charts(found: Findings) -> Iterator[Chart]:
    yield _catch(found)
    yield from _selectivity(found)


def _catch(found: Findings) -> Chart:
    path = found.catch
    rows = found.data.cohort.catch_rows[: len(path.years)]
    reported = Points(path.years, reported_catch(found), _("Reported"), table="catch", rows=rows)
    return Chart(
        "catch",
        _("The catch, reported and estimated"),
        YEAR_AXIS,
        path.axis,
        (*estimate_layers(path), reported),
        _("The model does not take the catch as exact. The points should lie near its estimate."),
    )


def _selectivity(found: Findings) -> Iterator[Chart]:
    cohort, own = found.data.cohort, found.model.parameters
    count = len(found.catch.years)
    years = cohort.years[:count]
    selectivity = (found.fit.population.fishing / found.yearly["fbar"].value[:, None])[:count]
    axis = Axis(_("F ÷ mean F"), low=0)
    drawn = np.unique(np.linspace(0, count - 1, _YEARS_DRAWN).round().astype(int))
    yield Chart(
        "selectivity",
        _("Selectivity at age"),
        AGE_AXIS,
        axis,
        tuple(
            Line(cohort.ages, selectivity[at], str(years[at]), colour, markers=True)
            for colour, at in enumerate(drawn[::-1])
        ),
        _("How hard each age is fished, against the ages of mean F."),
        "selectivity",
    )
    yield Chart(
        "selectivity_over_time",
        _("Selectivity over time"),
        YEAR_AXIS,
        axis,
        tuple(
            Line(years, selectivity[:, place], _ages(cohort.ages[own.f_state == state]), state)
            for state, place in enumerate(own.youngest_fished)
        ),
        _("A line that rises is an age that the fishery takes more and more, against the others."),
        "selectivity",
    )


def _ages(ages: Ints) -> str:
    return plural("Age {ages}", "Ages {ages}", len(ages), ages=spans(ages))


def process_charts(found: Findings) -> Iterator[Chart]:
    cohort = found.data.cohort
    numbers, fishing = np.split(found.process_residuals, [len(cohort.ages)], axis=1)
    fished = cohort.ages[found.model.parameters.youngest_fished]
    for name, title, ages, residuals in (
        ("numbers", _("Process residuals of the numbers"), cohort.ages, numbers),
        ("fishing", _("Process residuals of F"), fished, fishing),
    ):
        year, age = np.indices(residuals.shape).reshape(2, -1)
        yield Chart(
            f"process_{name}",
            title,
            YEAR_AXIS,
            AGE_AXIS,
            (Bubbles(cohort.years[year + 1], ages[age], residuals.ravel(), _("Standard errors")),),
            _(
                "Each circle is a step from one year to the next, in one random draw of the "
                "stock. Patches of one colour are changes that the model misses."
            ),
            "process-residuals",
        )
