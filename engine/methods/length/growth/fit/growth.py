"""The best growth curve, the curves that fit about as well, and the bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Lock
from typing import Any, TypeVar

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError, Place, Problem
from engine.core.progress import Progress
from engine.core.settings import AUTO, ESTIMATE, Settings
from engine.methods.common.replicates import FEWEST_REPLICATES
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.growth.fit.search import BRIEF, THOROUGH, Box, Surface, search
from engine.methods.length.growth.model.elefan import (
    AMPLITUDE,
    LINF,
    PARAMETERS,
    K,
    Scorer,
    restructured,
)
from engine.methods.length.growth.settings import K_RANGE, LINF_RANGE, WINDOW
from engine.numerics.draws import INTERVAL_QUANTILES, NORMAL_95
from engine.text.message import _

ABOUT_AS_WELL = 0.95
# Simulated samples with no moving cohorts hardly ever beat this many shuffled ones by this margin.
_SHUFFLES, _NEARLY_AS_WELL = 19, 0.9
# The errors of ln L∞ and ln K that no resampling shows, from docs/validation.md. They run opposite.
_OWN_ERROR = (0.12, -0.27)
# Our choices: L∞ is sought within these multiples of the length that 99% of the fish are below,
# and a fish longer than this in cm does not grow very fast.
_LINF_OVER_LARGE, _LARGE_IN_CM = (0.85, 1.35), 50
# Numbers raised to the catch are resampled as if at most this many fish were measured.
_MOST_FISH_RESAMPLED = 1000
_MOST_REMEMBERED = 8
Found = TypeVar("Found")
_remembered: dict[tuple[object, ...], Any] = {}
_lock = Lock()


@dataclass(frozen=True)
class Growth:
    """`curve` has the five parameters. Without dates it has no `score`, and there is no search.

    The `surface` covers the box `searched`, whatever the user has fixed, and `box` is what was left
    to estimate. `ties` and `replicates` have L∞ and K in their rows. `shuffled_score` is the best
    that samples with no moving cohorts reach, as a share of what the real ones do.
    """

    curve: Floats
    box: Box
    values: Floats
    score: float = np.nan
    searched: Box | None = None
    surface: Surface | None = None
    ties: Floats | None = None
    replicates: Floats | None = None
    shuffled_score: float = np.nan

    @property
    def linf(self) -> float:
        return float(self.curve[LINF])

    @property
    def k(self) -> float:
        return float(self.curve[K])

    @property
    def is_unseen(self) -> bool:
        """Whether the peaks could as well be standing still."""
        return self.shuffled_score >= _NEARLY_AS_WELL

    @property
    def range_of_ties(self) -> Floats:
        """For L∞ and K, the ends of the ties and of the bootstrap's 90% together."""
        parts = [self.curve[:2, None] if self.ties is None else self.ties]
        if self.replicates is not None:
            parts.append(np.quantile(self.replicates, INTERVAL_QUANTILES, axis=1).T)
        return _ends(parts)

    @property
    def range_of_doubt(self) -> Floats:
        """That range, widened to take in the method's own error."""
        own = self.curve[:2, None] * np.exp(NORMAL_95 * self._own_error * [-1, 1])
        return _ends([self.range_of_ties, own])

    @property
    def _own_error(self) -> Floats:
        is_free = np.array(self.box.is_free[:2])
        return np.asarray((np.array(_OWN_ERROR) * is_free / (1 if is_free.all() else 2))[:, None])

    def draws(self, count: int, random: np.random.Generator) -> Floats:
        """L∞ and K, in turn from the bootstrap, the ties, and the method's own error."""
        own = self.curve[:2, None] * np.exp(self._own_error * random.standard_normal(count))
        sources = [self.ties] if self.is_unseen else [self.replicates, self.ties, own]
        parts = [random.choice(one, count, axis=1) for one in sources if one is not None]
        return np.asarray(np.choose(np.arange(count) % len(parts), parts))


def _ends(parts: list[Floats]) -> Floats:
    return np.asarray(np.quantile(np.hstack(parts), (0, 1), axis=1).T)


def find_growth(
    samples: Samples, settings: Settings, progress: Progress, show: Callable[[Growth], None]
) -> Growth:
    """`show` is given the best curve so far."""
    if settings[WINDOW.name] % 2 == 0:
        raise WINDOW.refusal(_("it must be an odd number"))
    searched, box = _boxes(samples, settings)
    values = restructured(samples.counts, settings[WINDOW.name])
    if np.isnan(samples.times).any():
        if box.estimates_growth:
            raise _undated(samples)
        return Growth(np.array(box.low), box, values)
    scorer, seed = _scorer(samples, values[None]), settings["seed"]
    key = (values.tobytes(), samples.times.tobytes(), samples.midpoints.tobytes(), seed)

    def explore(within: Box, part: Progress) -> Surface:
        surface = Surface()

        def watch(done: float, points: Floats, scores: Floats) -> None:
            part.report(done, _("Searching for growth curves"))
            surface.see(points, scores)
            if within == box:
                show(_at_best(surface, within, values))

        effort = THOROUGH if within.estimates_growth else BRIEF
        search(scorer, within, effort, np.random.default_rng(seed), watch)
        if within.estimates_growth:
            surface.fill(scorer, within)
        return surface

    own = _once((*key, box), lambda: explore(box, progress.part(0, 0.25)))
    show(growth := _at_best(own, box, values))
    surface = _once((*key, searched), lambda: explore(searched, progress.part(0.25, 0.4)))
    growth = replace(growth, searched=searched, surface=surface)
    if not box.estimates_growth:
        return growth
    show(growth := replace(growth, ties=tied_curves(own, box)))
    count, part = settings["bootstrap"], progress.part(0.4, 1)
    if count < FEWEST_REPLICATES:
        return growth
    whole = (*key, box, count, samples.counts.tobytes(), settings[WINDOW.name])
    replicates, shuffled = _once(whole, lambda: _resampled(samples, box, settings, part))
    growth = replace(growth, replicates=replicates, shuffled_score=shuffled)
    # The score then favours slow growth whatever the truth, and no curve can be ruled out.
    return replace(growth, ties=tied_curves(own, box, 0)) if growth.is_unseen else growth


def tied_curves(surface: Surface, box: Box, share: float = ABOUT_AS_WELL) -> Floats:
    """L∞ and K of the best curve, and of each cell that scores about as well."""
    rows, columns = np.nonzero(surface.scores >= share * surface.best_score)
    points = np.repeat(surface.best[:, None], len(rows) + 1, axis=1)
    points[LINF, 1:], points[K, 1:] = surface.centres[columns], surface.centres[rows]
    return box.curves(points)[:2]


def _once(key: tuple[object, ...], work: Callable[[], Found]) -> Found:
    """A click on the catch curve, or a new M, must not wait for the same search again."""
    found: Found | None = _remembered.get(key)
    found = work() if found is None else found
    with _lock:
        _remembered.pop(key, None)
        _remembered[key] = found
        if len(_remembered) > _MOST_REMEMBERED:
            del _remembered[next(iter(_remembered))]
    return found


def _at_best(surface: Surface, box: Box, values: Floats) -> Growth:
    return Growth(box.curves(surface.best[:, None])[:, 0], box, values, surface.best_score)


def _scorer(samples: Samples, values: Floats) -> Scorer:
    return Scorer(values, samples.times, samples.midpoints[0] - samples.width / 2, samples.width)


def _boxes(samples: Samples, settings: Settings) -> tuple[Box, Box]:
    """With L∞ and K free, and with what the user has fixed."""
    large = samples.length_at(0.99) + samples.width / 2
    usual_linf = tuple(float(f"{large * one:.3g}") for one in _LINF_OVER_LARGE)
    usual_k = (0.1, 1.5) if large * samples.cm > _LARGE_IN_CM else (0.1, 3.0)
    ranges = [
        setting.rising(usual if settings[setting.name] == AUTO else settings[setting.name])
        for setting, usual in ((LINF_RANGE, usual_linf), (K_RANGE, usual_k))
    ]
    season = (0.0, float(settings["seasonal"]))
    free = [*ranges, (0.0, 1.0), season, season]
    given = [settings[name] for name in PARAMETERS]
    given[AMPLITUDE:] = given[AMPLITUDE:] if settings["seasonal"] else [ESTIMATE] * 2
    ends = [
        one if value == ESTIMATE else (value, value) for value, one in zip(given, free, strict=True)
    ]
    return Box(*zip(*ranges, *ends[2:], strict=True)), Box(*zip(*ends, strict=True))


def _resampled(
    samples: Samples, box: Box, settings: Settings, progress: Progress
) -> tuple[Floats, float]:
    """Each sample's fish are drawn again from its own lengths, and from those of all samples.

    The first kind also take other windows in turn, since that choice moves the answer too.
    """
    random, count = np.random.default_rng(settings["seed"]), settings["bootstrap"]
    totals = samples.counts.sum(axis=1)
    fish = (
        np.minimum(totals, _MOST_FISH_RESAMPLED)
        if samples.are_fish
        else np.clip(totals, 100, _MOST_FISH_RESAMPLED)
    )
    sizes = np.rint(fish).astype(int)
    again = random.multinomial(sizes, samples.counts / totals[:, None], (count, len(sizes)))
    mixed = random.multinomial(sizes, samples.pooled / totals.sum(), (_SHUFFLES, len(sizes)))
    window = settings[WINDOW.name]
    others = [window, window + 2, max(window - 2, 3), window, 2 * window + 1]
    windows = [*np.resize(others, count).tolist(), *[window] * (_SHUFFLES + 1)]
    counts = np.concatenate([again, mixed, samples.counts[None]])
    scorer = _scorer(samples, np.array(list(map(restructured, counts, windows))))
    text = _("Resampling the fish")
    points, scores = search(
        scorer, box, BRIEF, random, lambda done, *__: progress.report(done, text)
    )
    shuffled = scores[count:-1].max() / scores[-1] if len(sizes) > 1 else np.nan
    return box.curves(points[:, :count])[:2], float(shuffled)


def _undated(samples: Samples) -> InputError:
    cause = _(
        "growth can be estimated only if every sample has a date or a month. With these samples, "
        "enter L∞ and K to get the catch curve and the yield per recruit"
    )
    return InputError(Problem(samples.table.problem(cause).text, Place(setting="linf")))
