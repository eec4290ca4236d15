import numpy as np
import pytest

from benchmarks.simulators.ages import simulate
from engine.core.progress import Progress
from engine.methods.age.common.data.loading import load
from engine.methods.age.separable_vpa import METHOD
from engine.methods.age.separable_vpa.fit.estimation import estimate
from engine.methods.age.separable_vpa.fit.search import descend
from engine.methods.age.separable_vpa.model.equations import Samples


@pytest.mark.parametrize("change", ["none", 2012])
def test_the_bootstraps_short_search_matches_a_whole_grid(change):
    entries = {"grid_points": 16, "selectivity_change": change}
    inputs, settings = METHOD.prepare(simulate(3).tables, entries)
    data, random, count = load(inputs, settings), np.random.default_rng(0), 3
    found = estimate(data, settings, Progress())

    def noisy(values):
        return values * np.exp(random.normal(0, 0.2, (count, *values.shape)))

    samples = Samples(noisy(data.catch), tuple(noisy(one.index) for one in data.surveys))
    short = descend(found.model, found.surface, found.best[[0] * count], samples)
    points = found.surface.trials.points
    for case in range(count):
        with np.errstate(all="ignore"):
            whole = found.model.trials(points, None, samples[np.full(len(points), case)])
        assert short.total[case] < whole.total.min() + 0.1 * found.model.loss_per_evidence
