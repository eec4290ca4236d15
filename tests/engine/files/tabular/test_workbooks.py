"""The files in workbooks/ are one xlsx workbook, and LibreOffice's xls and ods copies of it."""

import shutil

import pytest
import xlsxwriter

from engine.core.errors import InputError
from engine.files.reading import Ambiguity
from tests.engine.files.tabular.support import WORKBOOKS, Imported, cells

each_format = pytest.mark.parametrize(
    "path", sorted(WORKBOOKS.glob("office.*")), ids=lambda p: p.suffix
)


def workbook(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, values in enumerate(rows):
                sheet.write_row(row, 0, values)
    return path


@each_format
def test_finds_the_sheet_and_the_table_in_it(path):
    result = Imported(path, sheet="annual")
    assert result.cells["year"] == list(range(1990, 1998))
    assert result.cells["catch"] == [1000 * count + 0.5 for count in range(8, 0, -1)]
    assert result.cells["effort"][-1] == 1.234
    assert result.table["effort"].unit == "días"
    assert Imported(path).table == result.table


@each_format
def test_dates_and_codes(path):
    records = Imported(path, "standardize", sheet="Logbook").cells
    assert records["date"][:2] == ["2019-03-01", "2019-03-02"]
    assert records["Vessel"][:2] == ["María", "007"]


@each_format
def test_a_cell_with_an_error_is_never_silently_empty(path):
    result = Imported(path, "production", sheet="Errors")
    assert result.cells["index"][0] == "#DIV/0!" or result.warnings == ["error-cells"]


@each_format
def test_the_ending_does_not_matter(path, tmp_path):
    assert len(Imported(shutil.copy(path, tmp_path / "data.csv")).table) == 8


@each_format
def test_a_workbook_cut_short(path, tmp_path):
    (tmp_path / path.name).write_bytes(path.read_bytes()[:3000])
    with pytest.raises(InputError, match="damaged"):
        Imported(tmp_path / path.name)


def test_two_likely_sheets_need_a_choice(tmp_path):
    top = ["year", "catch", "effort"]
    path = workbook(
        tmp_path / "a.xlsx", {"North": [top, [1990, 1, 2]], "South": [top, [1990, 3, 4]]}
    )
    with pytest.raises(Ambiguity, match=r"“North” or “South”. Give --sheet"):
        Imported(path)
    assert Imported(path, sheet="South").cells["catch"] == [3]
    with pytest.raises(InputError, match="no sheet “East”"):
        Imported(path, sheet="East")


def test_sheets_become_the_tables_they_are_named_like(tmp_path):
    sheets = {
        "M": [["Age", 1, 2], ["M", 0.3, 0.2]],
        "Catch at age": [["Age", 1990, 1991], [1, 1, 2], [2, 4, 5]],
        "Prices": [["year", "price"], [1990, 5]],
    }
    result = Imported(workbook(tmp_path / "a.xlsx", sheets), "xsa")
    assert result.cells == {"year": [1990, 1991], "1": [1, 2], "2": [4, 5]}
    assert cells(result.reading.tables["natural_mortality"]) == {"1": [0.3], "2": [0.2]}
    assert "Not used: “Prices”" in result.notes["parts-unused"].text
