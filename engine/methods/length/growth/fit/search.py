"""Finds the best curves. The score is a step function, so whole arrays of curves are tried."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.methods.length.growth.model.elefan import ANCHOR, LINF, SUMMER, K, Scorer
from engine.numerics.batches import chunks

_WRAPPED = [ANCHOR, SUMMER]
_TRIED_AT_ONCE = 20_000
_SHORTEST_STEP, _LONGEST_STEP = 0.001, 0.1
# Is given the share of the work that is done, and the points just tried with their scores.
Watch = Callable[[float, Floats, Floats], None]


@dataclass(frozen=True)
class Effort:
    """Random starts, of which the best are kept. In each round they share `steps` random steps."""

    starts: int
    kept: int
    rounds: int
    steps: int
    fewest: int
    survival: float


THOROUGH = Effort(40_000, 400, 60, 2000, 20, 0.95)
BRIEF = Effort(2000, 30, 8, 120, 5, 0.75)


@dataclass(frozen=True)
class Box:
    """The ends of each parameter's range. Points lie in the unit cube, with K on a log scale."""

    low: tuple[float, ...]
    high: tuple[float, ...]

    def curves(self, points: Floats) -> Floats:
        low, high = np.array(self.low)[:, None], np.array(self.high)[:, None]
        curves = low + (high - low) * points
        curves[K] = low[K] * np.exp(np.log(high[K] / low[K]) * points[K])
        return np.asarray(curves)

    @property
    def is_free(self) -> tuple[bool, ...]:
        return tuple(low < high for low, high in zip(self.low, self.high, strict=True))

    @property
    def estimates_growth(self) -> bool:
        return self.is_free[LINF] or self.is_free[K]


def search(
    scorer: Scorer, box: Box, effort: Effort, random: np.random.Generator, watch: Watch
) -> tuple[Floats, Floats]:
    """The best point for each of the scorer's sets, by parameter and set, and its score."""
    sets, rows = len(scorer), np.arange(len(scorer))[:, None]
    starts = random.random((5, effort.starts))
    scores = np.empty((sets, effort.starts))
    share = effort.starts / (effort.starts + effort.rounds * effort.steps)
    for piece in chunks(effort.starts, _TRIED_AT_ONCE // sets):
        scores[:, piece] = scorer.against_all(box.curves(starts[:, piece]))
        watch(share * piece.stop / effort.starts, starts[:, piece], scores[0, piece])
    best = np.argsort(-scores, axis=1)[:, : effort.kept]
    points, scores = starts[:, best], scores[rows, best]
    for number in range(effort.rounds):
        alive = points.shape[2]
        shape = (sets, alive, max(effort.steps // alive, 1))
        sizes = np.exp(random.uniform(np.log(_SHORTEST_STEP), np.log(_LONGEST_STEP), shape))
        tried = points[..., None] + sizes * random.standard_normal((5, *shape), np.float32)
        tried[_WRAPPED] -= np.floor(tried[_WRAPPED])
        flat = np.clip(tried, 0, 1, out=tried).reshape(5, -1)
        found = scorer(box.curves(flat), np.repeat(np.arange(sets), shape[1] * shape[2]))
        watch(share + (1 - share) * (number + 1) / effort.rounds, flat, found)
        found = found.reshape(shape)
        chosen = (rows, np.arange(alive), found.argmax(axis=2))
        # A tie is accepted, so that a point can cross a level step.
        is_better = found[chosen] >= scores
        points = np.where(is_better, tried[:, *chosen], points)
        scores = np.maximum(found[chosen], scores)
        best = np.argsort(-scores, axis=1)[:, : max(int(effort.survival * alive), effort.fewest)]
        points, scores = points[:, rows, best], scores[rows, best]
    return points[:, :, 0], scores[:, 0]


class Surface:
    """The best score that has been seen in each cell of a grid of K by L∞, and the best point."""

    SIZE, _ANCHORS = 40, 16

    def __init__(self) -> None:
        self.scores = np.zeros((self.SIZE, self.SIZE))
        self.best, self.best_score = np.full(5, 0.5), 0.0
        self.centres = (np.arange(self.SIZE) + 0.5) / self.SIZE

    def see(self, points: Floats, scores: Floats) -> None:
        row, column = np.minimum(points[[K, LINF]] * self.SIZE, self.SIZE - 1).astype(int)
        np.maximum.at(self.scores.reshape(-1), row * self.SIZE + column, scores)
        if scores.max() > self.best_score:
            self.best, self.best_score = points[:, scores.argmax()].copy(), float(scores.max())

    def fill(self, scorer: Scorer, box: Box) -> None:
        """Tries every cell with the best point's season, since random points leave it patchy."""
        anchors = np.arange(self._ANCHORS) / self._ANCHORS
        grid = np.meshgrid(self.centres, self.centres, anchors)
        points = np.repeat(self.best[:, None], grid[0].size, axis=1)
        points[[LINF, K, ANCHOR]] = [one.ravel() for one in grid]
        self.see(points, scorer.against_all(box.curves(points))[0])
