"""What twenty years of the default advice do to simulated stocks, with real fits and grades.

    python -m benchmarks.study_management METHOD [STOCKS] [STATE]

Each year the method is fitted to the data up to two years before, graded, and asked for advice,
which is taken with an error of 10%. Beside it, the same stocks get the largest ten-year constant
catch, worked out twice; and the true Fmsy. The state "long overfished" is for production models.
"""

import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.simulators.managed import STATES, CohortStock, ManagedStock, SchaeferStock
from engine import api
from engine.core.progress import Progress
from engine.management.batch import fit_and_advise
from engine.management.committee import outlook_of
from engine.methods import get_method
from engine.project.project import Project
from engine.project.runs import make_run

YEARS, _OUTLOOK, _CATCH_ERROR = 20, 10, 0.1
_STOCKS = {"production": SchaeferStock, "state-space": SchaeferStock}
_SETTINGS = {"state-space": {"resilience": "medium"}}

# From the stock, the years gone and the last advice: the advice if there is any, and its grade.
Manager = Callable[[ManagedStock, int, float | None], tuple[float | None, str]]


@dataclass(frozen=True)
class Course:
    """The sizes are shares of the limit, and the catches of MSY."""

    start: float
    sizes: list[float]
    catches: list[float]
    grades: list[str]


def project_of(name: str, stock: ManagedStock) -> Project:
    return Project.holding(get_method(name), stock.tables(), _SETTINGS.get(name, {}), "")


def by_advice(name: str) -> Manager:
    def manage(stock: ManagedStock, year: int, previous: float | None) -> tuple[float | None, str]:
        rule = {} if previous is None else {"previous_advice": previous}
        project = replace(project_of(name, stock), advice={"rule": rule})
        try:
            advice = fit_and_advise(project, get_method(name), (), Progress())[1]
        except (api.InputError, api.NoSolution):
            return None, "refused"
        return advice.catch.value if advice.catch else None, advice.grade.mark

    return manage


def by_constant_catch(name: str) -> Manager:
    def manage(stock: ManagedStock, year: int, previous: float | None) -> tuple[float | None, str]:
        if year % _OUTLOOK:
            return previous, ""
        method, project = get_method(name), project_of(name, stock)
        try:
            project = replace(project, latest={name: make_run(method, project.snapshot(method))})
        except (api.InputError, api.NoSolution):
            return None, "refused"
        options = outlook_of(project).options
        found = {one.name: one.value for one in options.estimates} if options else {}
        return found.get("largest_catch", 0.0 if found else None), ""

    return manage


def course(stock: ManagedStock, manager: Manager, seed: int) -> Course:
    """With no advice, the last quota stands."""
    errors = np.exp(np.random.default_rng([seed, 19]).normal(0, _CATCH_ERROR, YEARS + 1))
    quota, advice, grades = stock.catches[-1], None, []
    start = stock.sizes[-1]
    for year in range(YEARS + 1):
        if year < YEARS:
            advice, grade = manager(stock, year, advice)
            grades.append(grade)
        stock.take(quota * errors[year])
        quota = quota if advice is None else advice
    return _course(stock, start, grades)


def at_fmsy(stock: ManagedStock) -> Course:
    """What perfect knowledge would give."""
    start = stock.sizes[-1]
    stock.take(stock.catches[-1])
    for __ in range(YEARS):
        stock.fish(stock.fmsy)
    return _course(stock, start, [])


def _course(stock: ManagedStock, start: float, grades: list[str]) -> Course:
    sizes, catches = np.array(stock.sizes[-YEARS:]), np.array(stock.catches[-YEARS:])
    return Course(
        start / stock.limit, (sizes / stock.limit).tolist(), (catches / stock.msy).tolist(), grades
    )


def summary(courses: list[Course]) -> str:
    parts = []
    for is_above, words in ((True, "start above the limit"), (False, "start below it")):
        if group := [one for one in courses if (one.start >= 1) == is_above]:
            risk = np.mean([np.less(one.sizes, 1) for one in group])
            catches = np.array([one.catches for one in group])
            parts.append(
                f"{len(group)} {words}: {risk:.1%} of years below it, {catches.mean():.0%} of MSY "
                f"({catches[:, -_OUTLOOK:].mean():.0%} in the last ten years)"
            )
    grades = Counter(grade for one in courses for grade in one.grades if grade)
    return "; ".join([*parts, *(f"{name} {count}" for name, count in grades.most_common())])


if __name__ == "__main__":
    name, count = sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 10
    kind = _STOCKS.get(name, CohortStock)
    for state in sys.argv[3:] or STATES:
        for title, manager in (("advice", by_advice(name)), ("constant", by_constant_catch(name))):
            found = [course(kind(state, seed), manager, seed) for seed in range(count)]
            print(f"{name}, {state}, {title}: {summary(found)}", flush=True)
        found = [at_fmsy(kind(state, seed)) for seed in range(count)]
        print(f"{name}, {state}, the true Fmsy: {summary(found)}", flush=True)
