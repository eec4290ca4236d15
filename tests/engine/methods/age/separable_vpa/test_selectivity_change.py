import numpy as np
import pytest

from engine.core.chart import Heatmap
from engine.core.errors import InputError
from engine.tables.table import Table
from tests.engine.methods.age.separable_vpa.stocks import exact_stock, fit_catch, grid, notes

YEARS, TILT = 24, -0.25


def surveyed(tilt, **settings):
    """The fit to a noisy catch and survey, and the true numbers."""
    catch, numbers, _ = exact_stock(2, YEARS, spread=0, tilt=tilt)
    random = np.random.default_rng(0)
    index = numbers * np.exp(random.normal(0, 0.1, numbers.shape))
    by_age = {str(age + 1): cells for age, cells in enumerate(index.T)}
    survey = Table.of({"year": 2000 + np.arange(YEARS), "start": np.zeros(YEARS), **by_age})
    catch *= np.exp(random.normal(0, 0.05, catch.shape))
    return fit_catch(catch, {"surveys": survey}, **settings), numbers


def error(result, numbers):
    return np.abs(np.log(grid(result, "abundance") / numbers)).mean()


@pytest.mark.parametrize("generations", [False, True])
def test_a_given_change_gives_back_an_exact_stock(generations):
    catch, numbers, terminal_f = exact_stock(2, YEARS, spread=0.2 * generations, tilt=TILT)
    result = fit_catch(
        catch,
        generations=generations,
        terminal_f=terminal_f,
        selectivity_change=2012,
        oldest_selectivity=np.exp(TILT),
    )
    np.testing.assert_allclose(grid(result, "abundance"), numbers, rtol=1e-4)
    np.testing.assert_allclose(grid(result, "selectivity").sum(axis=0), 1)
    table = result.table("selectivity")
    tilts = np.diff(np.log(table["selectivity"] / table["earlier_selectivity"]))
    np.testing.assert_allclose(tilts, TILT, rtol=1e-3)


def test_a_survey_reveals_a_change_and_the_oldest_selectivity():
    result, numbers = surveyed(TILT, bootstrap=40)
    assert result.estimate("selectivity_change").value == 2012
    oldest = result.estimate("oldest_selectivity")
    assert oldest.low < np.exp(TILT) < oldest.high < 1
    assert "2012–2023" in notes(result)["selectivity-changed"].text
    steady, _ = surveyed(TILT, selectivity_change="none")
    assert error(result, numbers) < error(steady, numbers) / 3
    charts = {chart.name: chart for chart in result.charts}
    assert isinstance(charts["loss"].layers[0], Heatmap)
    drawn = {line.label: line.y for line in charts["methods_ssb"].layers}
    np.testing.assert_allclose(drawn["With one selectivity"], steady.stock.biomass.value)


@pytest.mark.parametrize(
    ("tilt", "settings"),
    [(0, {}), (TILT, {"terminal_f": 1.5}), (TILT, {"natural_mortality": "estimate"})],
)
def test_one_selectivity_is_kept_without_grounds_for_two(tilt, settings):
    result, _ = surveyed(tilt, **settings)
    assert "selectivity-changed" not in notes(result)
    (selectivity,) = grid(result, "selectivity").T
    assert selectivity[-1] == selectivity[-2]


@pytest.mark.parametrize(
    ("year", "cause"), [(1990, "covers 2000–2013"), (2000, "covers"), (2011, "too few catches")]
)
def test_a_change_that_cannot_be_seen_is_refused(year, cause):
    with pytest.raises(InputError, match=f"Selectivity changed in.*{cause}"):
        fit_catch(exact_stock(1)[0], selectivity_change=year)
