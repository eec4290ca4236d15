"""Multiple shooting, for a stock that stays far below Bmsy for years.

Under given catches such a stock is unstable: an error in one year's biomass grows every year after.
Run from the first year alone, a change in MSY's eighth digit can decide whether it collapses, and
a search stalls. So each year's x = ln(B/K) becomes a parameter too, and the mismatch

    d = (x at the end of the year, by the model) − (next year's x)

is brought back to zero by Newton's method after each step of the search.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.methods.biomass.common.model.curve import Curve
from engine.methods.biomass.common.model.dynamics import Year
from engine.methods.biomass.production.model.equations import Cases, Model, Run
from engine.methods.biomass.production.model.limits import DEPLETION

_STATES = (-20.0, 3.0)
# A mismatch of a millionth counts as much as an index that is 1% off.
_WEIGHT = 1e4
_NEGLIGIBLE_MISMATCH, _MOST_CORRECTIONS = 1e-7, 4
# A point that a correction leaves this far off is lost, and the search will try a shorter step.
_HOPELESS_MISMATCH = 0.05
_CELLS_AT_ONCE = 800


@dataclass(frozen=True)
class Effects:
    """How one fit can change while the model's equation still holds.

    The first columns are the `directions` in which it is free to move. Each of the others follows
    from a shock to ln B at one year's end. The rows are the free parameters, x = ln(B/K) at each
    year's start, ln B at each observation, and ln K.
    """

    directions: int
    parameters: Floats
    x: Floats
    seen: Floats
    capacity: Floats


class MultipleShooting(Model):
    """Its parameters are the model's own, and then x at the end of each year."""

    @property
    def parameter_count(self) -> int:
        return len(self.limits.free) + len(self.series)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        low, high = (
            np.append(ends, [state] * len(self.series))
            for ends, state in zip(super().bounds, _STATES, strict=True)
        )
        return low, high

    @property
    def single(self) -> Model:
        return Model(self.series, self.settings)

    def started(self, parameters: Floats) -> Floats:
        if parameters.shape[1] == self.parameter_count:
            return parameters
        states = np.nan_to_num(self.single._run(parameters).year.end.T)
        return np.hstack([parameters, states])

    def residuals(self, parameters: Floats, cases: Cases) -> Floats:
        """The model's own, and then each year's weighted mismatch."""
        run = self._run(parameters)
        return np.hstack([self._residuals(run, cases), self._mismatch(parameters, run, cases)])

    def linearised(self, parameters: Floats, cases: Cases) -> tuple[Floats, Floats]:
        run = self._run(parameters)
        of = self._derivatives(run, cases.counted)
        residuals, jacobian = self._linearised(run, of, cases)
        of_mismatch = np.zeros((*jacobian.shape[:2], len(self.series)))
        of_mismatch[:, : self.parameter_count] = (of.end - of.x[1:]).T
        of_mismatch *= _WEIGHT * cases.counted[:, None]
        mismatch = self._mismatch(parameters, run, cases)
        return np.hstack([residuals, mismatch]), np.concatenate([jacobian, of_mismatch], axis=2)

    def corrected(self, parameters: Floats, cases: Cases, is_free: Mask) -> Floats:
        """Each Newton step is the shortest that closes the mismatches."""
        points, rows, own = (
            parameters.copy(),
            np.arange(len(parameters)),
            slice(self.parameter_count),
        )
        for corrections in range(_MOST_CORRECTIONS):
            run, counted = self._run(points[rows]), cases.counted[rows]
            mismatch = (run.year.end - self._states(points[rows])).T * counted
            worst = np.abs(mismatch).max(axis=1)
            is_open = (worst > _NEGLIGIBLE_MISMATCH) & (
                (worst < _HOPELESS_MISMATCH) | (corrections == 0)
            )
            if not is_open.any():
                break
            of = self._derivatives(run, counted)
            jacobian = (of.end - of.x[1:]).T * counted[:, None] * is_free[rows, own, None]
            rows, jacobian = rows[is_open], np.nan_to_num(jacobian[is_open], posinf=0, neginf=0)
            normal = jacobian.transpose(0, 2, 1) @ jacobian + np.eye(len(self.series)) / _WEIGHT**2
            step = (jacobian @ np.linalg.solve(normal, mismatch[is_open, :, None]))[..., 0]
            points[rows, own] -= step / np.abs(step).max(axis=1, keepdims=True).clip(1)
        return points

    def effects(self, fit: Floats, moves: Mask) -> Effects:
        """`moves` says which of the model's own parameters are not held."""
        years, own = len(self.series), len(self.limits.free)
        parameters = self.started(fit[None])
        of = self._derivatives(self._run(parameters), np.ones((1, years), bool))
        moving = np.append(moves, np.ones(years, bool))
        left, sizes, right = np.linalg.svd((of.x[1:] - of.end)[:, moving, 0])
        changes = np.zeros((len(moving), moving.sum()))
        changes[moving] = np.hstack([right[years:].T, right[:years].T / sizes @ left.T])
        seen = self._seen(of.x[:-1], of.x[1:], of.mean)[..., 0] + of.capacity
        x, capacity = of.x[..., 0], of.capacity[0]
        return Effects(
            int(moves.sum()), changes[:own], x @ changes, seen @ changes, capacity @ changes
        )

    def _states(self, parameters: Floats) -> Floats:
        return parameters[:, len(self.limits.free) : self.parameter_count].T

    def _mismatch(self, parameters: Floats, run: Run, cases: Cases) -> Floats:
        return _WEIGHT * (run.year.end - self._states(parameters)).T * cases.counted

    def _years(
        self, parameters: Floats, curve: Curve, first: Floats, catches: Floats
    ) -> tuple[Floats, Year]:
        """A few years at a time, so that one hard year does not slow the solving of all."""
        start = np.vstack([first, self._states(parameters)[:-1]])
        parts = np.array_split(
            np.arange(len(start)), min(1 + start.size // _CELLS_AT_ONCE, len(start))
        )
        years = [self.dynamics.under_catch(curve, start[part], catches[part]) for part in parts]
        return start, Year(*map(np.concatenate, zip(*years, strict=True)))

    def _carried(self, direct: Floats, by_start: Floats) -> tuple[Floats, Floats]:
        own, years = len(self.limits.free), len(self.series)
        of_x = np.eye(years + 1, own + years, own - 1)
        of_x[0, :own] = self.limits.free == DEPLETION
        of_x = np.broadcast_to(of_x[..., None], (years + 1, *direct.shape[1:]))
        return of_x, direct + by_start[:, None] * of_x[:-1]
