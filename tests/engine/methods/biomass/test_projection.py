from dataclasses import replace

import numpy as np
import pytest

from engine.core.stock import Scenarios
from engine.methods.biomass.production import METHOD as PRODUCTION
from tests.engine.methods.biomass.support import SUBJECTS, usual_fit

both_methods = pytest.mark.parametrize("name", SUBJECTS)


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize("shape", ["schaefer", "fox", "pella-tomlinson"])
def test_a_long_projection_at_fmsy_settles_at_msy(time, shape):
    tables = usual_fit("production")[1]
    result = SUBJECTS["production"].fit(tables, time=time, shape=shape, peak=0.6, bootstrap=0)
    msy, bmsy, fmsy = (result.estimate(name).value for name in ("MSY", "Bmsy", "Fmsy"))
    future = PRODUCTION.project(result, Scenarios("fishing", np.array([0.8, 1, 1.2]) * fmsy, 200))
    assert future.catch[1, 0, -1] == pytest.approx(msy, rel=1e-6)
    assert future.biomass[1, 0, -1] == pytest.approx(bmsy, rel=1e-6)
    assert future.catch[:, 0, -1].argmax() == 1


@both_methods
def test_each_draw_settles_at_its_own_msy_but_for_good_and_bad_years(name):
    result = usual_fit(name)[2]
    state = result.state | {"process_sd": 0 * result.state["process_sd"]}
    fmsy = (state["r"] / 2)[:5]
    future = PRODUCTION.project(replace(result, state=state), Scenarios("fishing", fmsy, 200))
    msy = (state["r"] * state["capacity"] / 4)[:5]
    np.testing.assert_allclose(np.diag(future.catch[:, :5, -1]), msy, rtol=1e-6)


@both_methods
def test_an_impossible_catch_is_a_collapse(name):
    truth, _, result = usual_fit(name)
    future = PRODUCTION.project(
        result, Scenarios("catch", np.array([0, 0.5, 4, 1e6]) * truth.msy, 15)
    )
    assert not future.collapsed[:2].any()
    assert future.collapsed[2, :, -1].all() and future.collapsed[3].all()
    for values in (future.biomass, future.catch, future.fishing):
        assert np.isfinite(values).all() and (values >= 0).all()
    assert (future.catch[2, :, -1] < 0.01 * truth.msy).all()
    np.testing.assert_allclose(future.catch[1], 0.5 * truth.msy)


@both_methods
def test_the_same_draws_serve_every_call(name):
    truth, _, result = usual_fit(name)
    alone = PRODUCTION.project(result, Scenarios("catch", np.array([truth.msy]), 5))
    among = PRODUCTION.project(result, Scenarios("catch", np.array([0, truth.msy]), 8))
    np.testing.assert_array_equal(alone.biomass[0], among.biomass[1, :, :5])
