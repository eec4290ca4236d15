"""The report's workbook loses nothing to Excel's limits."""

import io
import re

import openpyxl
import pytest

from engine.core.progress import Progress
from engine.core.result import ResultColumn, ResultTable
from engine.files import sheets
from engine.report.workbook import workbook_bytes


def book_of(*tables, name="Cod"):
    content = workbook_bytes(name, [("Data", table) for table in tables], Progress())
    return openpyxl.load_workbook(io.BytesIO(content))


def table_of(columns, title="Log", caption=""):
    made = tuple(ResultColumn.of(name, name, cells) for name, cells in columns.items())
    return ResultTable("log", title, made, caption)


def length_in_excel(text):
    return len(text.encode("utf-16-le")) // 2


def whole_text(book, sheet, cell):
    """Follows the cell's own directions."""
    first = int(re.search(r"“Long texts”, from row (\d+)", book[sheet][cell].value)[1])
    rows = list(book["Long texts"].iter_rows(min_row=first, values_only=True))
    assert rows[0][:2] == (sheet, cell)
    pieces = [text for *place, text in rows if place == [sheet, cell]]
    assert max(map(length_in_excel, pieces)) <= 32_767
    return "".join(pieces)


@pytest.mark.parametrize("text", ["x" * 32_768, "=a, b " * 20_000, "🐟" * 20_000], ids=len)
def test_a_text_too_long_for_a_cell_is_kept_whole_wherever_it_stands(text):
    book = book_of(table_of({f"A{text}": [f"B{text}", "next"]}, caption=f"C{text}"), name=text)
    assert whole_text(book, "Contents", "A1") == text
    for cell, start in {"A4": "A", "A5": "B", "A2": "C"}.items():
        assert whole_text(book, "Log", cell) == start + text
    assert book["Log"]["A6"].value == "next"
    assert book["Contents"]["A5"].value == "Long texts"


def test_a_text_that_just_fits_stays_in_its_cell():
    book = book_of(table_of({"note": ["x" * 32_767]}))
    assert book["Log"]["A5"].value == "x" * 32_767
    assert book.sheetnames == ["Contents", "Log"]
    assert book["Contents"]["A2"].value is None


def test_a_table_too_large_for_a_sheet_goes_on_in_others(monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ROWS", 6)
    monkeypatch.setattr(sheets, "MOST_COLUMNS", 2)
    book = book_of(table_of({"a": [1, 2, 3], "b": [4, 5, 6], "c": [7, 8, 9]}))
    assert [list(one.iter_rows(min_row=4, values_only=True)) for one in book.worksheets[1:]] == [
        [("a", "b"), (1, 4), (2, 5)],
        [("a", "b"), (3, 6)],
        [("c",), (7,), (8,)],
        [("c",), (9,)],
    ]
    assert book["Log 2"]["A1"].value == "Data: Log (part 2 of 4)"


@pytest.mark.parametrize("title", ["Catch of each fleet in each year and area", "🐟" * 20])
def test_a_shortened_name_of_a_sheet_is_explained(title):
    book = book_of(*[table_of({"a": [1]}, title)] * 2)
    assert max(map(length_in_excel, book.sheetnames)) <= 31
    assert "full titles" in book["Contents"]["A2"].value
    assert [cell.value for cell in book["Contents"]["C"][3:]] == [title, title]
