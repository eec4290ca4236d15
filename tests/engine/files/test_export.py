"""Whatever is exported or copied comes back the same, and is never a formula."""

import csv
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files import sheets
from engine.files.export import clipboard_text, csv_bytes, save_table
from engine.files.pasting import parse_copied
from engine.files.reading import ReadOptions
from engine.files.tabular.source import file_source
from engine.tables.table import Column, Table

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "＝1", '=HYPERLINK("x")', "{=1}"]
AWKWARD = [
    *FORMULAS,
    *[
        "007",
        "1,5",
        "1.234",
        "NA",
        "Total",
        "year",
        "1990",
        "'a",
        "'=1",
        "#",
        "12*",
        "5%",
        "03/01/2019",
        "a;b",
    ],
]

letters = st.characters(exclude_categories=["Cs", "Cc", "Cn"], include_characters="\t\n")
texts = st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=8)
numbers = (
    st.sampled_from([1.234, 987.0, 1990.0, 1991.0])
    | st.integers(-5, 5).map(float)
    | st.floats(allow_nan=False, allow_infinity=False)
)
decimals = st.sampled_from(".,")
thorough = settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])


@st.composite
def tables(draw, numbers=numbers):
    names, rows = (
        draw(st.lists(texts, min_size=1, max_size=4, unique=True)),
        draw(st.integers(1, 5)),
    )
    columns = []
    for name in names:
        cell = draw(st.sampled_from([numbers, numbers | st.none(), numbers | texts | st.none()]))
        unit = draw(st.sampled_from(["", "t", "kg (live)", "=x"]))
        columns.append(Column.of(name, draw(st.lists(cell, min_size=rows, max_size=rows)), unit))
    return Table(tuple(columns))


def contents(table):
    return [(one.name, one.unit, one.take(~table.blank_rows).cells()) for one in table.columns]


def read_back(path):
    source = file_source(path, ReadOptions(), Progress())
    return source.found(next(iter(source.parts)), Progress()).table


@thorough
@given(tables(), decimals)
def test_any_table_survives_csv(tmp_path, table, decimal):
    save_table(tmp_path / "a.csv", table, decimal)
    assert contents(read_back(tmp_path / "a.csv")) == contents(table)


@thorough
@given(tables())
def test_any_table_survives_xlsx(tmp_path, table):
    save_table(tmp_path / "a.xlsx", table)
    assert contents(read_back(tmp_path / "a.xlsx")) == contents(table)


@thorough
@given(tables(), decimals)
def test_any_cells_survive_copy_and_paste(table, decimal):
    pasted = parse_copied(clipboard_text(table.columns, (), decimal), decimal)
    assert [one.cells() for one in pasted.columns] == [one.cells() for one in table.columns]


def test_copied_texts_are_not_interpreted():
    table = Table.of({"1": ["5%"], "2": ["12 t"], "3": ["13/01/2019"], "4": ["1,a"]})
    assert parse_copied(clipboard_text(table.columns, (), ","), ",") == table


@pytest.mark.parametrize(
    ("decimal", "text"),
    [(".", "year,catch (t)\r\n1990,0.435\r\n"), (",", "year;catch (t)\r\n1990;0,435\r\n")],
)
def test_an_ordinary_table_is_written_plainly(tmp_path, decimal, text):
    table = Table.of({"year": [1990], "catch": [0.435]}, {"catch": "t"})
    save_table(tmp_path / "a.csv", table, decimal)
    assert (tmp_path / "a.csv").read_bytes() == text.encode("utf-8-sig")


def test_copying_follows_the_decimal_mark():
    columns = [Column.of("a", [-0.435, None]), Column.of("b", [1234.5, "v. 1"])]
    assert clipboard_text(columns, (), ",") == "-0,435\t1234,5\n\tv. 1\n"


@thorough
@given(st.sampled_from(FORMULAS) | st.builds(str.__add__, st.sampled_from("=+-@"), texts), decimals)
def test_no_text_becomes_a_formula(tmp_path, text, decimal):
    table = Table.of({text: [text, "a"], "catch": [1, 2]})
    save_table(tmp_path / "a.csv", table, decimal)
    saved = (tmp_path / "a.csv").read_text("utf-8-sig")
    written = [
        (saved, "," if decimal == "." or saved.lstrip('"').startswith("''") else ";"),
        (csv_bytes(table.columns, table.names).decode("utf-8-sig"), ","),
        (clipboard_text(table.columns, table.names, decimal), "\t"),
    ]
    for content, separator in written:
        for row in csv.reader(io.StringIO(content), delimiter=separator):
            assert not any(cell.lstrip().startswith(tuple("=+-@＝")) for cell in row)


def test_a_workbook_holds_formulas_as_text(tmp_path):
    save_table(tmp_path / "a.xlsx", Table.of({"=name": FORMULAS, "catch": range(len(FORMULAS))}))
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}


@pytest.mark.parametrize("text", ["x" * 32_767, "<r>a & b</r>"], ids=["longest", "marked up"])
def test_a_text_that_fits_a_cell_is_kept_whole(tmp_path, text):
    save_table(tmp_path / "a.xlsx", Table.of({"year": [2000], "remark": [text]}))
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["B2"].value == text


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"year": [None, 1], "note": [None, "x" * 32_768]}, "row 2 of the column “note”"),
        ({"year": [1], "note": ["🐟" * 16_384]}, "row 1 of the column “note”"),
        ({"year": [1], "x" * 32_768: [1]}, "the heading of column 2"),
        ({"year": np.ones(sheets.MOST_ROWS)}, "1,048,576 rows"),
        ({f"c{number}": [1] for number in range(16_385)}, "16,385 columns"),
    ],
)
def test_what_excel_cannot_hold_is_refused_with_its_place(tmp_path, columns, words):
    with pytest.raises(InputError, match=f"“Logbook”.*{words}.*as CSV"):
        save_table(tmp_path / "a.xlsx", Table.of(columns), title="Logbook")
    assert not list(tmp_path.iterdir())
