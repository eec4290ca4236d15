"""Small logbooks, and the dense versions of things that the method never builds."""

import numpy as np
import pandas as pd

from benchmarks.simulators.logbook import simulate
from engine.methods.catch_rates import METHOD
from engine.methods.catch_rates.model.design import Design
from engine.methods.catch_rates.model.terms import Covariate, Factor
from engine.project.examples import example_project
from engine.tables.table import Table


def logbook(records=400, model="lognormal", seed=1, **sizes):
    frame = pd.DataFrame(simulate(records, model=model, seed=seed, **sizes).columns)
    frame["depth"] = np.random.default_rng(seed).uniform(50, 400, records)
    frame["catch"] *= np.exp(-0.002 * frame["depth"])
    return frame


def table_of(frame, units=None):
    return Table.of({name: list(frame[name]) for name in frame}, units)


def fit(frame, totals=None, **settings):
    tables = {"records": frame if isinstance(frame, Table) else table_of(frame)}
    return METHOD.fit(tables | ({"totals": totals} if totals else {}), settings)


def hake(sample, **settings):
    inputs = example_project(METHOD, METHOD.examples[2 - sample]).snapshot(METHOD)
    return METHOD.fit(inputs.tables, {**inputs.settings, **settings})


def notes(result, code):
    return [note for note in result.notes if note.code == code]


def cells(result, table, column):
    return {one.cells.name: one.cells.cells() for one in result.table(table).columns}[column]


def random_design(seed, records=60, sizes=(4, 7, 3), covariates=1):
    random = np.random.default_rng(seed)
    terms = [
        Factor(name, tuple(map(str, range(size))), random.permutation(np.arange(records) % size))
        for name, size in zip(("year", "a", "b", "c"), sizes, strict=False)
    ]
    terms += [Covariate.of(f"x{i}", random.normal(size=records)) for i in range(covariates)]
    return Design(tuple(terms))


def dense(design):
    return np.column_stack(
        [
            np.eye(term.size)[term.codes] if isinstance(term, Factor) else term.values
            for term in design.terms
        ]
    )
