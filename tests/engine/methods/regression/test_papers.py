"""Both papers' printed tables, and the places where the print is wrong."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from engine.core.errors import InputError
from tests.engine.methods.regression.support import fit, notes, values

TABLE_2 = np.loadtxt(Path(__file__).with_name("wang-table-2.txt")).T
TABLE_3 = np.loadtxt(Path(__file__).with_name("wang-and-wang-table-3.txt")).T
PRINTED_DELTA = 0.409768


def statistics(result, name):
    table = result.table("statistics")
    row = table.columns[0].cells.cells().index(name)
    return [table[one][row] for one in ("mean", "max", "min")]


def test_wangs_table_1():
    result = fit("two-step")
    per_100_hooks = 1e-5
    assert statistics(result, "catch") == approx([29_686, 40_318, 20_340], rel=1e-4)
    assert np.divide(statistics(result, "U"), per_100_hooks) == approx(
        [30.8891, 75.118, 17.38], rel=1e-4
    )
    assert np.divide(statistics(result, "U_opening"), per_100_hooks) == approx(
        [30.2711, 68.953, 19.8745], rel=1e-4
    )


def test_wangs_table_2():
    result = fit("two-step")
    printed = dict(zip(("year", "a", "mean_a", "cv", "m", "F", "d"), TABLE_2, strict=True))
    for name in ("year", "a", "m", "F", "d"):
        assert result.table("years")[name] == approx(printed[name], abs=2e-4)
    assert values(result, "r", "q", "biomass_scale", "F_e", "first_stable_year") == approx(
        [1.89003, 9.62169e-9, 66_331, 0.63001, 1974], rel=1e-4, abs=0
    )


def test_wangs_running_means_and_k_come_from_another_value_for_1997():
    result = fit("two-step")
    a = np.append(result.table("years")["a"][:-1], 0.3703)
    means = np.array([a[first:].mean() for first in range(len(a) - 1)])
    assert means == approx(TABLE_2[2, :-1], abs=1e-4)
    assert result.estimate("biomass_scale").value / means[6] == approx(167_211, rel=1e-4)
    assert result.estimate("K").value == approx(167_047, rel=1e-5)


def test_wangs_cv_is_the_standard_error_over_the_mean():
    years = fit("two-step").table("years")
    runs = [years["a"][first:] for first in range(len(years) - 1)]
    assert years["cv"][:-1] == approx([a.std(ddof=1) / a.mean() / len(a) ** 0.5 for a in runs])
    # For shorter runs the print drifts away from any formula that its own column of a allows.
    assert years["cv"][:15] == approx(TABLE_2[3, :15], rel=0.01)
    assert np.nanargmin(years["cv"]) == np.nanargmin(TABLE_2[3])


def test_wangs_equilibrium_yield_and_effort_come_from_0_66():
    b, y, x, q = values(fit("two-step"), "B_e", "Y_e", "X_e", "q")
    assert [0.66 * b, 0.66 / q] == approx([36_786, 6.85949e7], rel=2e-3)
    assert [y, x] == approx([0.63001 * b, 0.63001 / q], rel=1e-4)


def test_wangs_mean_balance_is_of_all_years_and_his_other_means_of_the_stable_years():
    result = fit("two-step")
    assert statistics(result, "d") == approx([-0.0328, 0.2354, -0.3029], abs=1e-4)
    assert values(result, "m_stable", "F_stable", "d_stable") == approx(
        [1.1395, 1.1444, -0.0049], abs=2e-4
    )


def test_equation_5_as_written_gives_twice_the_growth_rate():
    result = fit("two-step", response="annual")
    assert result.estimate("r").value == approx(3.71962, rel=1e-5)
    assert result.table("responses")["r"] == approx([1.89003, 3.71962], rel=1e-4)
    assert "1.89" in notes(result)["response-matters"].text


@pytest.mark.parametrize(
    ("delta", "column", "printed"),
    [
        (1, 1, [1.28374, 97_985, 218_667, 101_807, 32_673, 70_178]),
        (PRINTED_DELTA, 2, [2.17591, 166_081, 370_633, 172_560, 93_869, 201_616]),
    ],
)
def test_wang_and_wangs_tables_2_and_3(delta, column, printed):
    result = fit("varying-capacity", delta=delta)
    names = ("r", "K", "K_virgin", "K_mean", "MSY_mean", "MSY_virgin", "q", "virgin_correlation")
    assert values(result, *names) == approx([*printed, 6.02115e-9, 0.8579], rel=3e-4, abs=0)
    assert result.table("years")["K"] == approx(1000 * TABLE_3[column], rel=3e-4)
    assert result.table("years")["K_unconverted"] == approx(1000 * TABLE_3[1], rel=3e-4)
    assert ("delta-assumed" in notes(result)) == (delta != 1)


@pytest.mark.parametrize("delta", [0.1, PRINTED_DELTA, 2.5])
def test_every_delta_fits_alike_and_the_papers_search_stays_where_it_starts(delta):
    result = fit("varying-capacity", delta=delta)
    assert result.table("iteration")["delta"] == approx(delta)
    assert result.table("iteration")["from_half"] == approx(delta / 2)

    data = result.table("catch_rates")
    rate, effort = data["U"], data["effort"][1:-1]
    r, q, capacity = values(result, "r", "q", "K")
    ratio = delta * (rate[:-2] + rate[1:-1]) / (rate[1:-1] + rate[2:])
    equation_15 = q * capacity * (1 + np.log(ratio) / r - q * effort / r)
    assert equation_15 == approx(fit("varying-capacity").stock.indices[0].predicted)


def test_a_delta_that_makes_growth_negative_is_refused_with_its_limit():
    with pytest.raises(InputError, match=f"below {math.exp(1.28374):.2f}"):
        fit("varying-capacity", delta=4)


@pytest.mark.parametrize(("name", "count"), [("two-step", 6), ("varying-capacity", 2)])
def test_each_figure_of_the_paper_has_a_chart(name, count):
    captions = " ".join(chart.caption for chart in fit(name).charts)
    assert [n for n in range(1, count + 1) if f"(Figure {n})" not in captions] == []
