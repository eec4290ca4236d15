"""Catch matrices that obey the model exactly, made by running it forward."""

import numpy as np

from engine.methods.age.separable_vpa import METHOD
from engine.tables.table import Table


def exact_stock(seed, years=14, ages=7, spread=0.2, mortality=0.2, tilt=0.0):
    """The catch, the numbers and the terminal f.

    In the later half of the years, each age's selectivity is e^tilt times as high again as the
    last one's. So the oldest selectivity is e^tilt.
    """
    random = np.random.default_rng(seed)
    selectivity = random.uniform(0.4, 1, ages)
    selectivity[-1] = selectivity[-2]
    selectivity /= selectivity.sum()
    effort = ages * random.uniform(0.15, 0.3, years)
    by_cohort = np.exp(spread * random.uniform(-1, 1, years + ages - 1))
    by_cohort[:4] = by_cohort[-3:] = by_cohort[0]
    factors = by_cohort[np.arange(years)[:, None] - np.arange(ages) + ages - 1]
    factors /= factors[:-1, :-1].mean()
    factors[-1] = factors[:, -1] = 1
    recent = selectivity * np.exp(tilt * np.arange(ages))
    is_recent = np.arange(years)[:, None] >= years - years // 2
    share = effort[:, None] * np.where(is_recent, recent / recent.sum(), selectivity) * factors
    mortality = np.broadcast_to(mortality, share.shape)
    numbers = np.exp(random.normal(10, 0.5, share.shape) - 0.5 * np.arange(ages))
    for year in range(1, years):
        numbers[year, 1:] = (numbers * np.exp(-mortality) * (1 - share))[year - 1, :-1]
    return numbers * share * np.exp(-mortality / 2), numbers, effort[-1]


def table_of(values):
    columns = {str(age + 1): cells for age, cells in enumerate(values.T)}
    return Table.of({"year": 2000 + np.arange(len(values)), **columns})


def fit_catch(catch, tables=(), **settings):
    usual = {"plus_group": "none", "natural_mortality": 0.2, "bootstrap": 0, "grid_points": 10}
    return METHOD.fit({"catch": table_of(catch), **dict(tables)}, usual | settings)


def grid(result, name):
    return np.column_stack([one.cells.numbers for one in result.table(name).columns[1:]])


def notes(result):
    return {note.code: note for note in result.notes}
