import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.core.errors import InputError
from engine.core.groups import WHOLE, Groups, Sheet, apart, in_no_group, letters, numbered, together

SETTING = Groups(name="q", label="Q", help="", none="Fixed")
CELLS = [*(("A: 1", age) for age in (1, 2, 3, 4)), ("B", 2), ("B", 3), ("C", WHOLE)]
SHEET = Sheet({row: row for row, _ in CELLS}, {}, {cell: cell[0] for cell in CELLS})


def groups(entry):
    return list(SETTING.resolve(SETTING.parse(entry), SHEET).values())


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("auto", [0, 0, 0, 0, 1, 1, 2]),
        ("A: 1: 1, 2, 3-4", [0, 1, 2, 2, 3, 3, 4]),
        ({"A: 1": "1 + 3, 2=none, 4"}, [0, None, 0, 1, 2, 2, 3]),
        ("1-2, 3–9", [0, 0, 1, 1, 2, 3, 4]),
        ("B: 2=x, 3; C: all=X", [0, 0, 0, 0, 1, 2, 1]),
        ({"A: 1": "2, 3"}, [0, 0, 1, 1, 2, 2, 3]),
    ],
)
def test_an_entry_gives_its_groups(entry, expected):
    assert groups(entry) == expected


@pytest.mark.parametrize(
    "entry", ["", "B:", "B: 2, 2-3", "B: 3-2", "B: two", "B: 1.5", 7, ["B"], {}]
)
def test_a_faulty_entry_is_refused_with_an_example(entry):
    with pytest.raises(InputError, match=r"Setting “Q”.*3-5"):
        SETTING.parse(entry)


def test_a_cell_cannot_be_in_no_group_unless_that_means_something():
    with pytest.raises(InputError):
        Groups(name="q", label="Q", help="").parse("1=none")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(
        st.tuples(st.sampled_from([together, apart, in_no_group]), st.sets(st.sampled_from(CELLS)))
    )
)
def test_any_grouping_comes_back_from_its_saved_entry(changes):
    grouping = numbered(SHEET.usual)
    for change, cells in changes:
        grouping = numbered(change(grouping, cells))
    entry = json.loads(json.dumps(SETTING.entry_for(grouping, SHEET)))
    assert SETTING.resolve(SETTING.parse(SETTING.parse(entry)), SHEET) == grouping


def test_only_the_rows_that_differ_are_entered():
    assert SETTING.entry_for(SHEET.usual, SHEET) == "auto"
    entry = SETTING.entry_for(in_no_group(SHEET.usual, [("B", 2)]), SHEET)
    assert entry == {"B": "2=none, 3"}
    assert SETTING.describe(entry) == "B: 2 (Fixed) | 3"


def test_groups_are_lettered_as_a_spreadsheets_columns_are():
    assert [letters(one) for one in (0, 25, 26, 27, 702)] == ["A", "Z", "AA", "AB", "AAA"]
