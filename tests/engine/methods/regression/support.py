from dataclasses import replace

from engine.methods import get_method
from engine.project.examples import example_project
from engine.tables.table import Column

METHODS = ("two-step", "varying-capacity")


def albacore(name):
    method = get_method(name)
    return example_project(method, method.examples[0]).tables["series"]


def fit(name, table=None, **settings):
    return get_method(name).fit({"series": albacore(name) if table is None else table}, settings)


def changed(table, name, row, value):
    cells = table[name].cells()
    cells[row] = value
    return with_column(table, name, cells)


def with_column(table, name, cells):
    new = Column.of(name, cells, table[name].unit)
    return replace(table, columns=tuple(new if one.name == name else one for one in table.columns))


def rows_of(table, rows):
    return replace(table, columns=tuple(one.take(rows) for one in table.columns))


def notes(result):
    return {note.code: note for note in result.notes}


def values(result, *names):
    return [result.estimate(name).value for name in names]
