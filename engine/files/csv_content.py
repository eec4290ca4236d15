"""A CSV file's content, for those who save several files together."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from engine.files.export import write_csv
from engine.table import Column


def csv_bytes(columns: Sequence[Column], headings: Sequence[str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write_csv(path := Path(folder, "table.csv"), columns, headings)
        return path.read_bytes()
