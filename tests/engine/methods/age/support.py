import numpy as np

from benchmarks.simulators.ages import Design, simulate
from engine.methods.age.common.data.loading import load
from engine.methods.age.xsa import METHOD
from engine.tables.table import Column, Table

SMALL = Design(years=16, ages=7)


def tables_of(seed=1, design=SMALL, **replaced):
    """A simulated stock's tables. A replacement of None removes the table."""
    tables = {**simulate(seed, design).tables, **replaced}
    return {name: table for name, table in tables.items() if table is not None}


def loaded(tables, **settings):
    return load(*METHOD.prepare(tables, settings))


def fitted(tables, **settings):
    return METHOD.fit(tables, {"bootstrap": 0, **settings})


def with_cells(table, names, rows, value):
    """`value` is a number, or a function of the old cells."""
    columns = []
    for column in table.columns:
        if column.name in names:
            cells = column.numbers.copy()
            cells[rows] = value(cells[rows]) if callable(value) else value
            column = Column.of(column.name, cells, column.unit)
        columns.append(column)
    return Table(tuple(columns))


def rows_of(table, rows):
    return Table(tuple(column.take(rows) for column in table.columns))


def ages_of(table):
    return [name for name in table.names if name.isdigit()]


def grid_of(result, name):
    return np.column_stack([one.cells.numbers for one in result.table(name).columns[1:]])


def notes_of(result):
    return {note.code: note for note in result.notes}
