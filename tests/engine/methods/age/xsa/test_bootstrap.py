import numpy as np
import pytest

from benchmarks.simulators.ages import Design, simulate
from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.methods.age.xsa import METHOD
from engine.methods.age.xsa.fit.catch_errors import catch_errors
from tests.engine.methods.age.support import fitted, loaded, notes_of, tables_of, with_cells


def test_intervals_are_as_wide_as_the_real_errors():
    errors, widths = [], []
    for seed in range(30):
        stock = simulate(seed, Design(years=20, ages=8, catch_noise=0.2))
        summary = fitted(stock.tables, fbar="3-6", bootstrap=60).table("summary")
        truths = {"ssb": stock.ssb, "fbar": stock.fbar}
        errors.append([np.log(summary[name] / truth) for name, truth in truths.items()])
        widths.append([np.log(summary[f"{name}_q95"] / summary[f"{name}_q05"]) for name in truths])
    ratios = np.mean(widths, axis=0) / (2 * 1.645) / np.std(errors, axis=0)
    np.testing.assert_allclose(ratios[:, -1], 1, atol=0.3)
    np.testing.assert_allclose(ratios.mean(axis=1), 1, atol=0.2)


@pytest.mark.parametrize("noise", [0.05, 0.3])
def test_the_error_of_the_catch_is_measured(noise):
    data = loaded(tables_of(design=Design(years=200, catch_noise=noise)))
    assert np.median(catch_errors(data)) == pytest.approx(noise, rel=0.2)


def test_a_noisy_age_does_not_taint_the_others():
    tables = tables_of(design=Design(years=200))
    noise = np.random.default_rng(1).lognormal(0, 1, 200)
    noisy = with_cells(tables["catch"], ["1"], slice(None), lambda cells: cells * noise)
    errors = catch_errors(loaded({**tables, "catch": noisy}))
    assert errors[0] == 0.5
    np.testing.assert_allclose(errors[1:], 0.1, atol=0.04)


def test_the_seed_decides_the_interval_and_not_the_estimate():
    first, again, other = (
        fitted(tables_of(), bootstrap=50, seed=seed).estimate("ssb") for seed in (1, 1, 2)
    )
    assert first == again
    assert first.value == other.value
    assert first.low != other.low


def test_too_few_replicates_give_no_interval():
    result = fitted(tables_of(), bootstrap=5)
    assert not result.estimate("ssb").has_interval
    assert "too-few-replicates" in notes_of(result)


def test_it_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        METHOD.fit(tables_of(), {}, progress)
