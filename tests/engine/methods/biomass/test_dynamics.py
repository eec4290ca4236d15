import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.simulators.biomass import CAPACITY, rebuilt, simulate
from engine.methods.biomass.common.model.curve import FOX_SHAPE_M, Curve, peak_of, shape_of
from engine.methods.biomass.common.model.dynamics import Continuous, Discrete, run_through


def curve_of(r, shape_m):
    return Curve(*np.array([[r], [CAPACITY], [shape_m or FOX_SHAPE_M]]))


@pytest.mark.parametrize("shape_m", [-0.5, 0, 1, 3])
def test_reference_points_are_the_top_of_the_curve(shape_m):
    curve, depletion = curve_of(0.4, shape_m), np.linspace(1e-6, 1, 200_001)
    surplus = CAPACITY * depletion * curve.growth(np.log(depletion))
    assert curve.msy[0] == pytest.approx(surplus.max(), rel=1e-6)
    assert curve.bmsy[0] == pytest.approx(CAPACITY * depletion[surplus.argmax()], rel=1e-4)


@given(st.floats(0.1, 0.9))
def test_any_peak_has_its_shape(peak):
    assert peak_of(np.array(shape_of(peak))) == pytest.approx(peak, rel=1e-6)


@pytest.mark.parametrize("dynamics", [Continuous(), Discrete()])
@pytest.mark.parametrize(("r", "shape_m"), [(0.4, 1), (1.5, 1), (0.3, 0), (0.1, -0.5), (0.8, 3)])
def test_the_catches_give_back_the_history_of_an_ode_solver(dynamics, r, shape_m):
    pressure = rebuilt(12) * 0.6
    pressure[5] = 0
    truth = simulate(pressure, continuous=dynamics == Continuous(), r=r, shape_m=shape_m, first=0.8)
    curve, catches = curve_of(r, shape_m), truth.catch[:, None] / CAPACITY
    start, year = run_through(dynamics, curve, np.log([0.8]), catches)
    np.testing.assert_allclose(CAPACITY * np.exp(year.end[:, 0]), truth.biomass[1:], rtol=1e-5)
    np.testing.assert_allclose(year.fishing[:, 0], truth.fishing, rtol=1e-5, atol=1e-12)
    if dynamics == Continuous():
        mean = CAPACITY * np.exp(dynamics.log_mean(curve, start, year)[:, 0])
        np.testing.assert_allclose(mean, truth.seen, rtol=1e-5)


@given(
    st.sampled_from([Continuous(), Discrete()]),
    st.floats(0.01, 2),
    st.sampled_from([-0.5, 0, 1, 3]),
    st.floats(-15, 0.4),
    st.floats(0, 50),
)
def test_no_catch_leaves_a_negative_or_unknown_stock(dynamics, r, shape_m, start, catch):
    year = dynamics.under_catch(curve_of(r, shape_m), np.array([start]), np.array([catch]))
    assert np.isfinite(year).all()
    assert 0 <= year.taken[0] <= catch and year.fishing[0] >= 0
