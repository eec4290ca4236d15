from dataclasses import replace

import pytest

from engine.core.errors import InputError, Place
from engine.tables.checks import check_table
from engine.tables.spec import POSITIVE, YEAR, ColumnSpec, TableSpec
from engine.tables.table import Table

SPEC = TableSpec(
    "series",
    "Series",
    "",
    (YEAR, ColumnSpec("effort", valid=POSITIVE)),
    years="consecutive",
    fewest_rows=3,
)


def series(years=(1990, 1991, 1992, 1993), effort=(1, 2, 3, 4), left_out=()):
    return replace(Table.of({"year": years, "effort": effort}), left_out=frozenset(left_out))


@pytest.mark.parametrize(
    ("table", "words", "rows"),
    [
        (series(effort=(1, "2O", 3, 4)), "row 2 (1991), column effort: “2O” is not a number", (1,)),
        (series(effort=(1, 2, 0, 4)), "it is 0, but must be a number above 0", (2,)),
        (series(effort=(1, 2, 3, None)), "row 4 (1993), column effort: the cell is empty", (3,)),
        (series(effort=(1, 2, 3, float("inf"))), "must be a number above 0", (3,)),
        (series(years=(1990, 1991, 1991, 1992)), "1991 is given more than once", (1, 2)),
        (series(years=(1990, 1991, 1994, 1995)), "no row for 1992–1993", (2,)),
        (series(years=(1990, 1990.5, 1991, 1992)), "must be a whole number", (1,)),
        (series(left_out={1}), "leaving this out makes a gap", (1,)),
        (series(left_out={0, 1}), "too few years. It has 2 years in use", ()),
        (Table.of({"year": [1990], "hours": [1]}), "there is no column “effort”", ()),
    ],
)
def test_a_refusal_names_the_table_the_row_and_the_cause(table, words, rows):
    with pytest.raises(InputError) as raised:
        check_table(SPEC, table)
    (problem,) = raised.value.problems
    assert problem.text.startswith("Series")
    assert words in problem.text
    assert problem.place.rows == rows


def test_rows_come_in_order_of_year_and_remember_where_they_stand():
    table = series((1993, None, 1992, 1991, 1990), (4, None, 3, 2, "bad"), left_out={4})
    checked = check_table(SPEC, table)
    assert checked["effort"].tolist() == [2, 3, 4]
    assert checked.place([0], "effort") == Place("series", (3,), "effort")
    assert checked.left_out.rows.tolist() == [4]


def test_many_bad_cells_are_counted_and_all_placed():
    with pytest.raises(InputError, match="15 more cells to correct") as raised:
        check_table(SPEC, series(range(1990, 2010), [-1] * 20))
    assert [row for one in raised.value.problems for row in one.place.rows] == list(range(20))
