"""Writes columns so that a spreadsheet computes nothing, and Leadline reads back the same cells."""

import csv
import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.files.tabular.numerals import GUARD, POINT, is_formula, needs_guard
from engine.table import Column
from engine.wording import exact


def write_csv(path: Path, columns: Sequence[Column], headings: Sequence[str]) -> None:
    # The byte-order mark tells Excel that the file is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(_rows(columns, headings, POINT))


def clipboard_text(columns: Sequence[Column], headings: Sequence[str], decimal: str) -> str:
    """Cells with tabs between, as spreadsheets copy them."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        _rows(columns, headings, decimal)
    )
    return text.getvalue()


def _rows(
    columns: Sequence[Column], headings: Sequence[str], decimal: str
) -> Iterator[Sequence[str]]:
    if headings:
        yield [GUARD + text if is_formula(text) else text for text in headings]
    yield from zip(*(_texts(column, decimal) for column in columns), strict=True)


def _texts(column: Column, decimal: str) -> list[str]:
    return [
        exact(cell).replace(POINT, decimal)
        if isinstance(cell, float)
        else GUARD * needs_guard(cell or "") + (cell or "")
        for cell in column.cells()
    ]
