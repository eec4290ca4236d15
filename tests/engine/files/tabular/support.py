from pathlib import Path

from engine.files.reading import ReadOptions
from engine.files.sources import read_for
from engine.methods import get_method

HERE = Path(__file__).parent
AS_SAVED, WORKBOOKS = HERE / "as-saved", HERE / "workbooks"

HEADINGS = "year,catch,effort\n"
ROWS = "1990,100,10\n1991,120,12\n1992,130,14\n1993,90,11\n"
CLEAN = {"year": [1990, 1991, 1992, 1993], "catch": [100, 120, 130, 90], "effort": [10, 12, 14, 11]}


def cells(table):
    return {column.name: column.cells() for column in table.columns}


class Imported:
    """A file as one of a method's tables."""

    def __init__(self, path, method="two-step", table="", **options):
        method = get_method(method)
        self.reading = read_for(method, [(table, path)], ReadOptions(**options))
        self.table = self.reading.tables[table or method.tables[0].name]
        self.cells = cells(self.table)
        self.notes = {note.code: note for note in self.reading.notes}
        self.warnings = [code for code, note in self.notes.items() if note.level != "info"]
