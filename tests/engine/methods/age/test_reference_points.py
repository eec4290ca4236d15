from dataclasses import replace

import numpy as np
import pytest

from benchmarks.simulators.ages import Design
from engine.methods.age.common.model.per_recruit import Schedule, per_recruit, reference_levels
from engine.methods.age.common.model.population import Totals
from engine.methods.age.common.model.recruitment import fit_recruitment
from engine.tables.table import Table
from tests.engine.methods.age.support import fitted, loaded, notes_of, tables_of

SCHEDULE = Schedule(
    selection=np.array([[0.1, 0.5, 1.0, 1.2, 0.9]]),
    mortality=np.array([[0.5, 0.3, 0.2, 0.2, 0.2]]),
    catch_weight=np.array([0.2, 0.6, 1.3, 2.2, 4.0]),
    spawner_weight=np.array([0.0, 0.1, 0.8, 2.0, 3.9]),
    f_before_spawning=np.full(5, 0.25),
    m_before_spawning=np.full(5, 0.25),
    plus_group=True,
)


def lived_out(mean_f, years=120, steps=400):
    """Follows one recruit through its life in small steps of time."""
    alive, landed, spawned = 1.0, 0.0, 0.0
    for age in np.minimum(range(years), 4):
        fishing, natural = mean_f * SCHEDULE.selection[0, age], SCHEDULE.mortality[0, age]
        path = alive * np.exp(-(fishing + natural) / steps) ** np.arange(steps + 1)
        landed += (path[0] - path[-1]) * fishing / (fishing + natural) * SCHEDULE.catch_weight[age]
        spawned += path[steps // 4] * SCHEDULE.spawner_weight[age]
        alive = path[-1]
    return landed, spawned


@pytest.mark.parametrize("mean_f", [0, 0.2, 1.5])
@pytest.mark.parametrize(("plus_group", "years"), [(True, 120), (False, 5)])
def test_per_recruit_agrees_with_a_life_lived_out(mean_f, plus_group, years):
    found = per_recruit(replace(SCHEDULE, plus_group=plus_group), np.array([mean_f]))
    np.testing.assert_allclose(np.ravel(found), lived_out(mean_f, years), rtol=1e-8)


def test_reference_levels_meet_their_definitions():
    levels = {name: one[0] for name, one in reference_levels(SCHEDULE, 2000).items()}

    def slope(at):
        return (lived_out(at + 1e-6)[0] - lived_out(at)[0]) / 1e-6

    assert slope(levels["f_0_1"]) / slope(0) == pytest.approx(0.1, abs=1e-4)
    assert slope(levels["f_max"]) / slope(0) == pytest.approx(0, abs=1e-4)
    assert lived_out(levels["f_40"])[1] / lived_out(0)[1] == pytest.approx(0.4, abs=1e-4)


def test_fish_that_do_not_grow_have_no_f_max():
    flat = Table.of({"year": [None], "1": [1.0]}, {"1": "kg"})
    result = fitted(tables_of(catch_weight=flat, stock_weight=flat))
    assert "f_max" not in result.stock.reference_points
    assert "no-f-max" in notes_of(result)


def recruitment_from(relation):
    data = loaded(tables_of(design=Design(years=40, ages=6)))
    ssb = np.linspace(1000, 100, 40)
    noise = np.exp(0.05 * np.random.default_rng(1).standard_normal(40))
    recruits = relation(np.roll(ssb, 1)) * noise
    return fit_recruitment(data, Totals(recruits, ssb, ssb, ssb))


def test_a_breakpoint_in_recruitment_is_found():
    found = recruitment_from(lambda ssb: 7000 * np.minimum(ssb / 400, 1))
    assert (found.lag, found.breakpoint, found.plateau) == pytest.approx((1, 400, 7000), rel=0.05)


def test_without_a_breakpoint_recruitment_falls_only_below_the_lowest_stock():
    found = recruitment_from(lambda ssb: np.full_like(ssb, 7000))
    assert found.breakpoint == pytest.approx(found.spawners.min())
