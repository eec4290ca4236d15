"""How often the index's 90% interval holds the truth: python -m benchmarks.study_standardize"""

import numpy as np

from benchmarks.simulators.logbook import simulate
from engine.core.progress import Progress
from engine.methods.catch_rates import METHOD
from engine.methods.catch_rates.fit.solve import find
from engine.methods.catch_rates.model.equations import Series
from engine.tables.table import Table

_REPLICATES = 200
_CASES = ((300, "auto", 0), (300, "cross-validated", 0), (3000, "auto", 0), (3000, "auto", 0.3))


def study(model: str, records: int, regularization: str, luck: float) -> str:
    covered, errors = [], []
    settings = {"factors": "vessel,month", "model": model, "regularization": regularization}
    for seed in range(_REPLICATES):
        logbook = simulate(records, 20, 10, model, seed, luck)
        with np.errstate(all="ignore"):
            found = find(
                *METHOD.prepare({"records": Table.of(logbook.columns)}, settings), Progress()
            )
        plain = Series(found.index.values, found.index.log_errors / found.widening)
        intervals = map(found.interval, (found.index, plain))
        covered.append(
            [(low <= logbook.index) & (logbook.index <= high) for low, high in intervals]
        )
        errors.append(np.log(np.array([found.index.values, found.nominal]) / logbook.index))
    shown, unwidened = np.mean(covered, axis=(0, 2))
    ours, nominal = np.sqrt(np.mean(np.square(errors), axis=(0, 2)))
    return (
        f"| {model} | {records:,} | {regularization} | {luck} | {shown:.1%} | {unwidened:.1%} "
        f"| {ours:.3f} | {nominal:.3f} |"
    )


if __name__ == "__main__":
    print(
        "| Model | Records | Penalty | Vessel-by-year sd | Interval holds the truth | Unwidened "
        "| RMS log error | Nominal's |"
    )
    print("|---" * 8 + "|")
    for model in ("lognormal", "gamma", "delta-lognormal"):
        for case in _CASES:
            print(study(model, *case), flush=True)
