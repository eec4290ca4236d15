import numpy as np
import pytest

from benchmarks.simulators.biomass import CAPACITY, rebuilt, simulate
from engine.methods.biomass.common.data.series import read_series
from engine.methods.biomass.production import METHOD
from engine.methods.biomass.production.model.equations import Model, observed_case
from engine.methods.biomass.production.model.shooting import MultipleShooting
from tests.engine.methods.biomass.support import by_parameter_and_shock, central_differences


def model_of(tables, **entries):
    inputs, settings = METHOD.prepare(tables, {"initial_depletion": 1, **entries})
    series = read_series(inputs["series"], settings["indices"])
    return Model(series, settings), observed_case(series, settings)


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize(
    "entries",
    [
        {},
        {"shape": "fox", "timing": "a:end,b:0.3"},
        {"shape": "pella-tomlinson", "initial_depletion": "estimate", "depletion_penalty": 1},
        {"timing": "a:mean", "catchability": "b:0.0001", "weights": "a:3", "K_range": "1,1.1e5"},
    ],
)
def test_derivatives_agree_with_finite_differences(time, entries):
    pressure = rebuilt(14)
    pressure[6] = 0
    truth = simulate(pressure, continuous=True)
    gappy = np.where(np.arange(14) % 3, truth.index(0.2, seed=1), np.nan)
    model, case = model_of(truth.tables(a=truth.index(0.2), b=gappy), time=time, **entries)
    # The last stock is too small to supply the catches.
    points = np.log([[11e3, 0.35, 1.1, 1.5], [16e3, 0.9, 0.7, 2.5], [8e3, 0.6, 0.9, 1.8]])
    points = points[:, model.limits.free]
    cases = case.repeated(3)
    assert model.shortfall(points)[:, 2].any()
    expected = central_differences(lambda at: model.residuals(at, cases), points, 1e-5)
    np.testing.assert_allclose(model.linearised(points, cases)[1], expected, rtol=2e-3, atol=2e-4)


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_the_effect_of_a_shock_is_that_of_a_start_from_the_shocked_biomass(time):
    truth = simulate(rebuilt(14), continuous=time == "continuous")
    model, _ = model_of(truth.tables(index=truth.index()), time=time, initial_depletion="estimate")
    x, seen = (
        by_parameter_and_shock(model, np.log([truth.msy, truth.r, 1]), name)[1]
        for name in ("x", "seen")
    )
    later = simulate(
        rebuilt(14)[5:], continuous=time == "continuous", first=truth.biomass[5] / CAPACITY
    )
    rest, case = model_of(
        later.tables(index=later.index()), time=time, initial_depletion="estimate"
    )
    point = np.log([[truth.msy, truth.r, truth.biomass[5] / CAPACITY]])
    jacobian = central_differences(lambda at: np.log(rest.histories(at, case).biomass.T), point)
    np.testing.assert_allclose(x[5:, 4], jacobian[0, 2], rtol=1e-4)
    np.testing.assert_allclose(x[:5, 4], 0, atol=1e-12)
    by_start = by_parameter_and_shock(rest, point[0], "seen")[0][:, 2]
    np.testing.assert_allclose(seen[5:, 4], by_start, rtol=1e-4)


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_multiple_shooting_has_exact_derivatives(time):
    truth = simulate(rebuilt(12), continuous=time == "continuous")
    single, case = model_of(
        truth.tables(index=truth.index(0.1)), time=time, initial_depletion="estimate"
    )
    model = MultipleShooting(single.series, single.settings)
    point = model.started(np.log([[truth.msy, truth.r, 0.9]]))
    np.testing.assert_allclose(
        model.residuals(point, case)[:, :15], single.residuals(point[:, :3], case), atol=1e-8
    )
    point += np.random.default_rng(0).normal(0, 0.01, point.shape)
    expected = central_differences(lambda at: model.residuals(at, case), point)
    np.testing.assert_allclose(model.linearised(point, case)[1], expected, rtol=1e-3, atol=1e-4)
