"""Simulated lengths, and quick fits of them."""

from functools import cache

import numpy as np

from benchmarks.simulators.lengths import FAST, SLOW, monthly, yearly
from engine.core.progress import Progress
from engine.methods import get_method
from engine.methods.length.common.data.samples import read_samples
from engine.tables.table import Table

GROWTH, SPR = get_method("length-growth"), get_method("length-spr")
MONTHLY, YEARLY = monthly(FAST, 2, 400), yearly(SLOW, 1)
KNOWN = {"linf": FAST.linf, "k": FAST.k, "greatest_age": 6, "maturity": "24,28"}
BIOLOGY = {"linf": SLOW.linf, "m_over_k": 1.5, "maturity": "44,52"}


def growth(table=MONTHLY, **settings):
    """With the true growth, unless the settings say otherwise."""
    return GROWTH.fit({"lengths": table}, KNOWN | settings)


def searched(table=MONTHLY, **settings):
    return growth(table, **{"linf": "estimate", "k": "estimate", "bootstrap": 20} | settings)


def spr(table=YEARLY, **settings):
    return SPR.fit({"lengths": table}, BIOLOGY | settings)


usual_search = cache(searched)


def samples_of(table, period="auto", **settings):
    inputs, resolved = GROWTH.prepare({"lengths": table}, settings)
    return read_samples(inputs["lengths"], resolved, period, Progress())


def cells_of(table):
    return {one.name: list(one.cells()) for one in table.columns}


def changed(table, unit="cm", **columns):
    """A column is given anew, or by the cells that change. None removes it."""
    cells = cells_of(table)
    for name, new in columns.items():
        is_patch = isinstance(new, dict)
        cells[name] = [new.get(at, old) for at, old in enumerate(cells[name])] if is_patch else new
    return Table.of({name: one for name, one in cells.items() if one is not None}, {"length": unit})


def fish_list(count=100, seed=1, **columns):
    """This many fish on the 15th of each month, measured to the mm."""
    lengths = np.concatenate(FAST.catch(2024 + (np.arange(12) + 0.48) / 12, count, seed)).round(1)
    dates = np.repeat([f"2024-{month:02}-15" for month in range(1, 13)], count)
    more = {
        name: one(lengths) if callable(one) else np.resize(one, len(lengths))
        for name, one in columns.items()
    }
    return Table.of({"length": lengths, "date": dates, **more}, {"length": "cm", "weight": "g"})


def value(result, name):
    return result.estimate(name).value
