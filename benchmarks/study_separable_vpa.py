"""How far ISVPA, TSVPA and XSA are from the true SSB of simulated stocks.

python -m benchmarks.study_separable_vpa [STOCKS]
"""

import os
import sys
from contextlib import suppress
from dataclasses import replace

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from benchmarks.simulators.ages import Design, simulate
from engine.core.arrays import Floats
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.core.settings import Settings
from engine.methods.age.common.data.arrays import CohortData
from engine.methods.age.common.data.loading import load
from engine.methods.age.common.fit.history import trajectories
from engine.methods.age.common.model.population import (
    Population,
    aged,
    caught_share,
    seen_by,
    totals,
)
from engine.methods.age.separable_vpa import METHOD
from engine.methods.age.separable_vpa.fit.bootstrap import bootstrap
from engine.methods.age.separable_vpa.fit.estimation import Estimation, estimate
from engine.methods.age.separable_vpa.notes import no_advice_reason
from engine.methods.age.xsa.fit.iteration import fit_xsa

Stock = tuple[CohortData, Population]

REPLICATES = 100
GRID_POINTS = 16
# The name, whether it has surveys, and its settings. None stands for XSA.
Variant = tuple[str, bool, Settings | None]
TUNED: tuple[Variant, ...] = (
    ("ISVPA", True, {"generations": False}),
    ("TSVPA", True, {}),
    ("XSA", True, None),
)
ALL: tuple[Variant, ...] = (
    *TUNED,
    ("TSVPA, no shrinkage", True, {"generation_shrinkage": 0}),
    ("TSVPA, by the median", True, {"loss": "median"}),
    ("ISVPA", False, {"generations": False}),
    ("TSVPA", False, {}),
    ("TSVPA, median, M estimated", False, {"loss": "median", "natural_mortality": "estimate"}),
)
ONE_SELECTIVITY: Variant = ("TSVPA, one selectivity", True, {"selectivity_change": "none"})
COLUMNS = (
    "Stocks",
    "Surveys",
    "Method",
    "Solved",
    "Error, all years",
    "Error, last year",
    "Bias, last year",
    "Gives advice",
    "Two selectivities",
    "Range holds last SSB",
    "Interval holds last SSB",
    "Interval holds SSB, all years",
    "Interval holds last F",
)


def simulated(seed: int, cohort_effect: float) -> Stock:
    stock = simulate(seed, Design(cohort_effect=cohort_effect))
    return load(*METHOD.prepare(stock.tables, {})), stock.population


def with_new_selectivity(seed: int) -> Stock:
    """From a year 7 to 18 before the end, F at age is tilted to the young or the old.

    F at the oldest ages is then up to 2.5 times more or less than it was. The noise is kept.
    """
    data, before = simulated(seed, 0.0)
    random = np.random.default_rng([seed, 1])
    tilt = random.choice([-1, 1]) * random.uniform(0.08, 0.18)
    fishing, numbers = before.fishing.copy(), before.numbers.copy()
    ages = np.minimum(data.ages, data.ages[data.true_ages - 1])
    fishing[-random.integers(7, 19) :] *= np.exp(tilt * (ages - 4))
    survival = np.exp(-fishing - before.mortality)
    for year in range(1, len(numbers)):
        numbers[year] = aged(numbers[year - 1] * survival[year - 1], numbers[year, 0], True)
    after = Population(numbers, fishing, before.mortality)
    old, new = (one.numbers * caught_share(one.fishing, one.mortality) for one in (before, after))
    surveys = (
        replace(one, index=one.index * seen_by(data, one, after) / seen_by(data, one, before))
        for one in data.surveys
    )
    return replace(data, catch=data.catch * new / old, surveys=tuple(surveys)), after


def outcome(stock: Stock, has_surveys: bool, entries: Settings | None) -> list[float]:
    """The mean error and the last year's, then a value for each column after the bias."""
    data, truth = stock
    ssb = totals(data, truth).ssb
    if entries is None:
        return [*_errors(totals(data, fit_xsa(data).population).ssb, ssb), *[np.nan] * 6]
    settings = METHOD.resolve({}, {"grid_points": GRID_POINTS, **entries})
    found = estimate(data if has_surveys else replace(data, surveys=()), settings, Progress())
    low, high = found.size_range
    has_interval = has_surveys and not found.is_weak and set(entries) <= {"generations"}
    return [
        *_errors(found.best.size[0], ssb),
        not no_advice_reason(found),
        found.model.layout.change > 0,
        low <= ssb[-1] <= high,
        *(_coverage(found, truth) if has_interval else [np.nan] * 3),
    ]


def _errors(ssb: Floats, truth: Floats) -> tuple[float, float]:
    errors = ssb / truth - 1
    return float(np.abs(errors).mean()), float(errors[-1])


def _coverage(found: Estimation, truth: Population) -> list[float]:
    data, replicates = found.model.data, bootstrap(found, REPLICATES, 1, Progress())[1]
    yearly, true = trajectories(data, found.fit.population, replicates), totals(data, truth)
    ssb, fbar = (
        (yearly[name].low <= getattr(true, name)) & (getattr(true, name) <= yearly[name].high)
        for name in ("ssb", "fbar")
    )
    return [ssb[-1], ssb.mean(), fbar[-1]]


def _cells(outcomes: Floats) -> list[str]:
    overall, last, *checks = outcomes.T
    shares = (one[np.isfinite(one)] for one in checks)
    return [
        f"{np.median(overall):.1%}",
        f"{np.median(np.abs(last)):.0%}",
        f"{np.median(last):+.0%}",
        *(f"{one.mean():.0%}" if len(one) else "–" for one in shares),
    ]


def main(count: int) -> None:
    print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    seeds = range(count)
    for title, stocks, variants in (
        ("No cohort effect", [simulated(seed, 0.0) for seed in seeds], ALL),
        ("Cohort effect", [simulated(seed, 0.3) for seed in seeds], ALL),
        ("Selectivity changes", [*map(with_new_selectivity, seeds)], (*TUNED, ONE_SELECTIVITY)),
    ):
        for name, has_surveys, entries in variants:
            outcomes = []
            for stock in stocks:
                with suppress(NoSolution), np.errstate(all="ignore"):
                    outcomes.append(outcome(stock, has_surveys, entries))
            row = [title, "yes" if has_surveys else "no", name, str(len(outcomes))]
            print(f"| {' | '.join([*row, *_cells(np.array(outcomes))])} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50)
