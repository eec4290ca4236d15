"""What the user should know of the growth, and of the mortality that rests on it."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Note
from engine.core.settings import AUTO, ESTIMATE, Settings
from engine.methods.common.biology import MATURITY
from engine.methods.common.replicates import FEWEST_REPLICATES
from engine.methods.length.common.data.classes import suited_width
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.common.notes import maturity_notes
from engine.methods.length.growth.fit.fishing import FEWEST_POINTS, Fishing
from engine.methods.length.growth.fit.growth import ABOUT_AS_WELL, Growth
from engine.methods.length.growth.model.elefan import LINF, K
from engine.methods.length.growth.settings import CURVE_LENGTHS, K_RANGE, LINF_RANGE, WEIGHT, WINDOW
from engine.numerics.draws import INTERVAL_QUANTILES
from engine.text.message import _, plural
from engine.text.wording import amount, figure, percent

# Our choices. Curves are very different if their L∞ or their K are this far apart, and a value is
# at its bound within these shares of the range or of the bound.
_FAR_APART, _AT_BOUND, _NEAR = (1.25, 1.6), 0.02, 0.01
# Our choices: the fewest quarters of the year with a sample, the fewest fish in the usual sample,
# and the ratio of the ends of Z's interval beyond which it says little.
_FEWEST_QUARTERS, _FEWEST_IN_A_SAMPLE, _VAGUE_Z = 3, 50, 3
_NEAR_LINF = 0.95
# Our choice: the share of the usual span of the moving average below which it is too short.
_NARROW = 0.4


def growth_notes(samples: Samples, growth: Growth, settings: Settings) -> Iterator[Note]:
    if not settings["seasonal"] and settings["amplitude"] not in (ESTIMATE, 0):
        text = _("The seasonal amplitude is not used, because growth is not set to be seasonal.")
        yield Note("warning", "season-unused", text, Place(setting="seasonal"), is_minor=True)
    if settings["bootstrap"] < FEWEST_REPLICATES:
        text = _(
            "The doubt in growth and M is not measured, because that needs at least {fewest} "
            "bootstrap replicates. The interval of Z shows only the scatter of its points.",
            fewest=FEWEST_REPLICATES,
        )
        yield Note("warning", "no-bootstrap", text, Place(setting="bootstrap"))
    if not growth.box.estimates_growth:
        text = _("L∞ and K are taken as exact. Try other values to see how much they matter.")
        yield Note("info", "growth-given", text, Place(setting="linf"))
        return
    yield from _evidence_notes(samples, growth, settings[WINDOW.name])
    ranges = growth.range_of_ties
    if not growth.is_unseen and (ranges[:, 1] > np.array(_FAR_APART) * ranges[:, 0]).any():
        text = _(
            "Very different curves fit about as well: L∞ from {linf_low} to {linf_high}, and K "
            "from {k_low} to {k_high}. The best score is not the truth. Compare with published "
            "growth, and enter L∞ if it is known.",
            linf_low=figure(ranges[LINF, 0]),
            linf_high=amount(ranges[LINF, 1], samples.unit),
            k_low=figure(ranges[K, 0], 2),
            k_high=figure(ranges[K, 1], 2),
        )
        yield Note("warning", "growth-ties", text, Place(chart="surface"))
    for row, setting in ((LINF, LINF_RANGE), (K, K_RANGE)):
        low, high, value = np.log([growth.box.low[row], growth.box.high[row], growth.curve[row]])
        if low < high and min(value - low, high - value) < max(_AT_BOUND * (high - low), _NEAR):
            text = _(
                "The best curve lies at the end of “{setting}”, so the range chose it and not the "
                "data. Widen the range if such values are possible, or enter the value.",
                setting=setting.label,
            )
            yield Note("warning", "growth-at-bound", text, Place(setting=setting.name))


def _evidence_notes(samples: Samples, growth: Growth, window: int) -> Iterator[Note]:
    if len(np.unique(np.floor(4 * samples.times % 4))) < _FEWEST_QUARTERS:
        text = _(
            "The samples come from fewer than three quarters of the year, so the peaks cannot be "
            "seen to move. The curves assume that each peak is one year older than the last."
        )
        yield Note("warning", "few-dates", text, Place(chart="curves"))
    if growth.is_unseen:
        text = _(
            "The curves do not follow real cohorts: the same fish with their dates shuffled score "
            "nearly as well. This L∞ and K may be far from the truth, so their intervals "
            "are the whole range of the search. Enter published values, or measure more fish."
        )
        yield Note("serious", "no-cohorts", text, Place(setting="linf"))
    if samples.width * window < _NARROW * WINDOW.default * suited_width(
        samples.length_at(0.995), samples.cm
    ):
        text = _(
            "The classes are narrow for a fish of this size, so one cohort may show as several "
            "peaks, and K come out too low. Use wider classes, or more of them in the average."
        )
        yield Note("warning", "classes-narrow", text, Place(setting="class_width"))
    usual = np.median(samples.counts.sum(axis=1))
    if samples.are_fish and usual < _FEWEST_IN_A_SAMPLE:
        text = _(
            "There are too few fish for clear peaks: about {count:,.0f} in a sample, where 100 or "
            "more are wanted. Wider classes or longer periods may help.",
            count=usual,
        )
        yield Note("warning", "few-fish", text, Place(setting="class_width"))
    if growth.replicates is None or growth.is_unseen:
        return
    text = _(
        "The intervals of L∞ and K take in the bootstrap's 90%, every curve that scores within "
        "{share} of the best, and ELEFAN's own error. It tends to find L∞ too high and K too low.",
        share=percent(1 - ABOUT_AS_WELL),
    )
    yield Note("info", "growth-intervals", text)


def fishing_notes(samples: Samples, fishing: Fishing, settings: Settings) -> Iterator[Note]:
    yield from _weight_notes(samples, fishing)
    curve, place = fishing.curve, Place(setting=CURVE_LENGTHS.name, chart="catch_curve")
    if curve.line.points[0] < FEWEST_POINTS:
        text = _(
            "There is no catch curve, since fewer than three classes lie between the highest "
            "point and L∞. Use narrower classes, or check L∞."
        )
        yield Note("serious", "no-catch-curve", text, place)
        return
    if np.isnan(fishing.z[0]):
        text = _(
            "The catch curve rises, so it shows no mortality. The gear may favour large fish, or "
            "one strong year class may fill the catch. Click other points, or check L∞."
        )
        yield Note("serious", "catch-curve-rises", text, place)
        return
    longest = samples.midpoints[curve.chosen & np.isfinite(curve.logs[0])].max()
    if longest > _NEAR_LINF * fishing.linf[0]:
        text = _(
            "The catch curve ends very near L∞, where a length says little about age. Its last "
            "points may bend the line."
        )
        yield Note("warning", "curve-near-linf", text, place)
    if np.isnan(fishing.selected[0, 0]):
        text = _(
            "There is no selection curve, since fewer than two classes before the catch curve "
            "rise towards it. The yield assumes that fish are caught from its first class on."
        )
        yield Note("warning", "no-selection", text, place)
    yield from _mortality_notes(fishing, settings)
    if fishing.maturity:
        yield from maturity_notes(settings, fishing.maturity[0], samples.unit)
    else:
        text = _("Enter the lengths at maturity to see the spawners per recruit too.")
        yield Note("info", "no-maturity", text, Place(setting=MATURITY.name))


def _mortality_notes(fishing: Fishing, settings: Settings) -> Iterator[Note]:
    place = Place(setting="natural_mortality")
    if fishing.z[0] <= fishing.m[0]:
        text = _(
            "Z, {z}, is no higher than M, {m}, so F is shown as zero. Since fish are caught, M is "
            "too high or the growth is wrong.",
            z=figure(fishing.z[0], 2),
            m=figure(fishing.m[0], 2),
        )
        yield Note("warning", "z-below-m", text, place)
    low, high = np.nanquantile(fishing.z, INTERVAL_QUANTILES)
    if high > _VAGUE_Z * low:
        text = _(
            "The total mortality is poorly known: Z may be from {low} to {high}.",
            low=figure(low, 2),
            high=figure(high, 2),
        )
        yield Note("warning", "z-vague", text, Place(chart="catch_curve"))
    if len(fishing.z) > 1:
        text = _(
            "The scatter of its points alone puts Z from {low} to {high}. Its interval is wider, "
            "since strong and weak year classes also tilt the catch curve.",
            low=figure(fishing.curve.own_ends[0]),
            high=figure(fishing.curve.own_ends[1]),
        )
        yield Note("info", "z-interval", text, Place(chart="catch_curve"))
    if settings["natural_mortality"] == AUTO:
        text = _(
            "M comes from a formula, and may be wrong by half. F and E share that doubt, and "
            "their intervals include it."
        )
        yield Note("info", "m-from-formula", text, place)
    if settings["seasonal"]:
        text = _("The catch curve takes growth as steady, and is not corrected for the seasons.")
        yield Note("info", "curve-not-seasonal", text, Place(chart="catch_curve"))


def _weight_notes(samples: Samples, fishing: Fishing) -> Iterator[Note]:
    weight, table = fishing.weight, samples.table
    if weight.odd is None or not weight.odd.any():
        return
    if not weight.weighed:
        text = _(
            "The weights do not rise with length as those of fish do, so they are not used. Check "
            "that each is the weight of one fish."
        )
        yield Note("warning", "weights-odd", text, Place(setting=WEIGHT.name), is_minor=True)
        return
    cause = plural(
        "{count:,} fish weighs over twice or under half of what its length suggests. Its weight is "
        "not used. Check its length too",
        "{count:,} fish weigh over twice or under half of what their lengths suggest. Their "
        "weights are not used. Check their lengths too",
        int(weight.odd.sum()),
    )
    problem = table.problem(cause, np.flatnonzero(weight.odd)[:1000], "weight")
    yield Note("warning", "weights-odd", problem.text, problem.place, is_minor=True)
