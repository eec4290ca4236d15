from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.methods import get_method
from engine.project.updating.adding import doubt_in, winners
from engine.project.updating.addition import changes_table
from engine.tables.cleaning.steps import Deriving, Keeping, Merging, Renaming, cleaned, steps_after
from engine.tables.table import Column, Table
from tests.engine.yearly.office import RECORDS, adding, cells, series, trips

A, B, C = ("2023-01-05", "Rosa", 10, 2), ("2023-02-05", "Luz", 20, 4), ("2024-03-01", "Rosa", 30, 3)


def test_new_years_go_in_order_and_left_out_rows_stay_left_out():
    held = replace(series(range(2002, 2006)), left_out=frozenset({1}))
    table = adding(held, series([2007, 2001, 2006])).table
    assert table["year"].cells() == list(range(2001, 2008))
    assert [table["year"].cell(row) for row in table.left_out] == [2003]


@pytest.mark.parametrize(("winner", "catch"), [("file", 555), ("project", 109)])
def test_a_contradicted_year_is_shown_and_settled_as_asked(winner, catch):
    made = adding(series(), series([2008, 2009, 2010], catch=[108, 555, 7]), winner=winner)
    assert made.table["catch"].cells()[-3:] == [108, catch, 7]
    assert (made.merger.repeated, len(made.merger.added)) == (1, 1)
    shown = changes_table([made])
    assert [one.shown(0) for one in shown.columns] == ["10", "2009", "catch", "109", "555"]
    assert "contradicts 1 value" in doubt_in([made]) and list(winners([made])) == [
        "file",
        "project",
    ]


def test_a_blank_in_the_file_erases_nothing_and_a_blank_in_the_project_is_filled():
    held = series(range(2000, 2002), cpue=[1.0, None])
    made = adding(held, series(range(2000, 2002), cpue=[None, 3.0]))
    assert made.table["cpue"].cells() == [1, 3] and not doubt_in([made])


def test_units_are_converted_or_refused():
    made = adding(series(), series([2009, 2010], {"catch": "kg"}, catch=[109_000, 3]))
    assert made.table["catch"].cells()[-2:] == [109, 0.003] and made.table["catch"].unit == "t"
    assert not made.merger.differing
    with pytest.raises(InputError, match=r"Catch and indices.*“boxes” in the file"):
        adding(series(), series([2010], {"catch": "boxes"}))


def test_lengths_are_converted_but_a_rate_per_metre_is_no_length():
    spec = get_method("length-spr").tables[0]
    held = Table.of({"year": [2023], "length": [30]}, {"length": "cm"})
    new = Table.of({"year": [2024], "length": [315]}, {"length": "mm"})
    assert adding(held, new, spec).table["length"].cells() == [30, 31.5]
    with pytest.raises(InputError, match="cannot convert"):
        adding(series(units={"cpue": "kg/m"}), series([2010], {"cpue": "t/m"}))


def test_a_catch_that_is_a_sum_follows_its_new_parts():
    def gears(years):
        table = series(years, catch=[3] * len(years), trawl=[1] * len(years), line=[2] * len(years))
        roles = {"catch": "sum", "trawl": "part", "line": "part"}
        return Table(tuple(replace(one, role=roles.get(one.name, "")) for one in table.columns))

    new = Table.of({"year": [2002], "trawl": [5], "line": [6]})
    assert adding(gears([2000, 2001]), new).table["catch"].cells() == [3, 3, 11]


def test_a_survey_gets_its_new_year_below_its_old_ones():
    spec = get_method("xsa").table("surveys")
    held = Table.of({"survey": ["Q3", "Q3", "Q1"], "year": [2000, 2001, 2001], "1": [1, 2, 3]})
    new = Table.of({"survey": ["Q1", "Q3", "Q3"], "year": [2002, 2001, 2002], "1": [4, 2, 5]})
    assert adding(held, new, spec).table["1"].cells() == [1, 2, 5, 3, 4]


def test_repeated_records_are_skipped_once_for_each_that_is_held():
    made = adding(trips(A, B), trips(A, A, C), RECORDS)
    assert cells(made.table) == [A, B, A, C] and made.merger.repeated == 1
    assert not doubt_in([made])


@pytest.mark.parametrize(
    ("winner", "catches"),
    [("file", [10, 25, 30]), ("project", [10, 20, 30]), ("both", [10, 20, 25, 30])],
)
def test_a_trip_with_another_catch_is_a_contradiction(winner, catches):
    made = adding(trips(A, B), trips((*B[:2], 25, 4), C), RECORDS, winner)
    assert made.table["catch"].cells() == catches


def test_equal_fish_may_be_other_fish_so_the_user_is_asked():
    spec = get_method("length-spr").tables[0]
    held, new = (Table.of({"year": [2024] * 2, "length": one}) for one in ([30, 31], [31, 32]))
    made = adding(held, new, spec)
    assert "Is it the same record?" in doubt_in([made]) and list(winners([made])) == [
        "file",
        "both",
    ]


def test_only_what_changed_in_the_file_changes_in_the_project():
    before = series()
    held = series(catch=[1, *range(101, 110)])
    new = series(range(2000, 2011), catch=[*range(100, 109), 9, 10])
    assert adding(held, new, before=before).table["catch"].cells() == [1, *range(101, 109), 9, 10]


def test_edits_deletions_and_other_files_rows_outlive_an_update():
    extra, edited, other = ("2023-06-01", "Mar", 5, 1), (*A[:2], 11, 2), ("2022-01-01", "Sol", 1, 1)
    held = replace(trips(edited, B, other), left_out=frozenset({1}))
    made = adding(held, trips(A, B, extra, C), RECORDS, before=trips(A, B, extra))
    assert cells(made.table) == [edited, B, other, C] and made.table.left_out == {1}


def test_a_new_column_is_filled_in_and_makes_no_record_a_new_one():
    held = replace(trips(A, A, B), left_out=frozenset({2}))
    new = trips(B, A, A).with_column(Column.of("depth", [7, 8, 9]))
    made = adding(held, new, RECORDS, before=held)
    assert made.table["depth"].cells() == [8, 9, 7] and made.table.left_out == {2}
    assert made.summary == "3 blank cells are filled in."


def test_a_file_that_has_lost_its_old_years_takes_none_away():
    made = adding(trips(A, B), trips(C), RECORDS, before=trips(A, B))
    assert cells(made.table) == [A, B, C]
    assert "no longer has 2023" in made.notes[0].text


@pytest.mark.parametrize("seed", range(40))
def test_an_unedited_table_ends_as_the_file_is(seed):
    random = np.random.default_rng(seed)

    def some(count):
        return [
            (
                f"2024-01-0{random.integers(1, 6)}",
                str(random.choice(["a", "b"])),
                *random.integers(1, 4, 2).tolist(),
            )
            for _ in range(count)
        ]

    old = some(12)
    new = [row for row in old if random.random() < 0.7] + some(4)
    random.shuffle(new)
    table = adding(trips(*old), trips(*new), RECORDS, before=trips(*old)).table
    assert Counter(cells(table)) == Counter(new)
    again = adding(table, trips(*new), RECORDS)
    assert again.table == table and again.merger.repeated == len(new)


def test_cleaning_is_repeated_on_new_rows():
    steps = (
        Merging("vessel", ("ROSA",), ("Rosa",)),
        Keeping("vessel", ("Rosa",)),
        Renaming("vessel", "", "boat", ""),
        Deriving("unit", "effort", ("effort",), (24.0,), "hours", ""),
        Deriving("bands", "size", ("catch",), (15.0,), lowest=10.0),
    )
    held = cleaned(trips(A, B), steps)
    new = trips(("2024-03-01", "ROSA", 30, 3), ("2024-03-02", "Mar", 12, 1))
    table = adding(held, new, RECORDS, cleaning={"records": steps}).table
    assert cells(table)[2] == ("2024-03-01", "Rosa", 30, 72, "15+")
    assert table.left_out == {1, 3} and table.names == held.names
    assert table["size"].cell(3) == table["size"].cell(0)


def test_a_filter_is_forgotten_when_its_rows_are_put_back():
    steps = (Merging("vessel", ("x",), ("y",)), Keeping("vessel", ("Rosa",)))
    table = cleaned(trips(A, B), steps)
    assert steps_after(steps, (), table, table) == steps
    assert steps_after(steps, (), table, trips(A, B)) == steps[:1]
