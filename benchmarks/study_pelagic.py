"""How often the pelagic method's 90% intervals cover the truth of a simulated stock.

Run as `python -m benchmarks.study_pelagic [STOCKS]`. Each stock has its own recruitments, survey
biases, errors and gaps. The sampler stops sooner than in a real fit, at 400 effective draws.
The first design meets the model's assumptions. The others get a third as many stocks.
"""

import sys
from collections import defaultdict

import numpy as np

from benchmarks.simulators.pelagic import Design, simulate
from engine.core.progress import Progress
from engine.methods.pelagic import METHOD
from engine.methods.pelagic.data.loading import load
from engine.methods.pelagic.fit.mode import find_mode
from engine.methods.pelagic.fit.solve import quick_posterior
from engine.methods.pelagic.model.equations import Model
from engine.methods.pelagic.model.stocks import Stocks
from engine.numerics.draws import interval

_DESIGNS = {
    "As the model assumes": Design(),
    "No egg survey": Design(egg_surveys=0),
    "Deviations that need not sum to zero": Design(centred=False),
    "Catches that follow the stock": Design(quotas=False, harvest=(0.2, 0.25)),
    "Catches that follow the stock, and no egg survey": Design(
        quotas=False, harvest=(0.2, 0.25), egg_surveys=0
    ),
}


def main(count: int) -> None:
    for number, (title, design) in enumerate(_DESIGNS.items()):
        print(f"\n{title}", flush=True)
        _study(design, count if number == 0 else max(count // 3, 1))


def _study(design: Design, count: int) -> None:
    records = defaultdict(list)
    unconverged = 0
    for seed in range(count):
        stock = simulate(design, seed)
        inputs, settings = METHOD.prepare(stock.tables, stock.settings)
        data, _ = load(inputs, settings)
        model, mode = Model(data, settings), find_mode(data, settings, Progress())
        posterior = quick_posterior(model, mode.point, Progress())
        unconverged += not (mode.converged and posterior.converged)
        best, draws = Stocks(model, mode.point[None]), Stocks(model, posterior.draws(4000))
        modes, values, shown = best.values(), draws.values(), slice(data.first_survey, None)
        for name, truth in stock.truth.items():
            records[name].append([truth, modes[name][0], *interval(values[name])])
        for name, history in (("biomass", stock.biomass), ("recruits", stock.recruits[shown])):
            spread = interval(getattr(draws, name)[:, shown])
            rows = np.column_stack([history, getattr(best, name)[0, shown], *spread])
            records[f"{name}, every year"].extend(rows.tolist())

    print(f"{count} stocks, of which {unconverged} did not converge. Errors are of logarithms.")
    print(f"{'':22}covered  median: bias  error  mode: bias  error")
    for name, record in records.items():
        true, modal, low, median, high = np.array(record).T
        errors = np.log([median / true, modal / true])
        bias, size = errors.mean(axis=1), np.sqrt((errors**2).mean(axis=1))
        covered = ((low <= true) & (true <= high)).mean()
        print(f"{name:22}{covered:7.0%}{bias[0]:14.2f}{size[0]:7.2f}{bias[1]:12.2f}{size[1]:7.2f}")


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main(int(sys.argv[1]) if sys.argv[1:] else 120)
