"""Inputs that every office has, for both methods, against the truth that made them."""

import numpy as np
import pytest

from benchmarks.simulators.biomass import FIRST_YEAR, one_way, rebuilt
from engine.core.errors import InputError
from engine.tables.table import Table
from tests.engine.methods.biomass.support import SUBJECTS, YEARS, codes, note_text, usual_fit

pytestmark = pytest.mark.parametrize("name", SUBJECTS)
NOISE = 0.05


def assert_finds(result, truth):
    assert not result.no_advice and not codes(result, "serious")
    for name, true, tolerance in (("MSY", truth.msy, 0.12), ("B_over_Bmsy", truth.status, 0.15)):
        found = result.estimate(name)
        assert found.value == pytest.approx(true, rel=tolerance)
        assert found.low < true < found.high
    assert len(result.stock.biomass.years) == len(truth.biomass)
    assert np.isfinite(result.stock.relative_fishing.value).all()


def test_a_complete_series_gets_no_warning(name):
    truth, _, result = usual_fit(name)
    assert_finds(result, truth)
    assert not codes(result, "warning")
    assert {"relative_biomass", "relative_fishing", "index_1", "residuals", "production"} <= {
        chart.name for chart in result.charts
    }


def test_years_of_zero_catch_in_mid_series(name):
    pressure = rebuilt(YEARS)
    pressure[15:18] = 0
    truth = SUBJECTS[name].truth(pressure)
    result = SUBJECTS[name].fit(truth.tables(index=truth.index(NOISE)))
    assert_finds(result, truth)
    assert not result.stock.fishing.value[15:18].any()


def test_no_index_in_the_last_year(name):
    truth = SUBJECTS[name].truth()
    index = truth.index(NOISE)
    index[-1] = np.nan
    result = SUBJECTS[name].fit(truth.tables(index=index))
    assert_finds(result, truth)
    assert str(FIRST_YEAR + YEARS - 2) in note_text(result, "no-recent-index")


def test_an_index_that_starts_long_after_the_catch(name):
    truth = SUBJECTS[name].truth(np.append(np.linspace(0.02, 0.4, 20), rebuilt(YEARS)[2:]))
    index = truth.index(NOISE)
    index[:22] = np.nan
    assert_finds(SUBJECTS[name].fit(truth.tables(index=index)), truth)


def test_an_index_that_starts_before_the_catch(name):
    truth, tables, usual = usual_fit(name)
    columns = {
        "year": np.arange(FIRST_YEAR - 3, FIRST_YEAR + YEARS),
        "catch": np.append([np.nan] * 3, truth.catch),
        "index": np.append([9, 10, 11], tables["series"]["index"].numbers),
    }
    result = SUBJECTS[name].fit({"series": Table.of(columns)})
    assert result.estimate("MSY") == usual.estimate("MSY")
    assert "1978–1980" in note_text(result, "years-without-catch")


def test_a_survey_every_other_year(name):
    truth = SUBJECTS[name].truth()
    survey = truth.index(NOISE)
    survey[::2] = np.nan
    result = SUBJECTS[name].fit(truth.tables(survey=survey))
    assert_finds(result, truth)
    assert len(result.table("index_fit")) == YEARS // 2


def test_effort_in_place_of_an_index(name):
    truth, tables, usual = usual_fit(name)
    result = SUBJECTS[name].fit(
        truth.tables(effort=truth.catch / tables["series"]["index"].numbers)
    )
    assert_finds(result, truth)
    assert result.estimate("MSY").value == pytest.approx(usual.estimate("MSY").value, rel=0.02)


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_the_unit_of_the_catch_does_not_change_the_answer(name, factor):
    truth, tables, usual = usual_fit(name)
    index = tables["series"]["index"].numbers
    result = SUBJECTS[name].fit(truth.tables(catch=truth.catch * factor, index=index / factor))
    # Rounding sends a sampler along another path, so it agrees only within its own noise.
    tolerance = 1e-5 if name == "production" else 0.02
    for quantity, scale in (("MSY", factor), ("K", factor), ("B_over_Bmsy", 1), ("r", 1)):
        expected = scale * usual.estimate(quantity).value
        assert result.estimate(quantity).value == pytest.approx(expected, rel=tolerance)


def test_a_stock_that_has_nearly_collapsed(name):
    truth = SUBJECTS[name].truth(one_way(YEARS, last=3.5))
    assert truth.status < 0.06
    result = SUBJECTS[name].fit(truth.tables(index=truth.index(NOISE)))
    assert not result.no_advice and "near-collapse" in codes(result, "warning")
    status = result.estimate("B_over_Bmsy")
    assert status.low < truth.status < status.high < 0.15
    assert (result.stock.biomass.low > 0).all()


@pytest.mark.parametrize("row", [7, YEARS - 1])
def test_a_missing_catch_is_refused_with_its_year(name, row):
    truth = SUBJECTS[name].truth()
    catch = truth.catch.copy()
    catch[row] = np.nan
    with pytest.raises(InputError, match=f"{FIRST_YEAR + row}.*catch is missing") as refusal:
        SUBJECTS[name].fit(truth.tables(catch=catch, index=truth.index()))
    assert refusal.value.problems[0].place.rows == (row,)


def test_a_missing_year_is_refused(name):
    table = usual_fit(name)[1]["series"]
    keep = np.arange(YEARS) != 4
    with pytest.raises(InputError, match=f"no row for {FIRST_YEAR + 4}"):
        SUBJECTS[name].fit({"series": Table(tuple(one.take(keep) for one in table.columns))})


def test_a_flat_index_under_small_catches_gives_no_confident_msy(name):
    truth = SUBJECTS[name].truth(np.full(12, 0.01))
    result = SUBJECTS[name].fit(truth.tables(index=truth.index(0.15)), initial_depletion=1)
    assert "weakly-determined" in codes(result)
    assert "poorly known" in result.summary or "cannot say" in result.summary
