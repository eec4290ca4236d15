from functools import cache

import numpy as np

from benchmarks.simulators.ages import Design, simulate
from engine.core.progress import Progress
from engine.methods.age.state_space import METHOD
from engine.methods.age.state_space.fit.search import model_of
from engine.tables.table import Column, Table
from tests.engine.methods.age.support import rows_of

DESIGN = Design(years=25, ages=6, process_error=0.15, catch_noise=0.2)
# Its F stays from 0.3 to 0.5. A lightly fished stock would hardly have a size to find.
STOCK = simulate(3, DESIGN)
TABLES = {name: table for name, table in STOCK.tables.items() if name != "comparison"}
SPRING, AUTUMN = "Spring survey", "Autumn survey"


def with_index(tables, values, name="Acoustic", column="ssb", start=0.5):
    """Adds an index of biomass for the last years."""
    old = tables["surveys"]
    last = int(old["year"].numbers.max())
    new = {
        "survey": [name] * len(values),
        "year": range(last - len(values) + 1, last + 1),
        "start": [start] * len(values),
        "end": [start] * len(values),
        column: values,
    }
    columns = (
        Column.of(
            one,
            [
                *(old[one].cells() if one in old else [None] * len(old)),
                *new.get(one, [None] * len(values)),
            ],
        )
        for one in dict.fromkeys([*old.names, column])
    )
    return {**tables, "surveys": Table(tuple(columns))}


INDEXED = with_index(TABLES, STOCK.ssb[-15:] * np.random.default_rng(0).lognormal(-3, 0.2, 15))
AHEAD = {**TABLES, "catch": rows_of(TABLES["catch"], slice(-1))}


def fit(tables=TABLES, **settings):
    return METHOD.fit(tables, settings)


usual_fit = cache(fit)


def model(tables=TABLES, **settings):
    return model_of(*METHOD.prepare(tables, settings))


def refits(omissions, tables=TABLES, **settings):
    return METHOD.refit(*METHOD.prepare(tables, settings), None, omissions, Progress())


def of_survey(name, tables=TABLES):
    return tables["surveys"]["survey"].texts == name
