"""Bias and coverage of Wang's two regressions: python -m benchmarks.study_catch_curve"""

import numpy as np

from benchmarks.simulators.schaefer import Fishery
from engine.methods import get_method

_REPLICATES = 200
_FISHERIES = (
    Fishery(observation_noise=0.02, process_noise=0.02),
    Fishery(observation_noise=0.1),
    Fishery(observation_noise=0.1, process_noise=0.1),
    Fishery(observation_noise=0.25, process_noise=0.1),
    Fishery(observation_noise=0.1, process_noise=0.1, years=15),
)
# Each method's names for r, q, K and MSY. The two steps' Y_e is rK/9, but is held against MSY too.
_ESTIMATORS = (
    ("Two-step", "two-step", ("r", "q", "K", "Y_e")),
    ("Its first step", "two-step", ("r", "q", "biomass_scale", "MSY_regression")),
    ("Varying K", "varying-capacity", ("r", "q", "K", "MSY")),
)


def study(fishery: Fishery, method: str, names: tuple[str, ...]) -> str:
    """Of the fits that allow advice: the median over the truth, and how often it is covered."""
    truth = np.array([fishery.r, fishery.q, fishery.K, fishery.r * fishery.K / 4])
    found = []
    for seed in range(_REPLICATES):
        result = get_method(method).fit({"series": fishery.simulate(seed)})
        if not result.no_advice:
            found.append([(one.value, one.low, one.high) for one in map(result.estimate, names)])
    value, low, high = np.transpose(found, (2, 0, 1)) / truth
    ratios, covered = np.median(value, axis=0), np.mean((low <= 1) & (high >= 1), axis=0)
    cells = (f"{ratio:.2f} ({share:.0%})" for ratio, share in zip(ratios, covered, strict=True))
    return " | ".join((f"{len(found) / _REPLICATES:.0%}", *cells))


if __name__ == "__main__":
    print("| Method | Years | Noise in effort, growth | Gives advice | r | q | K | MSY |")
    print("|---" * 8 + "|")
    for title, method, names in _ESTIMATORS:
        for one in _FISHERIES:
            case = f"{title} | {one.years} | {one.observation_noise}, {one.process_noise}"
            print(f"| {case} | {study(one, method, names)} |", flush=True)
