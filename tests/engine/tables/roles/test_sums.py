import numpy as np
import pytest

from engine.tables.roles.sums import find_totals
from engine.tables.table import Table


def totals_in(columns):
    return {name: set(parts) for name, parts in find_totals(Table.of(columns).columns).items()}


@pytest.mark.parametrize("seed", range(40))
def test_a_rounded_total_is_found_wherever_it_stands_and_nothing_else_is(seed):
    random = np.random.default_rng(seed)
    rows, count = random.integers(12, 40), random.integers(2, 7)
    parts = {f"p{n}": random.lognormal(random.uniform(4, 7), 0.5, rows) for n in range(count)}
    others = {f"x{n}": random.lognormal(random.uniform(3, 8), 0.5, rows) for n in range(3)}
    total = sum(parts.values())
    total[3] *= 1.5 if seed % 2 else 1
    columns = {name: one.round() for name, one in {**parts, **others, "all": total}.items()}
    assert totals_in({name: columns[name] for name in random.permutation(list(columns))}) == {
        "all": set(parts)
    }
    del columns["all"]
    assert not totals_in(columns)


def test_a_subtotal_is_no_part_of_the_total():
    a, b, c = np.random.default_rng(0).integers(50, 900, (3, 10))
    found = totals_in({"a": a, "b": b, "ab": a + b, "c": c, "all": a + b + c})
    assert found == {"ab": {"a", "b"}, "all": {"a", "b", "c"}}


def test_a_copy_of_the_catch_is_no_total_of_it_and_a_small_index():
    random = np.random.default_rng(0)
    catch = random.integers(30_000, 50_000, 20)
    assert not totals_in({"catch": catch, "cpue": random.uniform(0.2, 2, 20), "copy": catch})
