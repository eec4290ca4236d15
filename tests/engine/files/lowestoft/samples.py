import numpy as np

from engine.files.reading import ReadOptions
from engine.files.sources import read

ROWS = ["10 2000.5 30", "11 2100 31", "12 2200 32", "13 2300 33"]
CATCH = [[10, 2000.5, 30], [11, 2100, 31], [12, 2200, 32], [13, 2300, 33]]
FLEET = ["Trawl", "2001 2003", "1 1 0.5 0.75", "1 2", "2 10 20", "2 12 -1", "2 14 24"]


def data_file(rows=ROWS, code=2, layout=1):
    return ["A stock", f"1 {code}", "2001 2004", "1 3", str(layout), *rows]


def saved(path, lines, encoding="utf-8"):
    path.write_bytes("\r\n".join(lines).encode(encoding))
    return path


def reading_of(path, lines, **options):
    return read(saved(path, lines), ReadOptions(**options))


def values(table):
    return np.column_stack([one.numbers for one in table.columns if one.name.isdigit()])


def notes_of(reading):
    return {note.code: note for note in reading.notes}
