import numpy as np

from engine.core.progress import Progress
from engine.core.stock import Omission
from engine.methods.age.xsa import METHOD
from tests.engine.methods.age.support import ages_of, fitted, rows_of, tables_of, with_cells

_WHOLE = tables_of()
_SPRING = _WHOLE["surveys"]["survey"].texts == "Spring survey"
# The spring survey covers 2012–2021, and the autumn one 2016–2024.
SURVEYS = rows_of(_WHOLE["surveys"], ~_SPRING | (_WHOLE["surveys"]["year"].numbers <= 2021))
TABLES = {**_WHOLE, "surveys": SURVEYS}
SETTINGS = {"fbar": "3-5"}


def refits(*omissions, tables=TABLES):
    result = fitted(tables, **SETTINGS)
    return METHOD.refit(*METHOD.prepare(tables, SETTINGS), result, omissions, Progress())


def test_a_peel_is_the_fit_to_tables_that_end_then():
    years = (2024, 2023, 2021, 2019)
    for year, peel in zip(years, refits(*map(Omission, years)), strict=True):
        cut = {
            name: rows_of(TABLES[name], TABLES[name]["year"].numbers <= year)
            for name in ("catch", "surveys")
        }
        expected = fitted({**TABLES, **cut}, **SETTINGS).stock
        np.testing.assert_allclose(peel.biomass.value, expected.biomass.value)
        np.testing.assert_allclose(peel.fishing.value, expected.fishing.value)


def test_leaving_a_survey_out_is_the_fit_without_its_rows():
    autumn = rows_of(SURVEYS, SURVEYS["survey"].texts == "Autumn survey")
    (stock,) = refits(Omission(source="Spring survey"))
    expected = fitted({**TABLES, "surveys": autumn}, **SETTINGS).stock
    np.testing.assert_allclose(stock.biomass.value, expected.biomass.value)


def test_a_forecast_does_not_see_the_index_that_it_forecasts():
    later = SURVEYS["year"].numbers > 2022
    doubled = with_cells(SURVEYS, ages_of(SURVEYS), later, lambda cells: 2 * cells)
    (plain,) = refits(Omission(2022))
    (changed,) = refits(Omission(2022), tables={**TABLES, "surveys": doubled})
    for one, other in zip(plain.indices, changed.indices, strict=True):
        assert one.years[-1] == 2023
        assert one.predicted[-1] == other.predicted[-1] > 0


def test_a_peel_that_cannot_be_fitted_says_why():
    short, unsurveyed = refits(Omission(2011), Omission(2013))
    assert "Fewer than 5 years" in short
    assert "3 years of a survey" in unsurveyed
