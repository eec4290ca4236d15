"""How often each grade is given to simulated stocks, and how wrong the fit then is.

    python -m benchmarks.study_grade METHOD [STOCKS]

The stocks take the four scenarios in turn. Each is fitted with the settings that a user who knows
the species, but not the stock, would give. A fit is wrong if its last B/Bmsy, or its last biomass
where there is no Bmsy, is more than 50% off the truth.
"""

import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.simulators import ages, biomass, pelagic
from engine.analysis.batch import with_diagnostics
from engine.analysis.candidates import Candidate, candidates
from engine.analysis.diagnostics.findings import judged_name
from engine.analysis.grade import MARKS
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.methods import get_method
from engine.project.project import Project
from engine.project.runs import make_run
from engine.tables.table import Table

SCENARIOS = ("well-behaved", "drift", "poor contrast", "both")
# Catchability rises by this share a year, which is usual for a fleet.
DRIFT = 0.02
_WRONG = 0.5


@dataclass(frozen=True)
class Case:
    tables: dict[str, Table]
    settings: Settings
    truth: float


def drifting(table: Table, names: list[str], rate: float) -> Table:
    years = table["year"].numbers
    for name in names:
        numbers = table[name].numbers * np.exp(rate * (years - years.min()))
        table = table.with_column(replace(table[name], numbers=numbers))
    return table


def production_case(method: str, seed: int, drift: float, is_flat: bool) -> Case:
    """35 years, r of 0.25–0.7, process error of 0.05, and an index with errors of 0.1–0.25."""
    random = np.random.default_rng([seed, 9])
    pressure = (
        biomass.one_way(last=random.uniform(0.6, 1.4))
        if is_flat
        else biomass.rebuilt() * random.uniform(0.85, 1.1)
    )
    pressure = pressure * np.exp(random.normal(0, 0.1, len(pressure)))
    truth = biomass.simulate(
        pressure,
        continuous=method != "state-space",
        r=random.uniform(0.25, 0.7),
        process_sd=0.05,
        seed=seed,
    )
    index = truth.index(random.uniform(0.1, 0.25), seed=seed) * np.exp(
        drift * np.arange(len(pressure))
    )
    if method in ("two-step", "varying-capacity"):
        return Case(truth.tables(effort=truth.catch / index), {}, truth.seen[-1] / truth.bmsy)
    return Case(
        truth.tables(index=index),
        {"resilience": "medium"} if method == "state-space" else {},
        truth.status,
    )


def age_case(method: str, seed: int, drift: float, is_flat: bool) -> Case:
    """Poor contrast is 15 years of steady and light fishing, with one survey."""
    design = ages.Design(years=15, surveys=1, steady_effort=0.12) if is_flat else ages.Design()
    stock = ages.simulate(seed, design)
    surveys = stock.tables["surveys"]
    tables = {
        **stock.tables,
        "surveys": drifting(surveys, [name for name in surveys.names if name.isdigit()], drift),
    }
    return Case(tables, {}, float(stock.ssb[-1]))


def pelagic_case(method: str, seed: int, drift: float, is_flat: bool) -> Case:
    """Poor contrast is 12 years of surveys, and only two of eggs."""
    stock = pelagic.simulate(
        pelagic.Design(years=17, egg_surveys=2) if is_flat else pelagic.Design(), seed
    )
    tables = dict(stock.tables)
    for name, column in (("spawner_survey", "biomass"), ("recruit_survey", "recruits")):
        tables[name] = drifting(tables[name], [column], drift)
    return Case(tables, stock.settings, stock.truth["biomass_last"])


CASES: dict[str, Callable[[str, int, float, bool], Case]] = {
    "two-step": production_case,
    "production": production_case,
    "state-space": production_case,
    "state-space-age": age_case,
    "xsa": age_case,
    "separable-vpa": age_case,
    "pelagic": pelagic_case,
}


def graded(name: str, case: Case) -> Candidate | None:
    """None if the method finds no solution."""
    method = get_method(name)
    project = Project.holding(method, case.tables, case.settings, "")
    try:
        project = replace(project, latest={name: make_run(method, project.snapshot(method))})
    except NoSolution:
        return None
    if not candidates(project)[0].obstacle:
        project = with_diagnostics(project, Progress())
    return candidates(project)[0]


def outcomes(name: str, stocks: int) -> Iterator[tuple[str, Candidate | None, float]]:
    """Each stock's scenario, graded run and relative error."""
    for seed in range(stocks):
        number = seed % len(SCENARIOS)
        case = CASES[name](name, seed, DRIFT * (number % 2), number > 1)
        run = graded(name, case)
        stock = run and run.run.result.stock
        error = getattr(stock, judged_name(stock)).value[-1] / case.truth - 1 if stock else math.nan
        yield SCENARIOS[number], run, error


def report(found: list[tuple[str, str, float]]) -> None:
    """From each stock's scenario, mark and relative error."""
    for scenario in (*SCENARIOS, "all"):
        own = [(mark, error) for name, mark, error in found if scenario in (name, "all")]
        cells = []
        for mark in MARKS:
            errors = np.abs([error for given, error in own if given == mark])
            share, wrong = len(errors) / len(own), (errors > _WRONG).sum()
            cells.append(f"{mark} {share:.0%}, {wrong} of {len(errors)} wrong")
        print(f"{scenario:14} {len(own):4}  " + "; ".join(cells))


if __name__ == "__main__":
    count = int(sys.argv[2]) if sys.argv[2:] else 200
    report(
        [
            (scenario, run.grade.mark if run else "unusable", error)
            for scenario, run, error in outcomes(sys.argv[1], count)
        ]
    )
