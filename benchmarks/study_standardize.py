"""How often the index's 90% interval holds the truth: python -m benchmarks.study_standardize"""

import numpy as np

from engine.methods.standardize import METHOD
from engine.methods.standardize.fit import find
from engine.methods.standardize.simulation import simulate
from engine.progress import Progress
from engine.table import Table

_REPLICATES = 200


def study(model: str, records: int, regularization: str) -> str:
    covered, errors, nominal_errors = [], [], []
    settings = {"factors": "vessel,month", "model": model, "regularization": regularization}
    for seed in range(_REPLICATES):
        logbook = simulate(records, 20, 10, model, seed)
        with np.errstate(all="ignore"):
            found = find(
                *METHOD.prepare({"records": Table.of(logbook.columns)}, settings), Progress()
            )
        low, high = found.interval(found.index)
        covered.append((low <= logbook.index) & (logbook.index <= high))
        errors.append(np.log(found.index.values / logbook.index))
        nominal_errors.append(np.log(found.nominal / logbook.index))
    ours, nominal = (np.sqrt(np.mean(np.square(one))) for one in (errors, nominal_errors))
    return (
        f"| {model} | {records:,} | {regularization} | {np.mean(covered):.1%} | {ours:.3f} "
        f"| {nominal:.3f} |"
    )


if __name__ == "__main__":
    print("| Model | Records | Penalty | Interval holds the truth | RMS log error | Nominal's |")
    print("|---|---|---|---|---|---|")
    for model in ("lognormal", "gamma", "delta-lognormal"):
        for records, regularization in ((300, "auto"), (300, "cross-validated"), (3000, "auto")):
            print(study(model, records, regularization), flush=True)
