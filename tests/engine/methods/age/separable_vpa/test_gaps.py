import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.core.errors import InputError, NoSolution
from tests.engine.methods.age.separable_vpa.stocks import exact_stock, fit_catch, grid, notes


@pytest.mark.parametrize("gap", [0, np.nan])
def test_gaps_get_no_weight_even_at_a_cohorts_end(gap):
    catch, numbers, terminal_f = exact_stock(3, spread=0)
    catch[4, 2] = catch[-1, 3] = catch[7, -1] = gap
    result = fit_catch(catch, terminal_f=terminal_f)
    np.testing.assert_allclose(grid(result, "abundance"), numbers, rtol=1e-4)
    assert np.isnan(grid(result, "residuals")[4, 2])
    assert notes(result)["catches-without-weight"].place.rows == (4, 7, 13)


def test_a_missing_year_is_interpolated_and_a_year_of_zeros_is_unfished():
    catch, _, terminal_f = exact_stock(3)
    catch[5], catch[9] = np.nan, 0
    result = fit_catch(catch, terminal_f=terminal_f)
    effort = result.table("effort")["effort"]
    assert effort[5] == pytest.approx(np.sqrt(effort[4] * effort[6]))
    assert not grid(result, "fishing_mortality")[9].any()
    assert "2005" in notes(result)["effort-interpolated"].text
    assert "unfished in 2009" in notes(result)["catches-without-weight"].text


def test_an_unfished_age_dies_of_natural_causes_and_its_last_cohort_is_average():
    catch, _, terminal_f = exact_stock(3)
    catch[:, 0] = 0
    result = fit_catch(catch, terminal_f=terminal_f)
    numbers = grid(result, "abundance")
    np.testing.assert_allclose(numbers[1:, 1], numbers[:-1, 0] * np.exp(-0.2))
    assert np.log(numbers[-1, 0]) == pytest.approx(np.log(numbers[:-1, 0]).mean())
    assert notes(result)["cohorts-assumed"].level == "warning"


def test_a_zero_catch_caps_a_cohort_that_was_never_caught():
    catch, _, terminal_f = exact_stock(3)
    catch[-1, 0] = 0
    result = fit_catch(catch, terminal_f=terminal_f)
    share = -np.expm1(-grid(result, "fishing_mortality")[-1, 0])
    fitted = grid(result, "abundance")[-1, 0] * share * np.exp(-0.1)
    assert fitted == pytest.approx(catch[:-1, 0].min())


def test_the_plus_group_comes_from_its_catch_or_else_from_survivors():
    catch, numbers, terminal_f = exact_stock(3)
    plus = 2 * catch[:, -1]
    plus[6] = np.nan
    result = fit_catch(np.column_stack([catch, plus]), terminal_f=terminal_f, plus_group="last")
    expected = 2 * numbers[:, -1]
    expected[6] = 3 * (numbers[5, -1] * np.exp(-0.2) - catch[5, -1] * np.exp(-0.1))
    np.testing.assert_allclose(grid(result, "abundance")[:, -1], expected, rtol=1e-4)


def test_a_last_year_without_catches_is_refused():
    catch = exact_stock(3)[0]
    catch[-1] = 0
    with pytest.raises(InputError, match="no catch in the last year, 2013"):
        fit_catch(catch)


def test_too_few_catches_are_refused():
    catch = exact_stock(3)[0]
    catch[:-1] = np.nan
    with pytest.raises(InputError, match="7 catches above zero are too few"):
        fit_catch(catch)


@given(
    st.integers(0, 10_000),
    st.integers(5, 12),
    st.integers(4, 8),
    st.sampled_from([0, 0.1, 0.4]),
    st.sampled_from(["none", "last"]),
)
def test_ragged_catches_give_finite_numbers_or_a_message(seed, years, ages, gaps, plus_group):
    random = np.random.default_rng(seed)
    catch = exact_stock(seed, years, ages)[0] * np.exp(random.normal(0, 0.5, (years, ages)))
    lost = random.random(catch.shape) < gaps
    catch[lost] = random.choice([0, np.nan], lost.sum())
    with contextlib.suppress(InputError, NoSolution):
        result = fit_catch(catch, plus_group=plus_group, terminal_f=1, bootstrap=20)
        assert np.isfinite(grid(result, "abundance")).all()
        assert np.isfinite(grid(result, "summary")).all()
        assert "nan" not in " ".join([result.summary, *(note.text for note in result.notes)])
