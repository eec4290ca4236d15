"""A refit for the diagnostics must equal a fit to a table from which those data are deleted."""

import numpy as np
import pytest

from benchmarks.simulators.biomass import FIRST_YEAR
from engine.core.stock import Omission, Stock
from engine.tables.table import Table
from tests.engine.methods.biomass.support import SUBJECTS, YEARS, usual_fit

LAST = FIRST_YEAR + YEARS - 1
pytestmark = pytest.mark.parametrize("name", SUBJECTS)


def ragged(name):
    """The indices end in different years, one is very recent, and the last year has none."""
    truth = SUBJECTS[name].truth()
    fleet, survey, new = (truth.index(0.1, seed=seed) for seed in range(3))
    fleet[-4:] = survey[-1] = survey[:8] = new[:-3] = new[-1] = np.nan
    errors = np.linspace(0.05, 0.2, YEARS)
    return truth.tables(fleet_cpue=fleet, survey=survey, new_cpue=new, se_survey=errors)


def assert_same_stock(name, refitted, fitted):
    tolerance = 1e-4 if name == "production" else 0.03
    assert refitted.last_year == fitted.last_year
    for path in ("biomass", "relative_biomass", "relative_fishing"):
        ours, theirs = getattr(refitted, path).value, getattr(fitted, path).value
        np.testing.assert_allclose(ours, theirs, rtol=tolerance)


def test_a_peel_is_the_fit_to_the_earlier_years(name):
    tables, subject, peel = ragged(name), SUBJECTS[name], 3
    (refitted,) = subject.refit(tables, usual_fit(name)[2], [Omission(LAST - peel)])
    earlier = Table(tuple(column.take(slice(-peel)) for column in tables["series"].columns))
    assert_same_stock(name, refitted, subject.fit({"series": earlier}).stock)
    assert [one.source for one in refitted.indices] == ["fleet_cpue", "survey"]
    assert all(one.years[-1] == LAST - peel + 1 for one in refitted.indices)


def test_leaving_out_an_index_is_the_fit_without_it(name):
    tables, subject = ragged(name), SUBJECTS[name]
    (refitted,) = subject.refit(tables, usual_fit(name)[2], [Omission(source="survey")])
    assert_same_stock(name, refitted, subject.fit(tables, indices="fleet_cpue,new_cpue").stock)


def test_a_peels_forecast_does_not_see_the_value_that_it_forecasts(name):
    truth, tables, result = usual_fit(name)
    spoilt = tables["series"]["index"].numbers.copy()
    spoilt[-1] *= 5
    one, other = (
        SUBJECTS[name].refit(given, result, [Omission(LAST - 1)])[0].indices[0].predicted[-1]
        for given in (tables, truth.tables(index=spoilt))
    )
    assert one == pytest.approx(other, rel=1e-6)
    assert one == pytest.approx(truth.index()[-1], rel=0.1)


def test_a_peel_with_too_few_data_gives_its_reason(name):
    _, tables, result = usual_fit(name)
    failed, fitted = SUBJECTS[name].refit(tables, result, [Omission(FIRST_YEAR + 2), Omission()])
    assert "too few data" in failed
    assert isinstance(fitted, Stock)
