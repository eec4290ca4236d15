"""Each coming year's selection, weights, maturity and natural mortality."""

from collections.abc import Mapping

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.operating import Assumptions
from engine.methods.age.common.data.arrays import BIOLOGY
from engine.methods.age.common.data.forecasting import recent_mean
from engine.methods.age.common.model.per_recruit import LEAST_MORTALITY, RECENT_YEARS, Schedule


def steady_schedule(state: Mapping[str, Floats], rows: Ints) -> Schedule:
    """That of the last years of the fit, as the reference points and constant catches take it."""
    return Schedule(
        selection=state["selection"][rows],
        mortality=state["mortality"][rows],
        catch_weight=state["catch_weight"],
        spawner_weight=state["spawner_weight"],
        f_before_spawning=state["f_before_spawning"],
        m_before_spawning=state["m_before_spawning"],
        plus_group=bool(state["plus_group"][0]),
    )


def forecast_schedules(
    state: Mapping[str, Floats], rows: Ints, assumptions: Assumptions
) -> list[Schedule]:
    """One for each year that a table gives, and a last for all the years after."""
    selection = state["selections"][:, -assumptions.selection_years :].mean(axis=1)[rows]
    level = mortality_level(state, state["mortality"][rows])
    count = max(len(state.get(f"later_{name}", ())) for name in BIOLOGY) + 1
    tables = {name: _by_year(state, name, count, assumptions.biology_years) for name in BIOLOGY}
    return [
        Schedule(
            selection=selection,
            mortality=level * tables["natural_mortality"][time].clip(LEAST_MORTALITY),
            catch_weight=tables["catch_weight"][time],
            spawner_weight=tables["stock_weight"][time] * tables["maturity"][time],
            f_before_spawning=tables["f_before_spawning"][time] * state["has_maturity"],
            m_before_spawning=tables["m_before_spawning"][time] * state["has_maturity"],
            plus_group=bool(state["plus_group"][0]),
        )
        for time in range(count)
    ]


def mortality_level(state: Mapping[str, Floats], fitted: Floats) -> Floats:
    """A method that estimates M keeps the table's pattern, and gives each draw its own level."""
    given = state["past_natural_mortality"][-RECENT_YEARS:].mean(axis=0)
    return np.asarray(fitted / given.clip(LEAST_MORTALITY))


def _by_year(state: Mapping[str, Floats], name: str, count: int, years: int) -> Floats:
    """The table's own rows, and then the mean of its last ones. A weight of 0 is no weight."""
    past = state[f"past_{name}"]
    later = state.get(f"later_{name}", past[:0])
    mean = recent_mean(name, np.vstack([past, later]), years)
    is_known = later > 0 if name.endswith("weight") else np.isfinite(later)
    return np.vstack([np.where(is_known, later, mean), *[mean] * (count - len(later))])
