"""The anchovy's tables, ways to alter them, and fits that several tests share."""

from dataclasses import replace
from functools import cache

import numpy as np

from engine.methods.pelagic import METHOD
from engine.methods.pelagic.data.loading import load
from engine.methods.pelagic.model.equations import Model
from engine.project.examples import example_project
from engine.tables.table import Column, Table

REFERENCE = {"reference_years": "1984-1999"}


@cache
def anchovy(as_printed=False):
    return example_project(METHOD, METHOD.examples[as_printed]).snapshot(METHOD).tables


@cache
def sampled_anchovy():
    return METHOD.fit(anchovy(), REFERENCE)


def best_fit(tables, **settings):
    return METHOD.fit(tables, {"sample": False, **settings})


def model_of(tables, rounding=0.0, **entries):
    inputs, settings = METHOD.prepare(tables, entries)
    return Model(load(inputs, settings)[0], settings, rounding)


def changed(tables, table, column, change, years=None, unit=None):
    """`change` is a value, or a function of the old values."""
    old = tables[table][column]
    new = change(old.numbers) if callable(change) else np.full(len(old), change)
    if years is not None:
        new = np.where(np.isin(tables[table]["year"].numbers, years), new, old.numbers)
    new = replace(old, numbers=new, unit=old.unit if unit is None else unit)
    return {**tables, table: Table(tuple(new if c is old else c for c in tables[table].columns))}


def with_column(tables, table, name, cells):
    return {**tables, table: Table((*tables[table].columns, Column.of(name, cells)))}


def without(tables, *names):
    """Drops the tables and the columns named."""
    return {
        name: Table(tuple(one for one in table.columns if one.name not in names))
        for name, table in tables.items()
        if name not in names
    }


def between(tables, first, last):
    def cut(table):
        years = table["year"].numbers
        return Table(tuple(one.take((years >= first) & (years <= last)) for one in table.columns))

    return {name: cut(table) for name, table in tables.items()}


def values(result):
    return {one.name: one.value for one in result.estimates}


def notes(result):
    return {note.code: note for note in result.notes}
