import zipfile

import pytest
import xlsxwriter

from engine.core.errors import Cancelled, InputError
from engine.core.progress import Progress
from engine.files.sources import read
from engine.files.tabular import limits
from tests.engine.files.tabular.support import HEADINGS, ROWS, WORKBOOKS


def test_the_limits_allow_five_million_rows_of_a_logbook():
    assert limits.MOST_ROWS >= 5_000_000
    assert limits.MOST_CELLS >= 5_000_000 * 20
    assert limits.MOST_BYTES >= 5_000_000 * 200


@pytest.mark.parametrize("line_end", [b"\n", b"\r"])
def test_too_many_rows(imported, line_end):
    with pytest.raises(InputError, match="10,000,001 rows, and the limit is 10,000,000"):
        imported((b"1" + line_end) * (limits.MOST_ROWS + 1))


def test_too_many_columns(imported):
    with pytest.raises(InputError, match="2,001 columns"):
        imported("a," * limits.MOST_COLUMNS + "a\n")


def test_too_many_bytes(imported, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 20)
    with pytest.raises(InputError, match="too large"):
        imported(HEADINGS + ROWS)


def test_an_archive_that_unpacks_to_too_much(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(3 * 2**20))
    with pytest.raises(InputError, match=r"3 MB.* 1 MB"):
        read(tmp_path / "a.xlsx")


def test_a_cell_far_away_is_named_and_the_table_is_read(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["year", "catch", "effort"])
        sheet.write_row(1, 0, [1990, 1, 2])
        sheet.write(1_048_575, 1023, "x")
    for path in (tmp_path / "far.xlsx", WORKBOOKS / "far.ods"):
        reading = read(path)
        assert reading.tables["far"].names == ("year", "catch", "effort")
        (note,) = reading.notes
        assert (note.code, "AMJ1048576" in note.text) == ("stray-cells", True)


def test_a_sheet_that_spans_too_much_is_refused_with_its_last_cell(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, range(100))
        sheet.write_column(1_048_476, 1023, range(100))
    with pytest.raises(InputError, match=r"AMJ1048576.* too large"):
        read(tmp_path / "far.xlsx")


def test_reading_reports_progress_and_can_be_cancelled(tmp_path):
    (tmp_path / "a.csv").write_text(HEADINGS + ROWS * 2000)
    texts = []
    progress = Progress(lambda _, text: (texts.append(text), progress.cancel()))
    with pytest.raises(Cancelled):
        read(tmp_path / "a.csv", progress=progress)
    assert texts == ["Reading a.csv"]
