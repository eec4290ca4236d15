"""An office's stocks and files, from one year to the next."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from engine.analysis.candidates import candidates
from engine.analysis.chain import brought_up_to_date
from engine.core.progress import Progress
from engine.files.reading import ReadOptions
from engine.files.sources import read_for
from engine.management.advice.base_case import advice_basis
from engine.management.advice.choice import catch_advice
from engine.management.advice.previous import adopting
from engine.management.studies.current import current_studies, with_studies
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.project import Project
from engine.project.updating.addition import addition_of
from engine.tables.dates import last_year_in, years_of
from engine.tables.edits import take_rows
from engine.tables.table import Table

FILES = Path(__file__).parents[1] / "office" / "files"
PRODUCTION, STANDARDIZE = get_method("production"), get_method("standardize")
SERIES, RECORDS = PRODUCTION.tables[0], STANDARDIZE.tables[0]


def fitted(project):
    refit = brought_up_to_date(project, Progress())
    assert not refit.failures
    return refit.project


@cache
def stock(name="production"):
    """Production's second example is the sound one."""
    method = get_method(name)
    project = example_project(method, method.examples[name == "production"])
    if any(one.name == "bootstrap" for one in method.settings):
        project = project.with_entries(method, {**project.entries(method), "bootstrap": 100})
    return fitted(replace(project, name="Sole"))


def basis_of(project):
    return advice_basis(project, candidates(project))


def adopted(project):
    return replace(project, **adopting(project, basis_of(project), catch_advice(project)))


def with_rule(project, **rule):
    return replace(project, advice={**project.advice, "rule": rule})


def a_year_earlier(project):
    [year] = {one.last_year for one in project.latest.values()}
    tables = {
        key: take_rows(table, np.flatnonzero(years_of(table) < year))
        if last_year_in(table) >= year
        else table
        for key, table in project.tables.items()
    }
    return fitted(replace(project, tables=tables))


@cache
def next_year(name="production"):
    """Last year's advice is adopted, and this year's data are fitted."""
    return fitted(replace(adopted(a_year_earlier(stock(name))), tables=stock(name).tables))


def study(project, name):
    return current_studies(with_studies(project, Progress()))[name]


def scaled(project, column, factor, rows=slice(None)):
    table = project.tables["series"]
    numbers = table[column].numbers.copy()
    numbers[rows] *= factor
    table = table.with_column(replace(table[column], numbers=numbers))
    return replace(project, tables={"series": table})


def series(years=range(2000, 2010), units=None, **columns):
    years = list(years)
    given = {"year": years, "catch": [100.0 + y % 100 for y in years], "cpue": [2.0] * len(years)}
    cells = {name: one for name, one in (given | columns).items() if one is not None}
    return Table.of(cells, {"catch": "t"} | (units or {}))


def trips(*rows):
    return Table.of(
        dict(zip(("date", "vessel", "catch", "effort"), zip(*rows, strict=True), strict=True))
    )


def adding(held, new, spec=SERIES, winner="file", before=None, **fields):
    return addition_of(Project(tables={spec.key: held}, **fields), spec, new, winner, before)


def from_file(method, path, **options):
    """As the command line makes it."""
    reading = read_for(method, [("", path)], ReadOptions(**options))
    project = Project.holding(method, reading.tables, reading.settings, path.stem)
    return replace(project, files={method.table(n).key: (one,) for n, one in reading.files.items()})


def cells(table):
    return list(zip(*(column.cells() for column in table.columns), strict=True))
