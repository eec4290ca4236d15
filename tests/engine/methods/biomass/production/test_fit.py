import numpy as np
import pytest
from scipy.optimize import minimize

from benchmarks.simulators.biomass import CAPACITY, CATCHABILITY, one_way, rebuilt, simulate
from engine.core.errors import InputError
from engine.methods.biomass.production import METHOD
from tests.engine.methods.biomass.support import codes, note_text


def fit(tables, **settings):
    return METHOD.fit(tables, {"bootstrap": 0, **settings})


def values(result, *names):
    return [result.estimate(name).value for name in names]


def plain_residuals(r, capacity, catch, index, centre=np.mean):
    """The discrete Schaefer model, as a textbook writes it."""
    biomass = [capacity]
    for taken in catch[:-1]:
        biomass.append(
            np.maximum(biomass[-1] * (1 + r * (1 - biomass[-1] / capacity)) - taken, 1e-3)
        )
    ratios = np.log(index / np.transpose(biomass))
    return ratios - centre(ratios, axis=-1, keepdims=True)


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize(
    ("shape", "shape_m"), [("schaefer", 1), ("fox", 0), ("pella-tomlinson", 2)]
)
def test_exact_data_give_back_the_truth(time, shape, shape_m):
    truth = simulate(rebuilt(20), continuous=time == "continuous", shape_m=shape_m, first=0.7)
    tables = truth.tables(index=truth.index())
    result = fit(tables, time=time, shape=shape, initial_depletion="estimate")
    found = values(result, "MSY", "K", "r", "initial_depletion", "B_over_Bmsy")
    assert found == pytest.approx([truth.msy, CAPACITY, truth.r, 0.7, truth.status], rel=1e-3)
    assert result.table("indices")["q"][0] == pytest.approx(CATCHABILITY, rel=1e-3)


@pytest.mark.parametrize(
    ("loss", "centre", "power"), [("squares", np.mean, 2), ("absolute", np.median, 1)]
)
@pytest.mark.parametrize("seed", range(3))
def test_the_search_does_as_well_as_a_simplex_started_at_the_truth(loss, centre, power, seed):
    truth = simulate(rebuilt(21), continuous=False, r=0.2 + 0.3 * seed)
    index = truth.index(0.25, seed=seed)

    def total(logs):
        return np.sum(np.abs(plain_residuals(*np.exp(logs), truth.catch, index, centre)) ** power)

    options = {"xatol": 1e-9, "fatol": 1e-12}
    simplex = minimize(total, np.log([truth.r, CAPACITY]), method="Nelder-Mead", options=options)
    result = fit(truth.tables(index=index), time="discrete", loss=loss)
    assert values(result, "loss")[0] <= simplex.fun * (1 + 1e-5)
    assert total(np.log(values(result, "r", "K"))) == pytest.approx(values(result, "loss")[0])


@pytest.mark.parametrize("years", [25, 70], ids=["broad valley", "narrow valley"])
def test_the_profile_is_the_best_fit_at_each_msy(years):
    truth = simulate(rebuilt(years) * 0.85, continuous=False, r=0.3)
    index, rates = truth.index(0.3), np.geomspace(0.01, 2, 20_000)
    result = fit(truth.tables(index=index), time="discrete")
    profile, checked = result.table("profile"), 0
    for msy, deviance in zip(profile["MSY"], profile["deviance"], strict=True):
        squares = (plain_residuals(rates, 4 * msy / rates, truth.catch, index) ** 2).sum(axis=1)
        expected = years * np.log(squares.min() / values(result, "loss")[0])
        if expected < 8:
            assert deviance == pytest.approx(expected, abs=0.1)
            checked += 1
    assert checked >= 10


@pytest.mark.parametrize("loss", ["squares", "absolute"])
@pytest.mark.parametrize(("name", "value"), [("MSY", 11e3), ("K", 9e4), ("r", 0.5)])
def test_equal_limits_fix_a_parameter_in_the_fit_and_the_bootstrap(loss, name, value):
    truth = simulate(rebuilt(15), continuous=False)
    settings = {"time": "discrete", "loss": loss, "bootstrap": 30, f"{name}_range": (value, value)}
    result = fit(truth.tables(index=truth.index(0.1)), **settings)
    fixed = result.estimate(name)
    assert fixed.value == pytest.approx(value, rel=1e-3)
    assert not fixed.high - fixed.low > 0.01 * value
    assert result.estimate("B_over_Bmsy").has_interval and "at-bound" not in codes(result)


def test_each_index_sees_the_stock_at_its_own_time():
    truth = simulate(rebuilt(20), continuous=True)
    tables = truth.tables(early=truth.biomass[:-1], late=3 * truth.biomass[1:], all_year=truth.seen)
    result = fit(tables, timing="early:start,late:end", catchability="early:1")
    assert values(result, "sigma")[0] < 1e-5
    assert result.table("indices")["q"] == pytest.approx([1, 3, 1], rel=1e-4)


def test_a_weight_of_two_counts_an_index_twice():
    truth = simulate(rebuilt(20), continuous=True)
    one, other = truth.index(0.2), truth.index(0.2, seed=1)
    weighted = fit(truth.tables(a=one, b=other), weights="a:2")
    doubled = fit(truth.tables(a=one, b=other, c=one))
    assert values(weighted, "MSY", "r") == pytest.approx(values(doubled, "MSY", "r"), rel=1e-4)


def test_absolute_loss_shrugs_off_a_mistyped_value():
    truth = simulate(rebuilt(20), continuous=True)
    index = truth.index()
    index[11] *= 10
    robust, plain = (fit(truth.tables(index=index), loss=loss) for loss in ("absolute", "squares"))
    assert values(robust, "r")[0] == pytest.approx(truth.r, rel=1e-3)
    assert values(plain, "r")[0] != pytest.approx(truth.r, rel=0.05)


def test_an_estimate_at_a_limit_is_reported():
    truth = simulate(rebuilt(20), continuous=True)
    for entries in ({"r_range": "0.5,1"}, {"K_range": "120000,200000"}, {"MSY_range": "11e3,2e4"}):
        result = fit(truth.tables(index=truth.index()), **entries)
        assert "lower limit" in note_text(result, "at-bound")
        assert next(n for n in result.notes if n.code == "at-bound").place.setting in entries


def test_rival_optima_are_reported():
    truth = simulate(one_way(20, last=1.0), continuous=True)
    result = fit(truth.tables(index=truth.index(0.15, seed=7)))
    optima = result.table("optima")
    assert "rival-optima" in codes(result)
    assert optima["deviance"][1] < 3 and abs(np.log(optima["r"][1] / optima["r"][0])) > 0.1


def test_the_start_is_estimated_only_when_the_indices_reject_an_unfished_one():
    for first, code in ((0.4, "start-estimated"), (1, "start-assumed")):
        truth = simulate(rebuilt(40)[14:] * 0.7, continuous=True, first=first)
        result = fit(truth.tables(index=truth.index(0.05)))
        assert code in codes(result)
        assert values(result, "initial_depletion")[0] == pytest.approx(first, rel=0.1)


def test_a_rising_index_from_an_unfished_start_gives_no_advice():
    truth = simulate(np.full(20, 0.5), continuous=True, first=0.2)
    result = fit(truth.tables(index=truth.index(0.05)), initial_depletion=1)
    assert result.no_advice and "cannot say" in result.summary
    assert "estimate the first year's B/K" in note_text(result, "at-bound")


def test_more_parameters_than_the_data_allow_are_refused():
    truth = simulate(rebuilt(6), continuous=True)
    with pytest.raises(InputError, match="6 index values"):
        fit(
            truth.tables(index=truth.index()), shape="pella-tomlinson", initial_depletion="estimate"
        )


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_a_stock_held_far_below_bmsy_for_decades_is_recovered(time):
    """Here a change in MSY's ninth digit decides whether a run from the first year collapses."""
    pressure = np.interp(range(40), [0, 6, 36, 39], [0.3, 1.7, 1.7, 1]) + 0.1 * np.sin(range(40))
    truth = simulate(pressure, continuous=time == "continuous", r=1.0)
    result = fit(truth.tables(index=truth.index(0.01)), time=time, initial_depletion=1)
    assert "not-converged" not in codes(result)
    assert values(result, "MSY", "r", "B_over_Bmsy") == pytest.approx(
        [truth.msy, truth.r, truth.status], rel=0.03
    )


def test_a_fit_that_is_held_by_the_greatest_possible_catch_says_so():
    pressure = np.interp(range(24), [0, 6, 23], [0.3, 1.5, 1.5])
    pressure[20] = 2.8
    truth = simulate(pressure, continuous=True, r=2.0)
    result = fit(truth.tables(index=truth.index()), initial_depletion=1, bootstrap=50)
    assert "the catch of 2001 is the most" in note_text(result, "at-bound")
    assert result.no_advice and "not-converged" not in codes(result)
