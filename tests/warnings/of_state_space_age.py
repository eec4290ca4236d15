"""Data and settings that the state-space age model fits with a warning."""

from dataclasses import replace

import numpy as np

from benchmarks.simulators.ages import simulate
from engine.core.progress import Progress
from tests.engine.methods.age.state_space.support import DESIGN, METHOD, TABLES, fit, usual_fit
from tests.engine.methods.age.support import ages_of, rows_of, with_cells
from tests.warnings.area import Area, once

CATCH, SURVEYS = TABLES["catch"], TABLES["surveys"]
RANDOM = np.random.default_rng(0)
YEAR_EFFECTS = RANDOM.lognormal(0, 0.5, len(SURVEYS))


def with_catch(names, rows, value):
    return once(fit, {**TABLES, "catch": with_cells(CATCH, names, rows, value)})


def with_surveys(surveys, **settings):
    return once(fit, {**TABLES, "surveys": surveys}, **settings)


def jitter(worse_by):
    result = usual_fit()
    estimates = (replace(one, value=one.value + worse_by) for one in result.estimates)
    result = replace(result, estimates=tuple(estimates))
    return METHOD.analyses[0].run(*METHOD.prepare(TABLES, {}), result, Progress())


AREA = Area(
    "methods/age/state_space",
    once(usual_fit),
    {
        "configuration-differs": once(fit, not_followed="fracMixN"),
        "no-recent-index": with_surveys(rows_of(SURVEYS, SURVEYS["year"].numbers < 2022)),
        "closure-not-followed": with_catch(ages_of(CATCH), -2, 0),
        "catch-ignored": once(fit, f_states="1=none, 2, 3, 4, 5-6"),
        "many-zeros": with_catch(["5", "6"], slice(3, 13), 0),
        "variance-at-floor": once(
            fit, simulate(3, replace(DESIGN, catch_noise=0, process_error=0)).tables
        ),
        "weakly-determined": once(fit, scaled_years="2000-2024"),
        "outliers": with_surveys(with_cells(SURVEYS, ["2"], 12, lambda cell: 100 * cell)),
        "catch-misfit": with_catch(["3"], -2, lambda cell: 50 * cell),
        "catch-scaled-lately": once(fit, scaled_years="2021-2022"),
        "errors-correlated": with_surveys(
            with_cells(SURVEYS, ages_of(SURVEYS), slice(None), lambda cells: cells * YEAR_EFFECTS)
        ),
        "rival-optima": once(jitter, 2),
    },
    {"rival-optima": once(jitter, 0), "catch-scaled-lately": once(fit, scaled_years="2020-2021")},
)
