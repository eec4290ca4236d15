import numpy as np
import pytest
from pytest import approx

from engine.numerics.laplace import Laplace
from engine.tables.table import Table
from tests.engine.methods.age.state_space import plain
from tests.engine.methods.age.state_space.support import AUTUMN, INDEXED, SPRING, model
from tests.engine.methods.age.support import rows_of, with_cells

MESSY = {
    **INDEXED,
    "catch": rows_of(with_cells(INDEXED["catch"], ["2", "4"], [18, 21], 0), slice(-1)),
    "surveys": with_cells(INDEXED["surveys"], ["2"], [15, 17], np.nan),
    "f_before_spawning": Table.of({"all": [0.3]}),
    "m_before_spawning": Table.of({"all": [0.6]}),
}
FEATURES = {
    "defaults": {},
    "no plus group": {"plus_group": "none"},
    "equal correlations": {"f_correlation": "equal", "f_errors": "1, 2-6"},
    "independent, one age unfished": {"f_correlation": "independent", "f_states": "1=none, 2, 3-6"},
    "total biomass": {"biomass_kinds": "Acoustic:biomass"},
    "fishable biomass": {"biomass_kinds": "Acoustic:fishable", "f_states": "1=none, 2, 3, 4-6"},
    "catch in weight": {"biomass_kinds": "Acoustic:catch-weight"},
    "survey plus group": {"survey_plus_groups": f"{SPRING}:yes"},
    "power": {"power": f"{SPRING}: 1, 2=none; Acoustic: all"},
    "shared and fixed q": {"catchability": f"{SPRING}: 1, 2-3=a; {AUTUMN}: 2-4=a, 5=none"},
    "AR(1)": {
        "correlations": f"catch:neighbours,{SPRING}:neighbours",
        "correlation_gaps": "catch: 1, 2-5",
        "observation_errors": "catch: 1, 2-6",
    },
    "scaled catches": {"scaled_years": "2018-2020", "catch_scales": "2019: 1-2=none, 3-6"},
    "free correlations": {"correlations": f"{SPRING}:free"},
}


def at_some_point(**settings):
    made = model(MESSY, first_year=2016, **settings)
    states = made.starting_states()
    noise = 0.1 * np.random.default_rng(1).standard_normal(len(made.parameters))
    theta = made.starting_parameters(states) + noise * np.where(
        made.parameters.of_kind("power"), 0.1, 1
    )
    return made, Laplace(made.chain, theta, states)


@pytest.mark.parametrize("feature", FEATURES)
def test_the_gradient_is_that_of_central_differences(feature):
    _, point = at_some_point(**FEATURES[feature])
    steps = 1e-4 * np.eye(len(point.parameters))
    pairs = [(point.at(point.parameters + one), point.at(point.parameters - one)) for one in steps]
    assert point.gradient == approx(
        [(up.value - down.value) / 2e-4 for up, down in pairs], rel=1e-4, abs=1e-3
    )
    slopes = np.stack([(up.mode.states - down.mode.states) / 2e-4 for up, down in pairs], axis=-1)
    assert point.state_slopes == approx(slopes, abs=1e-3)


@pytest.mark.parametrize("feature", list(FEATURES)[:-1])
def test_the_joint_density_is_that_of_the_equations_written_out(feature):
    made, point = at_some_point(**FEATURES[feature])
    own, theta = made.parameters, point.parameters
    rho = np.tanh(theta[own.of_kind("f_correlation")].sum())
    apart = np.abs(np.subtract.outer(*[np.arange(own.f_state.max() + 1)] * 2))
    errors = np.exp(theta[own.of_kind("f_errors")])[
        np.minimum(apart[0], own.of_kind("f_errors").sum() - 1)
    ]
    made.f_covariance = rho ** (np.sign(apart) if "equal" in feature else apart) * np.outer(
        errors, errors
    )
    mode = point.mode
    assert mode.misfit + mode.weights.constant == approx(plain.joint_nll(made, theta, mode.states))


@pytest.mark.parametrize("feature", ["fishable biomass", "power", "free correlations"])
def test_the_determinant_is_that_of_the_whole_hessian_by_differences(feature):
    _, point = at_some_point(**FEATURES[feature])
    mode = point.mode

    def slope(step):
        moved = mode.moved(step.reshape(mode.states.shape))
        return moved.to_states(moved.multipliers).ravel()

    steps = 1e-5 * np.eye(mode.states.size)
    whole = np.array([slope(one) - slope(-one) for one in steps]) / 2e-5
    assert 2 * point.cholesky.half_log_determinant == approx(np.linalg.slogdet(whole)[1], abs=1e-5)
    assert slope(0 * steps[0]) == approx(0, abs=1e-5)
