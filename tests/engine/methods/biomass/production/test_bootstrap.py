import numpy as np
import pytest

from benchmarks.simulators.biomass import rebuilt, simulate
from engine.core import progress as progress_module
from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.methods.biomass.common.data.series import read_series
from engine.methods.biomass.production import METHOD
from engine.methods.biomass.production.fit.bootstrap import Bootstrap
from engine.methods.biomass.production.fit.errors import Linearisation
from engine.methods.biomass.production.fit.search import search
from engine.methods.biomass.production.fit.solve import best_fit
from tests.engine.methods.biomass.production.test_model import model_of
from tests.engine.methods.biomass.support import by_parameter_and_shock


def tables_of(sd=0.15):
    truth = simulate(rebuilt(25), continuous=False, r=0.6)
    return truth.tables(index=truth.index(sd))


def findings_of(tables, **entries):
    inputs, settings = METHOD.prepare(tables, {"time": "discrete", **entries})
    return best_fit(read_series(inputs["series"], settings["indices"]), settings, Progress())


def width(tables, name="MSY", **settings):
    result = METHOD.fit(tables, {"time": "discrete", "bootstrap": 300, **settings})
    return result.estimate(name).high - result.estimate(name).low


@pytest.mark.parametrize("loss", ["squares", "absolute"])
def test_each_replicate_reaches_the_fit_that_a_full_search_finds(loss):
    findings = findings_of(tables_of(), bootstrap=12, loss=loss)
    bootstrap = Bootstrap(findings)
    refits = bootstrap.refit(Progress(), lambda so_far: None)
    searched = [ends.loss[0] for ends in search(findings.model, bootstrap.cases, Progress())]
    np.testing.assert_allclose(refits.loss, searched, rtol=2e-3)


def test_the_errors_are_drawn_from_the_restricted_likelihood():
    truth = simulate(rebuilt(25), continuous=False, r=0.6, process_sd=0.1)
    index = np.where(np.arange(25) % 4 == 3, np.nan, truth.index(0.1, 0.5))
    findings = findings_of(truth.tables(index=index))
    model, times = findings.model, np.flatnonzero(np.isfinite(index))
    linear = Linearisation(model, findings.case, findings.best)
    by_parameter, by_shock = by_parameter_and_shock(model, findings.best, "seen")
    design = np.column_stack([by_parameter, np.ones(len(times))])

    def by_dense_matrices(rho, sigma, tau):
        covariance = tau**2 * rho ** np.abs(times[:, None] - times)
        covariance += sigma**2 * by_shock @ by_shock.T
        inverse = np.linalg.inv(covariance)
        normal = design.T @ inverse @ design + np.diag([1, 1, 0]) * (linear.size / 1.5 / tau) ** 2
        pull = design.T @ inverse @ linear.residuals
        squares = linear.residuals @ inverse @ linear.residuals - pull @ np.linalg.solve(
            normal, pull
        )
        return -(squares + np.linalg.slogdet(covariance)[1] + np.linalg.slogdet(normal)[1]) / 2

    trials = ((0.0, 0.0, 0.2), (0.6, 0.1, 0.05), (0.3, 0.02, 0.1))
    ours = [
        linear.log_likelihood(rho, np.array([sigma]), np.array([tau]))[0, 0]
        for rho, sigma, tau in trials
    ]
    # Only differences count, since the draws are in proportion to the likelihood.
    assert np.diff(ours) == pytest.approx(np.diff([by_dense_matrices(*one) for one in trials]))


@pytest.mark.parametrize("correlation", [0, 0.6])
def test_a_long_series_shows_the_size_and_the_runs_of_its_errors(correlation):
    truth = simulate(rebuilt(200) / 2, continuous=False, r=0.6)
    model, case = model_of(truth.tables(index=truth.index(0.1, correlation)), time="discrete")
    linear = Linearisation(model, case, np.log([truth.msy, truth.r]))
    errors = linear.draw_errors(0, 500, np.random.default_rng(0))
    assert errors.index_sd.mean() == pytest.approx(0.1, rel=0.2)
    assert errors.correlation.mean() == pytest.approx(correlation, abs=0.15)


def test_good_and_bad_years_widen_the_intervals():
    tables = tables_of()
    for name in ("MSY", "B_over_Bmsy"):
        assert width(tables, name, process_error=0.1) > 1.5 * width(tables, name, process_error=0)


def test_exact_data_leave_no_doubt():
    result = METHOD.fit(tables_of(sd=0), {"time": "discrete", "bootstrap": 100})
    np.testing.assert_allclose(result.stock.biomass.low, result.stock.biomass.high, rtol=1e-3)


def test_a_seed_repeats_the_intervals():
    assert width(tables_of()) == width(tables_of()) != width(tables_of(), seed=2)


def test_intervals_fill_in_live_and_give_no_advice_until_finished(monkeypatch):
    clock = iter(range(0, 10**6, 10))
    monkeypatch.setattr(progress_module, "time", type("Clock", (), {"monotonic": clock.__next__}))
    partials = []
    final = METHOD.fit(tables_of(), {"bootstrap": 200}, Progress(on_partial=partials.append))
    assert all(one.no_advice for one in partials) and not final.no_advice
    assert not partials[0].estimate("MSY").has_interval
    assert partials[-1].estimate("MSY").has_interval


def test_cancel_stops_the_bootstrap():
    progress = Progress(on_partial=lambda _: progress.cancel())
    with pytest.raises(Cancelled):
        METHOD.fit(tables_of(), {}, progress)
