import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.errors import InputError
from engine.files import lowestoft
from engine.files.reading import Ambiguity, ReadOptions
from engine.files.sources import read
from tests.engine.files.lowestoft.samples import (
    CATCH,
    FLEET,
    ROWS,
    data_file,
    notes_of,
    reading_of,
    saved,
    values,
)


def tabbed(lines):
    return [line.replace(" ", "\t") for line in lines]


SPELLINGS = {
    "plain": data_file(),
    "tabs": [f"{line}\t\t" for line in tabbed(data_file())],
    "doubled tabs": [line.replace(" ", "\t\t") for line in data_file()],
    "some doubled tabs": [line.replace("\t", "\t\t\t", 1) for line in tabbed(data_file())],
    "doubled and labelled": data_file(
        [f"{2001 + at} {row}".replace(" ", "\t\t") for at, row in enumerate(ROWS)]
    ),
    "doubled and wrapped": data_file(
        [part.replace(" ", "\t\t") for row in ROWS for part in row.rsplit(" ", 1)]
    ),
    "indented": [f"\t{line}" for line in tabbed(data_file())],
    "commas": [line.replace(" ", ",") for line in data_file()],
    "decimal commas": [line.replace(" ", ";").replace(".", ",") for line in data_file()],
    "thousands commas": data_file([row.replace(" 2", " 2,") for row in ROWS]),
    "thousands points": data_file([row.replace(".", ",").replace(" 2", " 2.") for row in ROWS]),
    "thousands spaces": data_file([row.replace("\t2", "\t2\u00a0") for row in tabbed(ROWS)]),
    "comments": [f"{line}  # 9 9 9" for line in data_file()],
    "remarks": data_file([f"{row} revised" for row in ROWS]),
    "blank lines": [part for line in data_file() for part in (line, "")],
    "footnote": data_file([*ROWS, "2004 is provisional"]),
    "labels": data_file(["1 2 3", *(f"{2001 + at} {row}" for at, row in enumerate(ROWS))]),
    "wrapped": data_file(["10 2000.5", "30 11 2100 31 12", "2200 32 13 2.3d3 33"]),
    "wrong code": data_file(code=5),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_one_table(tmp_path, spelling):
    reading = reading_of(tmp_path / "cn.dat", SPELLINGS[spelling])
    np.testing.assert_array_equal(values(reading.tables["catch"]), CATCH)
    assert reading.tables["catch"]["year"].cells() == [2001, 2002, 2003, 2004]
    assert {note.level for note in reading.notes} == {"info"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    reading = read(saved(tmp_path / "cn.dat", ["Rødspætte", *data_file()[1:]], encoding))
    assert reading.title == "Rødspætte"
    np.testing.assert_array_equal(values(reading.tables["catch"]), CATCH)


@pytest.mark.parametrize(
    ("layout", "rows", "expected"),
    [(2, ["1 2 3"], [1, 2, 3]), (3, ["0.2"], 0.2), (5, list("1234"), [[1], [2], [3], [4]])],
)
def test_short_layouts_are_spread_out(tmp_path, layout, rows, expected):
    table = reading_of(tmp_path / "nm.dat", data_file(rows, 5, layout)).tables["natural_mortality"]
    np.testing.assert_array_equal(values(table), np.broadcast_to(expected, (4, 3)))


@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize("cell", ["", "-1", "NA", "#DIV/0!", "1O"])
@pytest.mark.parametrize("tab", ["\t", "\t\t"])
def test_a_bad_cell_moves_no_other(tmp_path, cell, column, tab):
    cells = ROWS[1].split()
    cells[column] = cell
    rows = [row.replace(" ", tab) for row in (ROWS[0], " ".join(cells), *ROWS[2:])]
    expected = np.array(CATCH)
    expected[1, column] = np.nan
    table = reading_of(tmp_path / "cn.dat", data_file(rows)).tables["catch"]
    np.testing.assert_array_equal(values(table), expected)
    assert table.columns[column + 1].cell(1) == (cell if cell in ("#DIV/0!", "1O") else None)


def test_a_stray_word_moves_no_row_to_another_year(tmp_path):
    lines = data_file([f"about {ROWS[0]}", *ROWS[1:]])
    table = reading_of(tmp_path / "cn.dat", lines).tables["catch"]
    assert table["1"].cells() == ["about", 11, 12, 13]


@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("rows-missing", ROWS[:3]),
        ("rows-left-over", [*ROWS, "1 2 4"]),
        ("columns-left-over", [f"{row} 7" for row in ROWS]),
        ("values-missing", ["10 20", *ROWS[1:]]),
    ],
)
def test_a_table_of_another_size_is_warned_of(tmp_path, code, rows):
    assert notes_of(reading_of(tmp_path / "cn.dat", data_file(rows)))[code].level == "warning"


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (data_file(["1 2 3 4"] * 3), "line 6: the table looks transposed"),
        (data_file(layout=4), "line 5: this line must give the layout"),
        (data_file([]), "no values"),
        (data_file(["10\t\t\t30", *ROWS[1:]]), "line 6: this row has tabs with nothing between"),
        (
            ["A stock", "1 2", "2004 2001", "1 3", "1", *ROWS],
            "line 3.*first year and then the last",
        ),
    ],
)
def test_refusals_name_the_line_and_the_cause(tmp_path, lines, words):
    with pytest.raises(InputError, match=f"cn.dat.*{words}"):
        reading_of(tmp_path / "cn.dat", lines)


def test_a_comma_that_could_be_either_mark_is_asked_about(tmp_path):
    lines = data_file(["1,250 2 3"] * 4)
    with pytest.raises(Ambiguity) as question:
        reading_of(tmp_path / "cn.dat", lines)
    for mark, words in question.value.answers:
        table = reading_of(tmp_path / "cn.dat", lines, decimal=mark).tables["catch"]
        assert table["1"].cell(0) == float(words.split()[-1])


def test_fleets_are_found_whatever_the_count_says(tmp_path):
    eggs = ["Eggs", "2002 2003", "1 1 0 0", "-1 -1", "1 500", "1 600"]
    table = reading_of(tmp_path / "tune.txt", ["Fleets", "666", *FLEET, *eggs]).tables["surveys"]
    assert {column.name: column.cells() for column in table.columns} == {
        "survey": ["Trawl"] * 3 + ["Eggs"] * 2,
        "year": [2001, 2002, 2003, 2002, 2003],
        "start": [0.5, 0.5, 0.5, 0, 0],
        "end": [0.75, 0.75, 0.75, 0, 0],
        "effort": [2, 2, 2, 1, 1],
        "ssb": [None, None, None, 500, 600],
        "1": [10, 12, 14, None, None],
        "2": [20, None, 24, None, None],
    }


def surveys_of(folder, fleets):
    return reading_of(folder / "tune.txt", ["Fleets", "102", *fleets])


def test_a_tuning_file_that_went_through_a_spreadsheet(tmp_path):
    plain = surveys_of(tmp_path, FLEET).tables
    cells = [(line.split() + [""] * 3)[:4] for line in FLEET]
    quoted = ["\t".join(f'"{cell}"' for cell in row) for row in cells]
    marked = [line.replace("200", "2,00") for line in tabbed(FLEET)]
    assert surveys_of(tmp_path, quoted).tables == surveys_of(tmp_path, marked).tables == plain


@pytest.mark.parametrize("line", range(len(FLEET)))
def test_doubled_tabs_in_any_line_of_a_fleet(tmp_path, line):
    fleet = ["North Sea", *FLEET[1:]]
    plain = surveys_of(tmp_path, [*FLEET, *fleet]).tables
    fleet[line] = fleet[line].replace(" ", "\t\t")
    assert surveys_of(tmp_path, [*FLEET, *fleet]).tables == plain


@pytest.mark.parametrize(
    ("rows", "first"),
    [
        (["2\t\t10\t\t20\t\t9"] * 3, [10, 20]),
        (["2\t\t20\t9", "2\t12\t22\t9", "2\t14\t24\t9"], [None, 20]),
    ],
    ids=["doubled tabs", "an empty cell"],
)
def test_an_undeclared_age_moves_no_value(tmp_path, rows, first):
    table = surveys_of(tmp_path, [*FLEET[:4], *rows]).tables["surveys"]
    assert [table[age].cell(0) for age in "12"] == first


@pytest.mark.parametrize("heading", [("2001-2003", "1 1 0 1"), ("2001 2003", "1 1 0")])
@pytest.mark.parametrize("is_first", [True, False])
def test_a_fleet_with_a_faulty_heading_is_not_dropped(tmp_path, heading, is_first):
    faulty, eggs = ["Nets", *heading, *FLEET[3:]], ["Eggs", "2002 2002", "1 1 0 0", "-1 -1", "1 5"]
    lines = ["Fleets", "102", *(faulty + eggs if is_first else eggs + faulty)]
    with pytest.raises(InputError, match=f"line {3 if is_first else 8}: a fleet seems to begin"):
        reading_of(tmp_path / "tune.txt", lines)


@pytest.mark.parametrize(
    ("row", "code", "level"),
    [
        ("0 10 20", "effort-missing", "warning"),
        ("2 -0.4 20", "negative-as-missing", "warning"),
        ("2 -99 20", "negative-as-missing", "info"),
    ],
)
def test_survey_values_that_are_dropped_are_told(tmp_path, row, code, level):
    reading = surveys_of(tmp_path, [*FLEET[:4], row, *FLEET[5:]])
    assert reading.tables["surveys"]["1"].cells() == [None, 12, 14]
    assert notes_of(reading)[code].level == level


def test_a_fleet_repeated_by_weight_does_not_count_twice(tmp_path):
    lines = ["Fleets", "102", *FLEET, "Trawl-biomass", *FLEET[1:]]
    reading = reading_of(tmp_path / "tune.txt", lines)
    assert reading.tables["surveys"].left_out == {3, 4, 5}
    assert notes_of(reading)["biomass-at-age"].level == "warning"


@given(st.data())
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, data):
    lines = list(data.draw(st.sampled_from([data_file(), ["Fleets", "102", *FLEET, *FLEET]])))
    words = st.sampled_from(["1", "-1", "2002", "0.5", "1,5", "NA", "x", "#", "", "1e999", ";"])
    for at in data.draw(st.lists(st.integers(0, len(lines) - 1), min_size=1, max_size=3)):
        lines[at] = "\t".join(data.draw(st.lists(words, max_size=5)))
    path = saved(tmp_path_factory.mktemp("damaged") / "cn.dat", lines)
    try:
        assert all(map(len, lowestoft.read(path, ReadOptions()).tables.values()))
    except InputError as refusal:
        assert "cn.dat" in str(refusal)
