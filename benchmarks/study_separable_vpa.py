"""How far ISVPA, TSVPA and XSA are from the true SSB of simulated stocks.

python -m benchmarks.study_separable_vpa [STOCKS]
"""

import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from engine.arrays import Floats
from engine.errors import NoSolution
from engine.methods.cohort.history import trajectories
from engine.methods.cohort.loading import load
from engine.methods.cohort.population import totals
from engine.methods.cohort.simulation import Design, SimulatedStock, simulate
from engine.methods.separable_vpa import METHOD
from engine.methods.separable_vpa.bootstrap import bootstrap
from engine.methods.separable_vpa.estimation import Estimation, estimate
from engine.methods.separable_vpa.notes import no_advice_reason
from engine.methods.xsa.solver import fit_xsa
from engine.progress import Progress
from engine.settings import Settings

COHORT_EFFECTS = (0.0, 0.3)
REPLICATES = 100
# The name, whether it has surveys, and its settings. None stands for XSA.
VARIANTS: tuple[tuple[str, bool, Settings | None], ...] = (
    ("ISVPA", True, {"generations": False}),
    ("TSVPA", True, {}),
    ("TSVPA, no shrinkage", True, {"generation_shrinkage": 0}),
    ("TSVPA, by the median", True, {"loss": "median"}),
    ("XSA", True, None),
    ("ISVPA", False, {"generations": False}),
    ("TSVPA", False, {}),
    ("TSVPA, by the median", False, {"loss": "median"}),
    (
        "TSVPA, by the median, M estimated",
        False,
        {"loss": "median", "natural_mortality": "estimate", "grid_points": 15},
    ),
)


def outcome(stock: SimulatedStock, has_surveys: bool, entries: Settings | None) -> list[float]:
    """The errors over all years and in the last; whether advice is given; what holds the truth."""
    tables = {name: one for name, one in stock.tables.items() if has_surveys or name != "surveys"}
    inputs, settings = METHOD.prepare(tables, entries or {})
    data = load(inputs, settings)
    if entries is None:
        return [*_errors(totals(data, fit_xsa(data).population).ssb, stock), *[np.nan] * 3]
    found = estimate(data, settings, Progress())
    low, high = found.size_range
    has_interval = has_surveys and not found.is_weak and set(entries) <= {"generations"}
    return [
        *_errors(found.best.size[0], stock),
        not no_advice_reason(found),
        low <= stock.ssb[-1] <= high,
        _interval_holds(found, stock.ssb[-1]) if has_interval else np.nan,
    ]


def _errors(ssb: Floats, stock: SimulatedStock) -> tuple[float, float]:
    errors = ssb / stock.ssb - 1
    return float(np.abs(errors).mean()), float(errors[-1])


def _interval_holds(found: Estimation, truth: float) -> bool:
    replicates = bootstrap(found, REPLICATES, 1, Progress())[1]
    ssb = trajectories(found.model.data, found.fit.population, replicates)["ssb"]
    assert ssb.low is not None and ssb.high is not None
    return bool(ssb.low[-1] <= truth <= ssb.high[-1])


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
    print(
        "| Cohort effect | Surveys | Method | Solved | Error, all years | Error, last year "
        "| Bias, last year | Gives advice | Range holds truth | 90% interval holds truth |"
    )
    print("|---" * 10 + "|")
    for effect in COHORT_EFFECTS:
        stocks = [simulate(seed, Design(cohort_effect=effect)) for seed in range(count)]
        for name, has_surveys, entries in VARIANTS:
            outcomes = []
            for stock in stocks:
                try:
                    with np.errstate(all="ignore"):
                        outcomes.append(outcome(stock, has_surveys, entries))
                except NoSolution:
                    continue
            row = [f"{effect:g}", "yes" if has_surveys else "no", name, str(len(outcomes))]
            print(f"| {' | '.join([*row, *_cells(np.array(outcomes))])} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
