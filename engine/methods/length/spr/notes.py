"""What the user should know of an estimate of SPR."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.core.settings import AUTO, Settings
from engine.methods.common.biology import UNKNOWN
from engine.methods.length.common.data.samples import Samples
from engine.methods.length.spr.fit.years import Fits
from engine.methods.length.spr.settings import M_OVER_K, PACKAGE, SAMPLE_SIZE
from engine.methods.length.spr.tables import range_of_doubt, zone
from engine.text.message import _
from engine.text.wording import figure, listed, percent

USUAL_M_OVER_K = 1.5
# The first two are the LBSPR package's, and the rest our choices.
_HIGH_F_OVER_M, _LATE_SELECTION, _NO_FISHING = 5, 0.85, 0.02
_FEW_FISH, _SURELY_RAISED, _POOR_FIT = 100, 50_000, 0.08
# Chance alone takes the Kolmogorov distance beyond this, over the root of n, once in 100 times.
_KOLMOGOROV = 1.63


def notes_of(samples: Samples, fits: Fits, settings: Settings) -> Iterator[Note]:
    yield from _fit_notes(samples, fits)
    tried = fits.spr[fits.last :]
    text = _(
        "With other likely values of L∞ and M/K, the last SPR is from {low} to {high}.",
        low=percent(tried.min()),
        high=percent(tried.max()),
    )
    low, high = range_of_doubt(fits)
    level: Level = "warning" if zone(low) != zone(high) else "info"
    yield Note(level, "biology-matters", text, Place(chart="sensitivity"))
    is_unknown = settings["natural_mortality"] == AUTO or settings["k"] == UNKNOWN
    if settings[M_OVER_K.name] == AUTO and is_unknown:
        text = _(
            "M/K is not given, and is taken as 1.5. Real species run from 0.5 to 3, and SPR "
            "depends on it. Enter M/K, or M and K."
        )
        yield Note("warning", "m-over-k-assumed", text, Place(setting=M_OVER_K.name))
    fish = samples.counts.sum(axis=1)
    if settings[SAMPLE_SIZE.name] == AUTO and (not samples.are_fish or fish.max() > _SURELY_RAISED):
        text = _(
            "The counts seem to be raised to the catch, or to be shares, so they do not say how "
            "many fish were measured. The last year's interval assumes {size}. Enter the "
            "effective sample size.",
            size=figure(fits.sample_sizes[fits.last], 2),
        )
        yield Note("warning", "sample-size-assumed", text, Place(setting=SAMPLE_SIZE.name))
    if samples.are_fish and fish[-1] < _FEW_FISH:
        text = _(
            "There are too few fish in the last year for a firm answer: {count:,.0f}, where "
            "several hundred are wanted.",
            count=fish[-1],
        )
        yield Note("warning", "few-fish", text, Place(chart="spr"))
    if settings["variant"] == PACKAGE:
        text = _("This is the LBSPR package's way, which overestimates SPR in wide classes.")
        yield Note("info", "package-variant", text, Place(setting="variant"))
    text = _(
        "The model assumes steady fishing and recruitment, and a gear that catches the largest "
        "fish fully. If they escape it, as from gill nets, SPR is underestimated."
    )
    yield Note("info", "equilibrium-assumed", text)


def _fit_notes(samples: Samples, fits: Fits) -> Iterator[Note]:
    at_50, __, f_over_m = fits.fisheries[: fits.years].T
    fish = samples.counts.sum(axis=1) if samples.are_fish else np.inf
    faults = {
        "lengths-not-fitted": ~fits.converged[: fits.years],
        "fishing-extreme": f_over_m > _HIGH_F_OVER_M,
        "selection-late": at_50 > _LATE_SELECTION * fits.biologies[0].linf,
        "fishing-unseen": f_over_m < _NO_FISHING,
        "lengths-misfit": fits.misfit[: fits.years]
        > np.maximum(_POOR_FIT, _KOLMOGOROV / np.sqrt(fish)),
    }
    for code, is_at_fault in faults.items():
        if is_at_fault.any():
            text = _fault_words(code, listed(np.array(samples.names)[is_at_fault].tolist()))
            yield Note("warning" if is_at_fault[-1] else "info", code, text, Place(chart="spr"))


def _fault_words(code: str, years: str) -> str:
    return {
        "lengths-not-fitted": _(
            "The search for the best fit did not settle in {years}.", years=years
        ),
        "fishing-extreme": _(
            "F is over five times M in {years}, which is seldom true. L∞ may be too high, or the "
            "gear may miss large fish.",
            years=years,
        ),
        "selection-late": _(
            "In {years}, the gear seems to catch only fish that are near L∞. L∞ may be too low.",
            years=years,
        ),
        "fishing-unseen": _(
            "The lengths show no fishing in {years}, though fish were caught. L∞ may be too low, "
            "or M/K too high.",
            years=years,
        ),
        "lengths-misfit": _(
            "The model misses the shape of the lengths in {years}. A strong year class or a mix "
            "of gears can do that, and SPR is then unreliable.",
            years=years,
        ),
    }[code]
