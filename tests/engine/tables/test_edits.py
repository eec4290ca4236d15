import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.errors import InputError
from engine.tables import edits as edits
from engine.tables.spec import YEAR, ColumnSpec, TableSpec
from engine.tables.table import Column, Table

SPEC = TableSpec("series", "Series", "", (YEAR, ColumnSpec("catch")), years="unique")
CELLS = st.one_of(st.none(), st.floats(-1e6, 1e6), st.sampled_from(["x", "=1+1", "12"]))


def rows_of(table):
    return [[column.cell(row) for column in table.columns] for row in range(len(table))]


def table_of(rows, width=3, left_out=()):
    columns = tuple(Column.of(f"c{i}", [row[i] for row in rows]) for i in range(width))
    return Table(columns, frozenset(left_out))


def blocks(width, fewest=1):
    return st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=fewest, max_size=6)


@given(blocks(3, 0), blocks(2), st.integers(0, 8), st.integers(0, 3))
def test_a_pasted_block_lands_as_in_a_list_of_lists(rows, block, top, left):
    table = table_of(rows)
    pasted = edits.put_block(table, top, left, table_of(block, 2).columns)

    width, height = max(3, left + 2), max(len(rows), top + len(block))
    expected = [[*row, *[None] * (width - len(row))] for row in rows + [[]] * (height - len(rows))]
    for offset, cells in enumerate(block):
        expected[top + offset][left : left + 2] = cells
    assert rows_of(pasted) == expected
    assert rows_of(table) == rows


@given(blocks(3), st.data())
def test_rows_keep_their_left_out_marks_as_others_come_and_go(rows, data):
    marked = data.draw(st.sets(st.integers(0, len(rows) - 1)))
    before, count = data.draw(st.integers(0, len(rows))), data.draw(st.integers(1, 3))
    table = table_of(rows, left_out=marked)

    longer = edits.insert_rows(table, before, count)
    assert rows_of(longer) == [*rows[:before], *[[None] * 3] * count, *rows[before:]]
    assert longer.left_out == {row + count * (row >= before) for row in marked}
    assert edits.delete_rows(longer, [range(before, before + count)]) == table


def test_fill_down_counts_years_on_and_copies_the_rest():
    table = Table.of({"year": [1990], "catch": [5]})
    filled = edits.fill_down(table, range(3), range(2), SPEC)
    assert rows_of(filled) == [[1990, 5], [1991, 5], [1992, 5]]


def test_rows_are_put_back_only_if_all_are_out():
    table = table_of([[1, 1, 1]] * 3, left_out={0})
    both_out = edits.toggle_left_out(table, [range(2)])
    assert both_out.left_out == {0, 1}
    assert edits.toggle_left_out(both_out, [range(2)]).left_out == set()


def test_a_renamed_column_displaces_only_an_empty_one():
    table = Table.of({"catch": [None], "landings": [3], "effort": [4]})
    assert edits.rename_column(table, 1, "catch", "t").names == ("catch", "effort")
    with pytest.raises(InputError, match="already a column “effort”"):
        edits.rename_column(table, 1, "effort", "")


def test_new_columns_after_ages_are_the_next_ages():
    table = Table.of({"year": [1990], "3": [1]})
    assert edits.put_block(table, 0, 2, table_of([[1, 2]], 2).columns).names[2:] == ("4", "5")


def test_tables_are_equal_only_if_a_fit_could_not_tell_them_apart():
    table = Table.of({"a": [0.0, None]})
    assert table == Table.of({"a": [-0.0, float("nan")]})
    assert table != Table.of({"a": ["0", None]})
    assert table != Table.of({"a": [0.0, None]}, {"a": "kg"})
    assert table != Table(table.columns, frozenset({0}))
