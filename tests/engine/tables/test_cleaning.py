"""Sorting, filtering and mending, against plain Python on random tables."""

from dataclasses import replace

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.files.tabular.numerals import parse_cell
from engine.tables.cleaning import derived
from engine.tables.cleaning.arranging import Arrangement, Filter, RowOrder
from engine.tables.cleaning.glance import glance, selection_words
from engine.tables.cleaning.levels import Levels
from engine.tables.cleaning.searching import Search
from engine.tables.cleaning.spellings import pooled, spellings
from engine.tables.edits import using_only
from engine.tables.table import Column, Table, fingerprint

CELLS = [None, 1.0, 2.5, -3.0, 10.0, "a", "B", "V2", "V10"]


def random_table(seed, rows=40):
    random = np.random.default_rng(seed)
    return Table.of(
        {
            "x": [CELLS[at] for at in random.integers(0, len(CELLS), rows)],
            "y": random.integers(0, 9, rows),
        }
    )


def search(text, **options):
    return Search(text, lambda typed: parse_cell(typed, "."), **options)


@pytest.mark.parametrize("seed", range(15))
def test_a_filter_and_a_sort_show_what_plain_python_does(seed):
    table, descending = random_table(seed), seed % 2 == 1
    x, y = table["x"].cells(), table["y"].cells()
    wanted = frozenset(CELLS[:: 1 + seed % 3])
    arrangement = Arrangement(
        (Filter("x", wanted), Filter("y", low=2.0, high=7.0)), "x", descending
    )
    kept = [row for row in range(len(table)) if x[row] in wanted and 2 <= y[row] <= 7]
    order = [*[-3.0, 1.0, 2.5, 10.0, "a", "B", "V2", "V10"][:: -1 if descending else 1], None]
    assert arrangement.order(table).rows.tolist() == sorted(
        kept, key=lambda row: order.index(x[row])
    )


def test_a_range_of_dates_takes_in_the_whole_of_its_last_year():
    dates = Column.of("date", ["2018-12-31", "2019-01-01", "2020-12-31", "2021-01-01", None])
    assert Filter("date", low=2019.0, high=2020.0).keeps(dates).tolist() == [
        False,
        True,
        True,
        False,
        False,
    ]


def test_rows_past_those_shown_are_new_rows_and_never_hidden_ones():
    order = RowOrder(10, np.array([7, 2]))
    assert order.span(range(1, 4)).tolist() == [2, 10, 11]
    assert [order.row(at) for at in range(3)] == [7, 2, 10]


@pytest.mark.parametrize("rows", [0, 3, 70_000])
def test_the_fingerprint_is_as_released_however_many_rows_are_left_out(rows):
    table = Table((Column.of("a", ["x"] * 70_000),), frozenset(range(rows)))
    assert table.fingerprint == fingerprint([table["a"].fingerprint], list(range(rows)))


def test_using_only_some_rows_keeps_a_slip_left_out_and_can_change_species():
    table = replace(Table.of({"x": range(6)}), left_out=frozenset({1}))
    first = using_only(table, np.array([0, 1, 2]))
    assert first.left_out == {1, 3, 4, 5}
    assert using_only(first, np.array([3, 4])).left_out == {0, 1, 2, 5}


def proposals(counts):
    column = Column.of("", [cell for cell, count in counts.items() for _ in range(count)])
    return {
        one.cell: (one.becomes, one.is_sure)
        for one in spellings(Levels.of(column))
        if one.cell != one.becomes
    }


def test_case_accents_and_spaces_are_sure_and_a_rare_near_miss_is_only_proposed():
    found = proposals({"Señor Díaz": 40, "SENOR  DIAZ": 3, "señordíaz": 1, "Señor Diazz": 2})
    assert found == {
        "SENOR  DIAZ": ("Señor Díaz", True),
        "señordíaz": ("Señor Díaz", True),
        "Señor Diazz": ("Señor Díaz", False),
    }


@pytest.mark.parametrize(
    ("common", "rare"),
    [
        ("Santa Rosa II", "Santa Rosa III"),
        ("Vessel 12", "Vessel 13"),
        ("Fishing area A", "Fishing area B"),
        ("1-12", "11-2"),
        ("<50", ">50"),
        ("Cod", "Cob"),
        ("Santa Rosa", "Santa Rosa II"),
    ],
)
def test_sister_vessels_and_neighbouring_areas_are_kept_apart(common, rare):
    assert proposals({common: 50, rare: 2}) == {}


def test_two_common_names_are_no_slip_of_each_other():
    assert proposals({"Rosa Maria": 50, "Rosa Marta": 30}) == {}


def test_levels_are_pooled_by_their_size_after_merging():
    merged = {"a": "a", "A": "a", "b": "b"}
    assert pooled(merged, {"a": 2, "A": 2, "b": 3}, 4, "Other") == {
        "a": "a",
        "A": "a",
        "b": "Other",
    }


@pytest.mark.parametrize(
    ("text", "by", "whole", "cells"),
    [
        ("PED", "\\1", False, ["San \\1ro", 5.0, 1250.0, None, "\\1"]),
        ("ped", "7", True, ["San Pedro", 5.0, 1250.0, None, 7.0]),
        ("5", "", False, ["San Pedro", None, 1250.0, None, "ped"]),
        ("", "0", False, ["San Pedro", 5.0, 1250.0, 0.0, "ped"]),
    ],
)
def test_replacing(text, by, whole, cells):
    table = Table.of({"x": ["San Pedro", 5, 1250, None, "ped", "ped", None], "y": [1] * 6 + [None]})
    shown = RowOrder(7, np.array([0, 1, 2, 3, 4, 6]))
    after, count = search(text, whole_cells=whole).replaced(table, shown, [0], by)
    assert after["x"].cells() == [*cells, "ped", None]
    assert count == sum(old != new for old, new in zip(table["x"].cells(), cells, strict=False))


def test_finding_goes_on_and_round():
    table = Table.of({"x": ["a", "b", "a"], "y": ["b", "a", "b"]})
    found = [
        search("a").next_after(table, RowOrder(3), [0, 1], *at) for at in ((0, 0), (1, 1), (2, 0))
    ]
    assert found == [(1, 1, 3), (2, 0, 3), (0, 0, 3)]


def test_made_columns():
    kg, tonnes = Column.of("a", [3, 500, None], "kg"), Column.of("b", [1, 0, 2], "t")
    assert derived.summed([kg, tonnes]).cells() == [1003, 500, None]
    ratio = derived.divided(kg, tonnes)
    assert (ratio.cells(), ratio.unit) == ([3, None, None], "kg/t")
    assert derived.converted(kg, "t", None).cells() == [0.003, 0.5, None]
    assert derived.converted(kg, "boxes", 0.1).cells() == [0.3, 50, None]
    assert derived.banded(Column.of("", [3, 50, 99.9, 100, None]), [100.0, 50.0]).cells() == [
        "3–50",
        "50–100",
        "50–100",
        "100+",
        None,
    ]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda: derived.summed([Column.of("a", [1], "kg"), Column.of("b", [1], "days")]),
            "does not know how",
        ),
        (
            lambda: derived.divided(Column.of("a", [1, "12o"]), Column.of("b", [1, 1])),
            "row 2 of “a”, “12o”",
        ),
        (lambda: derived.banded(Column.of("a", [1]), ["deep"]), "different numbers"),
        (
            lambda: derived.with_derived(
                Table.of({"a": [1], "b": [2]}), Column.of("", [1]), "b", "a"
            ),
            "already a column",
        ),
    ],
)
def test_a_column_that_would_mean_nothing_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize("rows", [30, 200_000])
@pytest.mark.parametrize("times", [1e-4, 1e4])
def test_a_slip_stands_out_however_long_the_column(rows, times):
    values = np.random.default_rng(1).uniform(50, 500, rows) * (np.arange(rows) % 7 > 0)
    values[17] *= times
    picture = glance(Column("", values), np.arange(rows))
    assert picture.rows[picture.odd].tolist() == [17]
    assert picture.nearest(17 / rows, picture.up[picture.odd][0], 8) == picture.odd_after(20) == 17


def test_a_selection_in_figures():
    column = Column.of("", [0.1, 0.2, "x", None, 1500])
    assert selection_words([(column, np.arange(5))]).split("   ") == [
        "Count 4",
        "Sum 1,500.3",
        "From 0.1 to 1,500",
    ]
