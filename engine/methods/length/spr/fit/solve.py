"""From the lengths and the biology to each year's SPR, and the result that shows it."""

from dataclasses import replace

import numpy as np

from engine.core.errors import InputError
from engine.core.method import Inputs
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import AUTO, Settings
from engine.methods.common.biology import LINF, MATURITY, UNKNOWN
from engine.methods.length.common.data.samples import FEWEST_FISH, YEAR, Samples, read_samples
from engine.methods.length.common.data.spec import LENGTHS
from engine.methods.length.common.model import maturity_of
from engine.methods.length.common.notes import linf_notes, maturity_notes
from engine.methods.length.spr import tables
from engine.methods.length.spr.charts import charts_of
from engine.methods.length.spr.fit.years import fit_years, other_biologies
from engine.methods.length.spr.model import Biology
from engine.methods.length.spr.notes import USUAL_M_OVER_K, notes_of
from engine.methods.length.spr.settings import M_OVER_K
from engine.text.message import _
from engine.text.wording import amount, figure, listed


def solve(inputs: Inputs, settings: Settings, progress: Progress) -> Result:
    progress.report(0, _("Counting the fish"))
    samples = _with_enough_fish(read_samples(inputs[LENGTHS.name], settings, YEAR, progress))
    _require_biology(settings)
    # An L∞ in the wrong unit is named before the maturity that it puts out of range.
    notes = [*samples.notes, *linf_notes(samples, settings[LINF.name])]
    biology = _biology(samples, settings)
    notes += maturity_notes(settings, biology.maturity[0], samples.unit)
    fits = fit_years(samples, [biology, *other_biologies(biology, settings)], settings, progress)
    return Result(
        summary=tables.summary(samples, fits),
        estimates=tuple(tables.estimates_of(samples, fits)),
        tables=tuple(tables.tables_of(samples, fits)),
        notes=(*notes, *notes_of(samples, fits, settings)),
        charts=tuple(charts_of(samples, fits)),
        automatic={
            "class_width": amount(samples.width, samples.unit, 2),
            "m_over_k": figure(biology.m_over_k),
            "sample_size": figure(fits.sample_sizes[fits.last], 2),
        },
    )


def _require_biology(settings: Settings) -> None:
    needs = (
        (LINF, _("it is needed. Enter it, or fit the Growth tab first")),
        (
            MATURITY,
            _("they are needed. Enter both, such as 30, 35, or choose to guess them from L∞"),
        ),
    )
    if lacking := [one.refusal(cause) for one, cause in needs if settings[one.name] == UNKNOWN]:
        raise InputError([one.problems[0] for one in lacking])


def _biology(samples: Samples, settings: Settings) -> Biology:
    linf, ratio = settings[LINF.name], settings[M_OVER_K.name]
    if ratio == AUTO:
        m, k = settings["natural_mortality"], settings["k"]
        ratio = USUAL_M_OVER_K if m == AUTO or k == UNKNOWN else m / k
        if not M_OVER_K.valid.holds(np.array([ratio]))[0]:
            raise M_OVER_K.refusal(
                _(
                    "M divided by K is {ratio}, which is true of no fish. Check them, or enter M/K",
                    ratio=figure(ratio, 2),
                )
            )
    maturity = maturity_of(settings, linf, samples.cm)
    assert maturity is not None
    return Biology(linf, ratio, maturity, settings["linf_cv"], settings["fecundity_exponent"])


def _with_enough_fish(samples: Samples) -> Samples:
    is_thin = (samples.counts.sum(axis=1) < FEWEST_FISH) & samples.are_fish
    is_thin |= (samples.counts > 0).sum(axis=1) < 4
    if not is_thin.any():
        return samples
    thin = listed(np.array(samples.names)[is_thin].tolist())
    if is_thin.all():
        cause = _(
            "there are too few fish: no year has {fewest} or more, in at least four classes",
            fewest=FEWEST_FISH,
        )
        raise InputError(samples.table.problem(cause))
    text = _(
        "There are too few fish in {years}, which is not fitted. A year needs {fewest} or more, "
        "in at least four classes.",
        years=thin,
        fewest=FEWEST_FISH,
    )
    return replace(
        samples,
        names=tuple(np.array(samples.names)[~is_thin].tolist()),
        years=samples.years[~is_thin],
        times=samples.times[~is_thin],
        counts=samples.counts[~is_thin],
        notes=(*samples.notes, Note("warning", "years-too-thin", text)),
    )
