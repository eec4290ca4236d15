import numpy as np
import pytest

from engine.core.errors import InputError
from engine.methods.biomass.common.data.index_choice import likely_indices
from engine.methods.biomass.common.data.series import read_series
from engine.methods.biomass.common.data.spec import SERIES
from engine.tables.checks import check_table
from engine.tables.table import Table
from tests.engine.methods.biomass.support import codes

FALLING = [8.0, 7, 6, 5, 4, 3, 2]


def table_of(**columns):
    return Table.of({"year": range(2001, 2008), "catch": [10.0] * 7, **columns})


def series_of(table):
    return read_series(check_table(SERIES, table), likely_indices(table, {}))


def test_only_columns_that_could_track_the_stock_are_taken_for_indices():
    names = ("cpue", "se_cpue", "Survey", "effort", "quota", "Total", "sst", "catch_rate")
    table = table_of(**dict.fromkeys(names, FALLING), remarks=["x"] * 7)
    assert likely_indices(table, {}) == ["cpue", "Survey", "catch_rate"]


@pytest.mark.parametrize("heading", ["se_cpue", "cpue_cv", "se"])
def test_standard_errors_are_found_and_their_gaps_filled_with_a_note(heading):
    series = series_of(table_of(cpue=FALLING, **{heading: [0.1, 0.2, 0.3, None, 0.1, 0.2, 0.3]}))
    assert series.indices[0].se[3] == 0.2
    assert "se-assumed" in codes(series)


def test_standard_errors_in_percent_are_refused():
    with pytest.raises(InputError, match="percentage"):
        series_of(table_of(cpue=FALLING, se_cpue=[20] * 7))


def test_a_zero_index_is_a_gap_with_a_warning():
    series = series_of(table_of(cpue=[*FALLING[:6], 0]))
    assert len(series.observations) == 6
    assert "zero-index" in codes(series, "warning")


def test_a_negative_code_for_a_gap_is_refused_with_its_year():
    with pytest.raises(InputError, match=r"2003.*Leave a cell empty"):
        series_of(table_of(cpue=[8, 7, -999, 5, 4, 3, 2]))


def test_a_row_that_is_left_out_keeps_its_catch():
    series = series_of(Table(table_of(cpue=FALLING).columns, frozenset({3})))
    assert series.catch.tolist() == [10] * 7
    assert np.isnan(series.indices[0].values[3])
    assert "left-out-catch-kept" in codes(series)


def test_too_few_index_values_are_refused():
    with pytest.raises(InputError, match="3 index values"):
        series_of(table_of(cpue=[8, None, None, 5, None, None, 2]))
