"""Finds the parameters of greatest likelihood, with no starting values from the user."""

from collections.abc import Callable

import numpy as np

from engine.core.errors import NoSolution
from engine.core.method import Inputs
from engine.core.settings import Settings
from engine.methods.age.state_space.data.fleets import load
from engine.methods.age.state_space.data.sheets import groupings_of, require_known_names
from engine.methods.age.state_space.fit.checks import require_enough_values, require_small
from engine.methods.age.state_space.model.equations import Model
from engine.methods.age.state_space.model.parameters import Parameters
from engine.methods.age.state_space.notes import why_no_states, why_unconverged
from engine.numerics.laplace import Laplace
from engine.numerics.quasi_newton import GRADIENT_TOLERANCE, Bounds, minimise

Watch = Callable[[Laplace], None]
# Twice the spread that SAM's jit takes by default.
_JITTER = 0.5
_SPARE_STARTS = 2


def model_of(inputs: Inputs, settings: Settings) -> Model:
    """Raises InputError."""
    data = load(inputs, settings)
    require_known_names(inputs, data, settings)
    require_small(data)
    parameters = Parameters(data, groupings_of(data, settings), settings["f_correlation"])
    require_enough_values(data, parameters)
    return Model(data, parameters)


def bounds_of(model: Model) -> Bounds:
    return Bounds(model.parameters.low, model.parameters.high)


def search(model: Model, start: int, watch: Watch) -> Laplace:
    """From this start or, if that fails, from the next few. Raises NoSolution."""
    failures = []
    for number in range(start, start + _SPARE_STARTS + 1):
        try:
            return search_once(model, number, watch)
        except NoSolution as failure:
            failures.append(failure)
    raise failures[0]


def search_once(model: Model, start: int, watch: Watch) -> Laplace:
    """Start 0 has the usual values. Any other adds noise to them, with that number as its seed."""
    states, own = model.starting_states(), model.parameters
    values = model.starting_parameters(states)
    if start:
        noise = _JITTER * np.random.default_rng(start).standard_normal(len(values))
        # A power acts on a log of ten or more, so the same noise there would be wild.
        values += noise * ~own.of_kind("power")
    try:
        return _converged(
            model, Laplace(model.chain, values.clip(own.low, own.high), states), watch
        )
    except np.linalg.LinAlgError:
        raise NoSolution(why_no_states(model.data)) from None


def search_near(model: Model, known: Laplace, watch: Watch) -> Laplace:
    """For fewer data: from the fit to them all, or else from the usual start."""
    states = known.mode.states[: len(model.data.cohort.years)]
    try:
        return _converged(model, Laplace(model.chain, known.parameters, states), watch)
    except (np.linalg.LinAlgError, NoSolution):
        return search_once(model, 0, watch)


def _converged(model: Model, first: Laplace, watch: Watch) -> Laplace:
    bounds = bounds_of(model)
    found = minimise(first, bounds, watch)
    if not bounds.steepest(found) < GRADIENT_TOLERANCE:
        worst = int(np.abs(found.gradient * bounds.free(found)).argmax())
        raise NoSolution(why_unconverged(model.data, model.parameters.all[worst]))
    return found
