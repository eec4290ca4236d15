"""Mortality, selection and the yield per recruit, for the best growth curve and for its draws.

In every array the first row is the best estimate, and the others carry its doubt.
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from engine.core import units
from engine.core.arrays import Floats, Mask
from engine.core.settings import AUTO, Settings
from engine.methods.common.biology import FROM_LINF, MATURITY, NATURAL_MORTALITY, UNKNOWN
from engine.methods.common.replicates import FEWEST_REPLICATES
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.model import TARGET_SPR, maturity_of, ogive
from engine.methods.length.growth.fit.growth import Growth
from engine.methods.length.growth.model import mortality
from engine.methods.length.growth.model.mortality import (
    HAMEL_COPE,
    THEN_AGE,
    THEN_GROWTH,
    Regression,
)
from engine.methods.length.growth.model.per_recruit import Population
from engine.methods.length.growth.settings import CURVE_LENGTHS, CURVE_YEARS, FORMULA, WEIGHT
from engine.text.message import _, verbatim
from engine.text.wording import figure

FEWEST_POINTS = 3
_DRAWS, _CLASSES = 300, 60
# The standard deviations of ln M. The first is Hamel and Cope's, and the second our choice.
_M_ERROR_FROM_AGE, _M_ERROR_FROM_GROWTH = 0.31, 0.5
# Our choices. Near L∞ a small error in length is a large one in age, and a thin class is noisy.
_NEAR_LINF, _FEWEST_IN_A_CLASS, _THINNEST_CLASS = 0.9, 5, 0.005
# The error of ln Z from one year's samples when recruitment varies, from docs/validation.md.
_UNSTEADY_ERROR = 0.25
_MOST_F_OVER_M, _FEWEST_WEIGHED = 15, 20


@dataclass(frozen=True)
class CatchCurve:
    """`ages` and `logs` are by draw and class. `chosen` runs from the first class to the last."""

    counts: Floats
    ages: Floats
    logs: Floats
    chosen: Mask
    line: Regression
    selection: Regression
    years: int

    @property
    def own_ends(self) -> tuple[float, float]:
        """The 90% interval of Z from the points' scatter alone, by Student's t."""
        line = self.line
        reach = scipy.special.stdtrit(line.points[0] - 2, 0.95) * line.slope_error[0]
        return float(max(-line.slope[0] - reach, 0)), float(-line.slope[0] + reach)


@dataclass(frozen=True)
class Weight:
    """a·L^b, in grams if `a` is known."""

    a: float = np.nan
    b: float = 3.0
    weighed: int = 0
    odd: Mask | None = None


@dataclass(frozen=True)
class Fishing:
    """`formula` gave `m`, or is "" if the user did. `selected` has L50, L75 and L95 in its rows.

    Without a falling catch curve, `z` is NaN and there is no `population`.
    """

    linf: Floats
    k: Floats
    curve: CatchCurve
    z: Floats
    formulas: dict[str, Floats]
    formula: str
    m: Floats
    selected: Floats
    weight: Weight
    maturity: tuple[float, float] | None
    population: Population | None = None

    @property
    def f(self) -> Floats:
        return np.maximum(self.z - self.m, 0)

    def reference_points(self) -> dict[str, Floats]:
        assert self.population is not None
        population, most = self.population, _MOST_F_OVER_M * self.m
        points = {
            "F01": population.where_slope_is(0.1, most),
            verbatim("Fmax"): population.where_slope_is(0, most),
        }
        return points | (
            {"F40": population.where_spr_is(TARGET_SPR, most)} if self.maturity else {}
        )


def find_fishing(samples: Samples, growth: Growth, settings: Settings) -> Fishing:
    random = np.random.default_rng(settings["seed"])
    count = _DRAWS * (settings["bootstrap"] >= FEWEST_REPLICATES)
    linf, k = np.column_stack([growth.curve[:2], growth.draws(count, random)])
    curve = _catch_curve(samples, linf, k, settings)
    line = curve.line
    errors = random.standard_t(np.maximum(line.points - 2, 1)) * (np.arange(count + 1) > 0)
    z = np.where((line.points >= FEWEST_POINTS) & (line.slope < 0), -line.slope, np.nan)
    unsteady = _UNSTEADY_ERROR / np.sqrt(curve.years) * np.append(0, random.standard_normal(count))
    z = np.maximum(z + errors * line.slope_error, 0) * np.exp(unsteady)
    known = (
        np.nan if settings[one] == UNKNOWN else settings[one]
        for one in ("temperature", "greatest_age")
    )
    formulas = mortality.natural_mortalities(linf * samples.cm, k, *known)
    formula, m = _natural_mortality(formulas, settings)
    error = _M_ERROR_FROM_AGE if formula in ("", HAMEL_COPE, THEN_AGE) else _M_ERROR_FROM_GROWTH
    m = m * np.exp(error * np.append(0, random.standard_normal(count)))
    selected = np.array(
        [mortality.length_selected(one, curve.selection, linf, k) for one in (0.5, 0.75, 0.95)]
    )
    selected[:, ~(selected[0] > 0) | np.isnan(z)] = np.nan
    maturity = maturity_of(settings, growth.linf, samples.cm)
    fishing = Fishing(
        linf, k, curve, z, formulas, formula, m, selected, _weight(samples, settings), maturity
    )
    if np.isnan(z[0]):
        return fishing
    return replace(fishing, population=_population(samples, fishing, settings))


def capture_lengths(samples: Samples, fishing: Fishing) -> Floats:
    """L50 and L95, by draw. With no selection curve, they are at the catch curve's start."""
    edge = samples.midpoints[fishing.curve.chosen.argmax()] - samples.width / 2
    found = fishing.selected[::2]
    best = np.where(np.isnan(found[:, 0]), [edge, edge + samples.width / 2], found[:, 0])
    return np.where(np.isnan(found) | np.isnan(found[:, :1]), best[:, None], found)


def best_population(samples: Samples, fishing: Fishing, at_50: Floats) -> Population:
    """The best estimate's, with the selection moved to each of these lengths."""
    assert fishing.population is not None
    own, (low, high) = fishing.population, capture_lengths(samples, fishing)[:, 0]
    middles = (np.arange(_CLASSES) + 0.5) / _CLASSES * fishing.linf[0]
    selection = ogive(middles, at_50[..., None], at_50[..., None] + high - low)
    return Population(own.growth[0], own.m[0], selection, own.weight[0], own.maturity[0])


def _population(samples: Samples, fishing: Fishing, settings: Settings) -> Population:
    linf, weight = fishing.linf[:, None], fishing.weight
    at_50, at_95 = capture_lengths(samples, fishing)[..., None]
    mature = np.array(fishing.maturity or (0, 1))[:, None, None]
    if settings[MATURITY.name] == FROM_LINF:
        mature = mature * linf / linf[0]
    return Population.of(
        linf * np.arange(_CLASSES) / _CLASSES,
        linf,
        fishing.k[:, None],
        fishing.m[:, None],
        lambda lengths: ogive(lengths, at_50, at_95),
        lambda lengths: np.nan_to_num(weight.a, nan=1.0) * lengths**weight.b,
        lambda lengths: ogive(lengths, mature[0], mature[1]),
    )


def _catch_curve(samples: Samples, linf: Floats, k: Floats, settings: Settings) -> CatchCurve:
    lengths, is_used = samples.midpoints, np.ones(len(samples.years), bool)
    if (years := settings[CURVE_YEARS.name]) != AUTO:
        is_used = (samples.years >= years[0]) & (samples.years <= years[1])
        if not is_used.any():
            raise CURVE_YEARS.refusal(_("there is no sample in those years"))
    counts = samples.counts[is_used].sum(axis=0)
    ages, logs = mortality.converted(lengths, samples.width, counts, linf, k)
    if not samples.is_list:
        # A table's last class often holds all the longer fish too.
        logs[:, -1] = np.nan
    if (given := settings[CURVE_LENGTHS.name]) == AUTO:
        chosen = _proposed(samples, counts, logs[0], linf[0])
    else:
        chosen = (
            np.abs(lengths - np.mean(given)) <= (given[1] - given[0] + samples.width) / 2 - 1e-6
        )
    # The same classes would lie nearer to a lower L∞, and the noise there would swamp the line.
    reach = max(_NEAR_LINF, lengths[chosen].max(initial=0) / linf[0])
    line = mortality.regression(ages, logs, chosen & (lengths <= reach * linf[:, None] + 1e-9))
    if given != AUTO:
        _require_falling(line)
    below = np.arange(len(lengths)) < chosen.argmax()
    selection = mortality.selection_line(ages, logs, line, below)
    return CatchCurve(
        counts, ages, logs, chosen, line, selection, len(np.unique(samples.years[is_used]))
    )


def _proposed(samples: Samples, counts: Floats, logs: Floats, linf: float) -> Mask:
    places, fewest = np.arange(len(counts)), _THINNEST_CLASS * counts.max()
    fewest = max(fewest, _FEWEST_IN_A_CLASS * samples.are_fish)
    top = np.nan_to_num(logs, nan=-np.inf).argmax()
    usable = np.isfinite(logs) & (places > top)
    sound = usable & (samples.midpoints <= _NEAR_LINF * linf) & (counts >= fewest)
    last = max(places[sound].max(initial=0), places[usable][:FEWEST_POINTS].max(initial=0))
    return (places > top) & (places <= last)


def _require_falling(line: Regression) -> None:
    if line.points[0] < FEWEST_POINTS:
        raise CURVE_LENGTHS.refusal(
            _(
                "the catch curve needs at least {fewest} classes that hold fish and lie below L∞. "
                "Choose a wider range",
                fewest=FEWEST_POINTS,
            )
        )
    if line.slope[0] >= 0:
        raise CURVE_LENGTHS.refusal(
            _(
                "the catch curve rises over these lengths, with a slope of {slope}, so it shows "
                "no mortality. Choose the classes after the highest point",
                slope=figure(line.slope[0], 2),
            )
        )


def _natural_mortality(formulas: dict[str, Floats], settings: Settings) -> tuple[str, Floats]:
    if (given := settings[NATURAL_MORTALITY.name]) != AUTO:
        return "", np.full(len(formulas[THEN_GROWTH]), given)
    if (formula := settings[FORMULA.name]) == AUTO:
        formula = THEN_GROWTH if np.isnan(formulas[HAMEL_COPE][0]) else HAMEL_COPE
    if np.isnan(formulas[formula][0]):
        raise FORMULA.refusal(
            _("this formula needs the temperature")
            if formula == mortality.PAULY
            else _("this formula needs the greatest age")
        )
    return formula, formulas[formula]


def _weight(samples: Samples, settings: Settings) -> Weight:
    """By the regression of ln W on ln L, without the fish that it misses twofold."""
    if (given := settings[WEIGHT.name]) != AUTO:
        if not 1.5 <= given[1] <= 4.5:
            raise WEIGHT.refusal(_("b must be from 1.5 to 4.5. It is near 3 for most fish"))
        return Weight(*given)
    table = samples.table
    if "count" in table or not samples.is_list or (table["weight"] > 0).sum() < _FEWEST_WEIGHED:
        return Weight()
    x, y = (np.log(table[name])[None] for name in ("length", "weight"))
    is_weighed = np.isfinite(x + y)
    gaps = y - 3 * x - np.median((y - 3 * x)[is_weighed])
    line = mortality.regression(x, y, np.abs(gaps) < np.log(4))
    is_odd = is_weighed & (np.abs(y - line.at(x)) > np.log(2))
    line = mortality.regression(x, y, ~is_odd)
    if not 2 <= line.slope[0] <= 4:
        return Weight(odd=is_weighed[0])
    a = np.exp(line.intercept[0]) * (units.grams_in(table.unit("weight")) or np.nan)
    return Weight(float(a), float(line.slope[0]), int(line.points[0]), is_odd[0])
