"""Stocks and fits for the tests of both production methods."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from benchmarks.simulators.biomass import rebuilt, simulate
from engine.core.method import Method
from engine.core.progress import Progress
from engine.methods.biomass import production, state_space
from engine.methods.biomass.production.model.shooting import MultipleShooting

YEARS = 26


@dataclass(frozen=True)
class Subject:
    """A method, the kind of stock that it assumes, and settings that make it quick."""

    method: Method
    continuous: bool
    settings: dict

    def truth(self, pressure=None, **options):
        pressure = rebuilt(YEARS) if pressure is None else pressure
        return simulate(pressure, continuous=self.continuous, **options)

    def fit(self, tables, **settings):
        return self.method.fit(tables, self.settings | settings)

    def refit(self, tables, result, omissions, **settings):
        inputs, resolved = self.method.prepare(tables, self.settings | settings)
        with np.errstate(all="ignore"):
            return self.method.refit(inputs, resolved, result, omissions, Progress())


SUBJECTS = {
    "production": Subject(production.METHOD, True, {"bootstrap": 100}),
    "state-space": Subject(state_space.METHOD, False, {}),
}


@cache
def usual_fit(name):
    """The truth, tables and result for a stock that was fished down and rebuilt."""
    truth = SUBJECTS[name].truth()
    tables = truth.tables(index=truth.index(0.05))
    return truth, tables, SUBJECTS[name].fit(tables)


def codes(result, *levels):
    return {note.code for note in result.notes if not levels or note.level in levels}


def note_text(result, code):
    return next(note.text for note in result.notes if note.code == code)


def central_differences(function, points, step=1e-6):
    """By point and parameter, and then as `function` gives them."""
    moves = np.eye(points.shape[1]) * step
    derivatives = [
        (function(points + move) - function(points - move)) / (2 * step) for move in moves
    ]
    return np.stack(derivatives, axis=1)


def by_parameter_and_shock(model, fit, name):
    """The derivatives of `x` or `seen`: by each parameter, and by each shock with those held."""
    moves = np.ones(len(fit), bool)
    effects = MultipleShooting(model.series, model.settings).effects(fit, moves)
    (free, shocked), (moved, dragged) = (
        np.hsplit(one, [len(fit)]) for one in (getattr(effects, name), effects.parameters)
    )
    by_parameter = free @ np.linalg.inv(moved)
    return by_parameter, shocked - by_parameter @ dragged
